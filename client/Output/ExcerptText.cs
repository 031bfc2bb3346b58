namespace Doorway.Client;

/// <summary>The steps that led to a violation, an error or a witness, with a column for each process.</summary>
internal static class ExcerptText
{
    private const int NarrowestColumn = 16;
    private const int MostParts = 24;
    private const int Gap = 2;
    private const string Flicker = " ~";

    public static void Print(Terminal terminal, Witness witness)
    {
        var goal = witness.Name == Witness.Stuck ? "where the processes are stuck" : $"'{witness.Name}'";
        terminal.Wrap("", witness.Story.Count > 0 ? $"The steps to {goal}:" : $"No step is needed to get to {goal}.");
        Print(
            terminal,
            new Violation(witness.Name, witness.Message, [], witness.Story, witness.StepsLeftOut) { Beginning = witness.Beginning }
        );
        if (witness.Story.Count == 0)
            terminal.Out.WriteLine();
    }

    public static void Print(Terminal terminal, Violation violation)
    {
        var story = violation.Story;
        if (violation.Beginning is { } beginning)
            terminal.Wrap("It begins with ", $"{beginning}.");
        var endsAtRest = violation.Loop is { } rest && rest.Last < rest.First;
        if (story.Count == 0 && endsAtRest)
            terminal.Wrap("", "No process need take a step at all.");
        if (story.Count == 0)
            return;
        var processes = story
            .Where(line => !IsTick(line))
            .Select(line => line.Step.Process)
            .DefaultIfEmpty(story[0].Step.Process)
            .Distinct()
            .Order()
            .ToList();
        var names = story.DistinctBy(line => line.Step.Process).ToDictionary(line => line.Step.Process, line => line.Step.ProcessName);
        string Title(int process) => $"process {names[process] ?? $"{process}"}";
        string Tag(int process) => (names[process] ?? $"{process}") is var name && name.All(char.IsAsciiDigit) ? $"p{name} " : $"{name}: ";
        var titleWidth = Math.Max("process 00".Length, processes.Max(process => Title(process).Length));
        var numberWidth = Math.Max("step".Length, $"{story[^1].Step.Number}".Length) + Gap;
        var siteWidth = story.Max(line => line.Step.At?.Length ?? 0);
        var wanted = Math.Max(titleWidth, story.SelectMany(TextsOf).Max(text => text.Length)) + Gap;
        var room = terminal.Width - numberWidth - siteWidth;

        // Too narrow for a column each: one column, in which each step names its process.
        var columns = room / processes.Count >= Math.Min(wanted, Math.Max(NarrowestColumn, titleWidth + Gap)) ? processes.Count : 1;
        var tagWidth = Math.Max("p00 ".Length, processes.Max(process => Tag(process).Length));
        var width = Math.Max(NarrowestColumn, Math.Min(wanted + (columns < processes.Count ? tagWidth : 0), room / columns));

        var titles =
            columns < processes.Count ? "".PadRight(width) : string.Concat(processes.Select(process => Title(process).PadRight(width)));
        terminal.Out.WriteLine(terminal.Bold($"{"step".PadRight(numberWidth)}{titles}source"));
        foreach (var line in story)
        {
            var step = line.Step;
            var loop = violation.Loop;
            if (line.FollowsGap && line != story[0])
                terminal.Out.WriteLine(terminal.Dim("-- some steps are left out"));
            if (step.Number == loop?.First)
                terminal.Out.WriteLine(terminal.Bold("-- the loop: these steps can repeat for ever"));
            if (step.Number == loop?.Last + 1)
                terminal.Out.WriteLine(terminal.Bold("-- after any number of turns of the loop"));
            if (IsTick(line))
            {
                terminal.Out.WriteLine($"{$"{step.Number}".PadRight(numberWidth)}{terminal.Dim("-- tick")}");
                if (line.Repeat is { } ticks)
                    terminal.Wrap("-- ", Describe(ticks));
                continue;
            }

            var column = columns < processes.Count ? 0 : processes.IndexOf(step.Process);
            var texts = TextsOf(line);
            foreach (var (index, text) in texts.Index())
            {
                var isNote = index < (step.Before?.Count ?? 0) || index >= texts.Count - NotesAfter(step).Count();
                var isAction = index == (step.Before?.Count ?? 0);
                foreach (
                    var (part, piece) in Terminal.Lines(columns < processes.Count ? Tag(step.Process) + text : text, width - Gap).Index()
                )
                {
                    var first = isAction && part == 0;
                    var styled =
                        isNote ? terminal.Bold(piece)
                        : step.Overlapped || step.Stale ? terminal.Paint(Verdict.Inconclusive, piece)
                        : piece;
                    var site =
                        first && step.At is { } at
                            ? new string(' ', (columns - column) * width - piece.Length)
                                + terminal.Dim(Terminal.Lines(at, siteWidth).First())
                            : "";
                    terminal.Out.WriteLine($"{(first ? $"{step.Number}" : "").PadRight(numberWidth + column * width)}{styled}{site}");
                }
            }

            if (line.Repeat is { } repeat)
                terminal.Wrap("-- ", Describe(repeat));
        }

        if (endsAtRest)
            terminal.Out.WriteLine(terminal.Bold("-- from here on, no process need move"));
        if (story.Any(line => line.Step.Overlapped))
            terminal.Wrap("", $"{Flicker.Trim()} marks a flickering read: it overlapped a write.");
        if (story.Any(line => line.Step.Buffered))
            terminal.Wrap("", "Others see a buffered write only after its flush; a stale read has missed one.");
        if (story.Any(line => line.Times > 1))
            terminal.Wrap("", "A read that a loop repeats is shown once, with a count, so some step numbers are missing.");
        if (violation.StepsLeftOut > 0)
            terminal.Wrap("", $"{Names.Count(violation.StepsLeftOut, "other step")} left out; --trace keeps them all.");
        terminal.Out.WriteLine();
    }

    private static bool IsTick(StoryLine line) => line.Step.Action == EventKind.Tick.Name();

    private static string Describe(StoryRepeat repeat) =>
        $"the last {(repeat.Lines == 1 ? "step comes" : $"{repeat.Lines} steps come")} {Names.Count(repeat.Times, "more time")}"
        + (repeat.SameValues ? "" : ", with other registers or values");

    private static List<string> TextsOf(StoryLine line) =>
        [
            .. (line.Step.Before ?? []).Select(Note),
            line.Step.Parts is null ? $"{line.Step}{Mark(line.Step)}{(line.Times > 1 ? $" ({line.Times:N0} times)" : "")}"
            : line.Step.Waits ? "atomic, waits:"
            : "atomic:",
            .. (line.Step.Parts ?? []).Take(MostParts).Select(part => $"| {part}"),
            .. line.Step.Parts?.Count > MostParts ? [$"| and {line.Step.Parts.Count - MostParts:N0} more"] : Array.Empty<string>(),
            .. NotesAfter(line.Step).Select(Note),
        ];

    // A release only frees memory, and would crowd out what matters.
    private static IEnumerable<string> NotesAfter(TraceStep step) =>
        (step.After ?? []).Where(note => !note.StartsWith(TraceStep.ReleaseNote, StringComparison.Ordinal));

    private static string Mark(TraceStep step) =>
        step switch
        {
            { Overlapped: true } => Flicker,
            { Stale: true } => " (stale)",
            { Buffered: true, Written: null } => " (own buffer)",
            { Buffered: true } => " (buffered)",
            _ => "",
        };

    private static string Note(string note) =>
        note switch
        {
            "begin-doorway" => "[doorway begins]",
            "end-doorway" => "[doorway ends]",
            "enter" => "[ENTERS]",
            TraceStep.SharedNote => "[in shared mode]",
            "leave" => "[leaves]",
            "rest" => "[noncritical]",
            "assertion-fails" => "[ASSERTION FAILS]",
            "error" => "[ERROR]",
            "give-up" => "[gives up]",
            _ when note.StartsWith(TraceStep.SendNote, StringComparison.Ordinal) => note,
            _ => $"[{note}]",
        };
}
