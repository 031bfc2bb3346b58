using System.Text.Json.Serialization;

namespace Doorway.Model;

/// <summary>One line of a trace: a step, in terms that need no protocol to read.</summary>
public sealed record TraceStep
{
    internal const string CallNote = "call ";
    internal const string ReturnNote = "return ";
    internal const string TimeOutNote = "time-out ";
    internal const string SendNote = "send ";

    /// <summary>Follows the beginning of a doorway, and an entry, in shared mode.</summary>
    internal const string SharedNote = "shared";
    internal const string ReleaseNote = "release ";

    private static readonly Dictionary<string, EventKind> OutsideKinds = Enum.GetValues<EventKind>()
        .Where(OutsideStep.IsKind)
        .ToDictionary(kind => kind.Name());

    /// <summary>Its place in the trace, from 1.</summary>
    [JsonPropertyName("n")]
    public required long Number { get; init; }

    /// <summary>Who took it.</summary>
    public required int Process { get; init; }

    /// <summary>
    /// read, write, begin-write, store, end-write, update, swap, compare-and-swap, add, atomic, coin, choose, skip, fault, fence or flush;
    /// step, wait, sleep, receive, receive-copy, lose, alarm, tick, crash or restart; from a cluster also reset or lost.
    /// </summary>
    public required string Action { get; init; }

    /// <summary>The register, such as <c>x[1]</c>.</summary>
    public string? Register { get; init; }

    /// <summary>The code of the result: the value read, the value that a write left, the choice made, or the position of a flushed write or of a message.</summary>
    public long? Value { get; init; }

    /// <summary>The code of the value written.</summary>
    public long? Written { get; init; }

    /// <summary>The sender of the message that is received or lost.</summary>
    public int? From { get; init; }

    /// <summary>The values as a person reads them.</summary>
    public string? Text { get; init; }

    /// <summary>Whether this read overlapped a write.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Overlapped { get; init; }

    /// <summary>Whether this write went into its process's store buffer, or this read was served from there.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Buffered { get; init; }

    /// <summary>Whether this read missed a newer value in another process's store buffer.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Stale { get; init; }

    /// <summary>Whether this atomic block, or this wait that reads no register, had to go on waiting, and so did nothing.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Waits { get; init; }

    /// <summary>File and line.</summary>
    public string? At { get; init; }

    /// <summary>What an atomic block did, in order.</summary>
    public IReadOnlyList<TracePart>? Parts { get; init; }

    /// <summary>What began with this step, such as <c>begin-doorway</c> or <c>call check()</c>.</summary>
    public IReadOnlyList<string>? Before { get; init; }

    /// <summary>What this step completed, such as <c>enter</c>.</summary>
    public IReadOnlyList<string>? After { get; init; }

    /// <summary>The messages that this step sent. <see cref="After"/> tells of them too.</summary>
    public IReadOnlyList<TraceMessage>? Sent { get; init; }

    /// <summary>In a story, what the protocol calls the process, if that is not its number. In TLA+ it is the value of <c>self</c>.</summary>
    public string? ProcessName { get; init; }

    /// <summary>Null unless a reader is to be told the step in other words.</summary>
    [JsonInclude]
    internal StepWording? Shown { get; init; }

    /// <summary>How many calls it ends.</summary>
    internal int Returns => After?.Count(note => note.StartsWith(ReturnNote, StringComparison.Ordinal)) ?? 0;

    /// <summary>What the scheduler decided.</summary>
    internal Choice ToChoice() =>
        OutsideKinds.TryGetValue(Action, out var kind)
            ? new OutsideStep(kind, Process, (int)(Value ?? 0), (byte)(From ?? 0)).Choice
            : new(Process, Value ?? 0, Action == EventKind.Fault.Name()) { IsOfMedium = Action == EventKind.Flush.Name() };

    /// <summary>The action in a few words, such as <c>read x[1] = true</c>.</summary>
    public override string ToString() => TracePart.Spell(Action, Register, Text) + (From is { } sender ? $" from {sender}" : "");

    /// <summary>Whether the two did the same. Their lines in the source may differ.</summary>
    internal bool Matches(TraceStep other) =>
        (Process, Action, Register, Value, Written, Text, From)
            == (other.Process, other.Action, other.Register, other.Value, other.Written, other.Text, other.From)
        && (Before ?? []).SequenceEqual(other.Before ?? [])
        && (After ?? []).SequenceEqual(other.After ?? []);

    /// <summary>The action with its notes and its line.</summary>
    internal string InFull() => $"'{string.Join(", ", [.. Before ?? [], ToString(), .. After ?? []])}'{(At is null ? "" : $" ({At})")}";

    internal static bool BeginsOperation(string note) =>
        note == EventKind.BeginDoorway.Name() || note.StartsWith(CallNote, StringComparison.Ordinal);
}

/// <summary>A message that a step has sent.</summary>
/// <param name="To">The receiver.</param>
/// <param name="Text">The message as a person reads it, such as <c>Request(1)</c>.</param>
public sealed record TraceMessage(int To, string Text);
