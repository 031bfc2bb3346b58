using System.Text.Json.Serialization;

namespace Doorway.Model;

/// <summary>One line of a trace: a step, in terms that need no protocol to read.</summary>
public sealed record TraceStep
{
    private const string CallNote = "call ";
    private const string ReturnNote = "return ";

    /// <summary>Its place in the trace, from 1.</summary>
    [JsonPropertyName("n")]
    public required long Number { get; init; }

    /// <summary>Who took it.</summary>
    public required int Process { get; init; }

    /// <summary>
    /// read, write, begin-write, store, end-write, update, coin, choose, skip or fault; from a cluster also crash, reset or lost.
    /// </summary>
    public required string Action { get; init; }

    /// <summary>The register, such as <c>x[1]</c>.</summary>
    public string? Register { get; init; }

    /// <summary>The code of the result: the value read, the value that a write left, or the choice made.</summary>
    public long? Value { get; init; }

    /// <summary>The code of the value written.</summary>
    public long? Written { get; init; }

    /// <summary>The values as a person reads them.</summary>
    public string? Text { get; init; }

    /// <summary>Whether this read overlapped a write.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Overlapped { get; init; }

    /// <summary>File and line.</summary>
    public string? At { get; init; }

    /// <summary>What began with this step, such as <c>begin-doorway</c> or <c>call check()</c>.</summary>
    public IReadOnlyList<string>? Before { get; init; }

    /// <summary>What this step completed, such as <c>enter</c>.</summary>
    public IReadOnlyList<string>? After { get; init; }

    /// <summary>How many calls it ends.</summary>
    internal int Returns => After?.Count(note => note.StartsWith(ReturnNote, StringComparison.Ordinal)) ?? 0;

    /// <summary>The action in a few words, such as <c>read x[1] = true</c>.</summary>
    public override string ToString() =>
        Register is null ? $"{Action} {Text}".TrimEnd() : $"{Action} {Register} {(Action is "read" or "update" ? "=" : ":=")} {Text}";

    /// <summary>Whether the two did the same. Their lines in the source may differ.</summary>
    internal bool Matches(TraceStep other) =>
        (Process, Action, Register, Value, Written, Text)
            == (other.Process, other.Action, other.Register, other.Value, other.Written, other.Text)
        && (Before ?? []).SequenceEqual(other.Before ?? [])
        && (After ?? []).SequenceEqual(other.After ?? []);

    /// <summary>The action with its notes and its line.</summary>
    internal string InFull() => $"'{string.Join(", ", [.. Before ?? [], ToString(), .. After ?? []])}'{(At is null ? "" : $" ({At})")}";

    internal static bool BeginsOperation(string note) =>
        note == EventKind.BeginDoorway.Name() || note.StartsWith(CallNote, StringComparison.Ordinal);

    internal static TraceStep Of(Instance instance, long number, ReadOnlySpan<Event> step)
    {
        var position = Event.ActionOf(step);
        var action = step[position];
        return new()
        {
            Number = number,
            Process = action.Process,
            Action = action.Kind.Name(),
            Register = NamesRegister(action) ? instance.Slots[action.Id].Name(action.Round) : null,
            Value =
                action.Kind is EventKind.Read or EventKind.Update or EventKind.EndWrite or EventKind.Coin or EventKind.Choose
                || action.IsPlatforms
                    ? action.Value
                    : null,
            Written = action.OnRegister && action.Kind != EventKind.Read ? action.Written : null,
            Text = Show(instance, action),
            Overlapped = action.Has(EventTraits.Overlapped),
            At = action.Site.File is null ? null : action.Site.ToString(),
            Before = Notes(instance, step[..position]),
            After = Notes(instance, step[(position + 1)..]),
        };
    }

    /// <summary>Steps laid end to end, the first of which has the number <paramref name="first"/>.</summary>
    internal static List<TraceStep> AllOf(Instance instance, long first, Span<Event> events)
    {
        List<TraceStep> steps = [];
        while (!events.IsEmpty)
            steps.Add(Of(instance, first + steps.Count, Event.TakeStep(ref events)));
        return steps;
    }

    /// <summary>What the platform did, if this is such a step. It has no code to be replayed, so it is read back from the line.</summary>
    internal Event? AsPlatforms(Instance instance)
    {
        var known = Names.TryParse<EventKind>(Action, out var kind);
        var e = Event.OfPlatform(kind, Process, Value ?? 0);
        if (!known || !e.IsPlatforms)
            return null;
        if (kind is EventKind.Crash or EventKind.Restart)
            return e;
        _ = int.TryParse(Register?.Split('[')[^1].Split(',')[0], out var round);
        return instance.Slots.Find(slot => slot.Name(round) == Register) is { } found && found.Rules.Admits(e.Value)
            ? e with
            {
                Id = found.Id,
                Round = found.Family.IsSeries ? round : 0,
            }
            : throw new BadInputException($"step {Number} differs: the trace has {InFull()}, and the code has no such register or value");
    }

    private static bool NamesRegister(in Event action) => action.OnRegister || action.Kind is EventKind.Reset or EventKind.Lost;

    private static string? Show(Instance instance, in Event action)
    {
        var slot = NamesRegister(action) ? instance.Slots[action.Id] : null!;
        return action.Kind switch
        {
            EventKind.Restart => null,
            EventKind.Crash => action.Value == 1 ? "(its last steps are lost)" : null,
            EventKind.Read or EventKind.Reset or EventKind.Lost => slot.Format(action.Value),
            EventKind.Update => $"{slot.Format(action.Value)} -> {slot.Format(action.Written)}",
            EventKind.EndWrite when action.Value != action.Written => $"{slot.Format(action.Written)}, leaving {slot.Format(action.Value)}",
            EventKind.Coin => action.Value == 1 ? "true" : "false",
            EventKind.Choose => $"{action.Value} of 0..{action.Id - 1}",
            EventKind.Fault => ((Fault)action.Id).Name(),
            EventKind.Skip => null,
            _ => slot.Format(action.Written),
        };
    }

    private static string[]? Notes(Instance instance, ReadOnlySpan<Event> notes) =>
        notes.IsEmpty ? null : Array.ConvertAll(notes.ToArray(), note => Note(instance, note));

    private static string Note(Instance instance, Event note) =>
        note.Kind switch
        {
            EventKind.Call => $"{CallNote}{instance.Operations[note.Id].Call(note.Value)}",
            EventKind.Return => $"{ReturnNote}{instance.Operations[note.Id].Return(note.Value)}",
            EventKind.Label => $"at {instance.Labels[note.Id]}",
            EventKind.GhostSet => $"ghost {instance.Ghosts[note.Id].Name} := {instance.Ghosts[note.Id].Domain.Format(note.Value)}",
            EventKind.GhostCopy => $"ghost {instance.Ghosts[note.Id].Name} := {instance.Ghosts[(int)note.Value].Name}",
            EventKind.Release => $"release {instance.Slots[note.Id].Family.Name} below {note.Round}",
            _ => note.Kind.Name(),
        };
}
