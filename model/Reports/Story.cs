namespace Doorway.Model;

/// <summary>Picks the steps that explain a violation from those that came before it.</summary>
internal static class Story
{
    /// <summary>A story this short is told whole.</summary>
    private const int ShortStory = 40;
    private const int LongestStory = 80;

    /// <summary>More processes than this do not fit side by side, so bystanders are left out.</summary>
    private const int MostColumns = 4;

    public static Violation Tell(Instance instance, Start start, Finding finding, IReadOnlyList<TraceStep> recent, TraceLoop? loop = null)
    {
        var lines = Fold(recent, loop);
        if (instance.Processes > MostColumns && lines.Count > ShortStory)
            lines.RemoveAll(line => !finding.Processes.Contains(line.Step.Process));
        if (lines.Count > ShortStory && loop is null)
        {
            var first = finding.Processes.ToArray().Select(culprit => FirstThatMatters(lines, culprit)).DefaultIfEmpty(0).Min();
            lines = lines[Math.Max(first, lines.Count - LongestStory)..];
        }

        var steps = recent.Count == 0 ? 0 : recent[^1].Number;
        var leftOut = steps - lines.Sum(line => (long)line.Times);
        return new(finding.Property, finding.Message, finding.Processes.ToArray(), lines, leftOut, loop)
        {
            Beginning = leftOut == 0 ? start.Describe(instance) : null,
        };
    }

    // A read joins an equal one that its process made since it last did anything but read, if nobody wrote that register since.
    private static List<StoryLine> Fold(IReadOnlyList<TraceStep> steps, TraceLoop? loop)
    {
        List<StoryLine> lines = [];
        Dictionary<(int Process, string? Register, long? Value, string? At), int> spinning = [];
        foreach (var step in steps)
        {
            var key = (step.Process, step.Register, step.Value, step.At);
            var reads = step.Action == EventKind.Read.Name();
            if (step.Number == loop?.First || step.Number == loop?.Last + 1)
                spinning.Clear();
            if (reads && step is { Before: null, After: null } && spinning.TryGetValue(key, out var line))
            {
                lines[line] = lines[line] with { Times = lines[line].Times + 1 };
                continue;
            }

            if (!reads || step.Before is not null || step.After is not null)
                foreach (
                    var stale in spinning.Keys.Where(old => old.Process == step.Process || !reads && old.Register == step.Register).ToList()
                )
                    spinning.Remove(stale);
            if (reads && step.After is null)
                spinning[key] = lines.Count;
            lines.Add(new(step, 1));
        }

        return lines;
    }

    // Locks: where the culprit's last doorway began. Objects: two calls back, as an earlier call often set the trap.
    private static int FirstThatMatters(List<StoryLine> lines, int culprit)
    {
        var begins = lines
            .Index()
            .Where(line => line.Item.Step.Process == culprit && line.Item.Step.Before?.Any(TraceStep.BeginsOperation) == true)
            .ToList();
        var back = begins.Count > 0 && begins[^1].Item.Step.Before!.Contains(EventKind.BeginDoorway.Name()) ? 1 : 2;
        return begins.Count >= back ? begins[^back].Index : 0;
    }
}
