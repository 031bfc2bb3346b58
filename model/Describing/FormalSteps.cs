namespace Doorway.Model;

/// <summary>
/// Words the steps of a specification for a reader, from the remarks of its processes: the action that a step belongs to, what it chose,
/// and of a large value only what changed.
/// </summary>
internal static class FormalSteps
{
    /// <summary>A longer value that was only read is left out.</summary>
    private const int LongestRead = 60;

    /// <summary>The step as a story or the viewer tells it.</summary>
    public static TraceStep ForReader(this TraceStep step, Declaration declaration)
    {
        if (declaration.Formal is null)
            return step;
        var name = declaration.NameOf(step.Process);
        var (text, parts, before, after, at) = step.Shown ?? new(step.Text, step.Parts, step.Before, step.After, step.At);
        return step with
        {
            ProcessName = name == $"{step.Process}" ? null : name,
            Text = text,
            Parts = parts,
            Before = before,
            After = after,
            At = at,
            Shown = null,
        };
    }

    /// <summary>Other words for a step, or null if the <paramref name="line"/> says all that there is to say of its events.</summary>
    public static StepWording? Wording(Declaration declaration, TraceStep line, ReadOnlySpan<Event> step)
    {
        var (actions, choices, changes) = Remarks(declaration, step);
        string? Briefly(string action, string? register, string? text, bool isSurprise) =>
            action == EventKind.Read.Name() ? (text?.Length > LongestRead && !isSurprise ? "..." : text)
            : register is null ? text
            : changes.GetValueOrDefault(register, text!);
        var parts = line
            .Parts?.Select(part => part with { Text = Briefly(part.Action, part.Register, part.Text, isSurprise: false)! })
            .ToList();
        if (parts is not null && actions.Count + choices.Count > 0)
        {
            // The number of an outcome says nothing beside the values that it stands for.
            parts.RemoveAll(part => part.Register is null);
            var afterReads = parts.FindLastIndex(part => part.Action == EventKind.Read.Name()) + 1;
            parts.InsertRange(afterReads, choices.Select(choice => new TracePart(EventKind.Choose.Name(), line.Value ?? 0, choice)));
        }

        var text = parts is null
            ? Briefly(line.Action, line.Register, line.Text, isSurprise: line.Overlapped || line.Stale)
            : TraceSteps.Show(step[Event.ActionOf(step)], [.. parts]);
        string Note(string note) =>
            changes.Keys.FirstOrDefault(name => note.StartsWith($"{name} := ", StringComparison.Ordinal)) is { } changed
                ? $"{changed} := {changes[changed]}"
                : note;
        List<string> after = [.. parts is null ? choices.Select(choice => $"chose {choice}") : [], .. (line.After ?? []).Select(Note)];
        return text == line.Text && actions.Count == 0 && after.SequenceEqual(line.After ?? [])
            ? null
            : new(
                text,
                parts,
                actions.Count == 0 ? line.Before : [.. line.Before ?? [], .. actions.Select(each => each.Name)],
                after,
                actions is [var (_, site), ..] ? $"{site}" : line.At
            );
    }

    /// <summary>What a step's remarks say: its actions, its choices, and its changes by the name of a register or a ghost.</summary>
    private static (List<(string Name, Site Site)> Actions, List<string> Choices, Dictionary<string, string> Changes) Remarks(
        Declaration declaration,
        ReadOnlySpan<Event> step
    )
    {
        var model = declaration.Formal!;
        (List<(string Name, Site Site)> Actions, List<string> Choices, Dictionary<string, string> Changes) found = ([], [], []);
        foreach (ref readonly var e in step)
        {
            var remark = e.Kind == EventKind.GhostSet ? declaration.Ghosts[e.Ghost].Carries : null;
            if (remark == Remark.Entered)
                found.Actions.Add((model.Phrase(e.Remark.Subject, null), e.Site));
            else if (remark == Remark.Chose)
                found.Choices.Add(model.Phrase(e.Remark.Subject, e.Remark.Code));
            else if (
                remark == Remark.Replaced
                && NewCode(model.Homes[e.Remark.Subject], step) is { } code
                && model.Change(e.Remark.Subject, e.Remark.Code, code) is { } change
            )
                found.Changes[model.Names[e.Remark.Subject]] = change;
        }

        return found;
    }

    private static long? NewCode(CellHome home, ReadOnlySpan<Event> step)
    {
        foreach (ref readonly var e in step)
        {
            if (e.Kind == EventKind.GhostSet && CellHome.Ghost(e.Ghost) == home)
                return e.Value;
            if (e.Kind is EventKind.Write or EventKind.EndWrite && CellHome.Register(e.Id) == home)
                return e.Written;
        }

        return null;
    }
}
