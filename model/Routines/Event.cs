namespace Doorway.Model;

/// <summary>A step is exactly one action, with notes before and after it.</summary>
internal enum EventKind : byte
{
    // Actions on a register. Id is the slot.
    Read,
    Write,
    BeginWrite,
    Store,
    EndWrite,
    Update,

    // Actions of the process alone. Id is the number of alternatives, or the fault.
    Coin,
    Choose,
    Skip,
    Fault,

    // What the platform does to a process or a register. Only a cluster has these, each as a step of its own.

    /// <summary>The process stops for good. Value is 1 if steps of it were lost.</summary>
    Crash,

    /// <summary>A register refuses the crashed process from now on, and holds Value.</summary>
    Reset,

    /// <summary>A register starts afresh, holding Value. The process is the one that noticed.</summary>
    Lost,

    // Notes that take the time of the action after them.
    BeginDoorway,
    Leave,
    Call,

    // Notes that take the time of the action before them.
    EndDoorway,
    Enter,
    Rest,
    Return,
    Halt,
    CutOff,

    // Notes that stay with their neighbours.
    Label,
    GhostSet,
    GhostCopy,
    Release,
}

[Flags]
internal enum EventTraits : byte
{
    None = 0,

    /// <summary>A read in an <c>Until</c> whose value failed the condition.</summary>
    Blocked = 1,

    /// <summary>A read that overlapped a write.</summary>
    Overlapped = 2,

    /// <summary>The last event of its step, so that steps can be laid end to end.</summary>
    EndsStep = 4,

    /// <summary>An access that a register on another silo served.</summary>
    Crossed = 8,
}

/// <summary>One thing that a process did.</summary>
internal struct Event
{
    public EventKind Kind;
    public EventTraits Traits;
    public byte Process;

    /// <summary>The slot, operation, label or ghost variable.</summary>
    public int Id;
    public int Round;
    public Site Site;

    /// <summary>An action's result; a note's argument, result or value.</summary>
    public long Value;
    public long Written;

    public readonly bool OnRegister => Kind <= EventKind.Update;

    public readonly bool IsAction => Kind <= EventKind.Lost;

    public readonly bool IsPlatforms => Kind is >= EventKind.Crash and <= EventKind.Lost;

    /// <summary>Ends the process's critical section and its place in the queue.</summary>
    public readonly bool Withdraws => Kind is EventKind.Leave or EventKind.Fault or EventKind.Crash;

    /// <summary>True once per read, write or update, however many steps that takes.</summary>
    public readonly bool BeginsAccess => Kind is EventKind.Read or EventKind.Write or EventKind.BeginWrite or EventKind.Update;

    public readonly bool CompletesOperation => Kind is EventKind.Enter or EventKind.Return;

    /// <summary>A fault takes its process away from any label.</summary>
    public readonly int LabelAfter(int label) => Kind switch { EventKind.Label => Id, EventKind.Fault or EventKind.Crash => -1, _ => label };

    public readonly bool Has(EventTraits trait) => (Traits & trait) != 0;

    /// <summary>A set of kinds, a bit each.</summary>
    public static int Mask(params ReadOnlySpan<EventKind> kinds)
    {
        var mask = 0;
        foreach (var kind in kinds) mask |= 1 << (int)kind;
        return mask;
    }

    /// <summary>The same events, wherever in the code they came from.</summary>
    public static bool AreAlike(ReadOnlySpan<Event> some, ReadOnlySpan<Event> others)
    {
        if (some.Length != others.Length) return false;
        for (var k = 0; k < some.Length; k++)
        {
            ref readonly Event a = ref some[k], b = ref others[k];
            if (a.Kind != b.Kind || a.Id != b.Id || a.Round != b.Round || a.Value != b.Value || a.Written != b.Written) return false;
        }

        return true;
    }

    /// <summary>Spells the events so that those that <see cref="AreAlike"/>, and of one process, are spelled the same.</summary>
    public static void Spell(ReadOnlySpan<Event> events, List<long> spelling)
    {
        spelling.Add(events.Length);
        foreach (ref readonly var e in events) spelling.AddRange((long)e.Kind << 8 | e.Process, e.Id, e.Round, e.Value, e.Written);
    }

    /// <summary>The position of a step's action.</summary>
    public static int ActionOf(ReadOnlySpan<Event> step)
    {
        var position = 0;
        while (!step[position].IsAction) position++;
        return position;
    }

    /// <summary>Takes the first step off steps that were laid end to end.</summary>
    public static Span<Event> TakeStep(scoped ref Span<Event> events)
    {
        var length = 1;
        while (!events[length - 1].Has(EventTraits.EndsStep)) length++;
        var step = events[..length];
        events = events[length..];
        return step;
    }
}
