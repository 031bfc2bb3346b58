namespace Doorway.Model;

/// <summary>
/// A step is exactly one action, with notes before and after it. There can be as many kinds as an <see cref="EventKindSet"/> has room for.
/// </summary>
internal enum EventKind : byte
{
    // Actions on a register.
    Read,
    Write,
    BeginWrite,
    Store,
    EndWrite,
    Update,

    // Actions of the process alone.
    Coin,
    Choose,
    Skip,
    Fault,

    /// <summary>An atomic block. Value numbers its choices, and its accesses and choices follow it as <see cref="EventTraits.InBlock"/>.</summary>
    Atomic,

    /// <summary>The process has waited until the medium holds no write of its.</summary>
    Fence,

    // Steps of a part of the medium, each a single event. Event.IsOfMedium lists them.

    /// <summary>A write that the medium has delayed reaches its register.</summary>
    Flush,

    // What the platform does to a process or a register. Only a cluster has these, each as a step of its own.

    /// <summary>The process stops.</summary>
    Crash,

    /// <summary>A register refuses the crashed process from now on, and holds Value.</summary>
    Reset,

    /// <summary>A crashed process begins again, with none of its variables.</summary>
    Restart,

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
    Mark,
    GhostSet,
    GhostCopy,
    Release,

    // Notes of what the code did after its action.

    /// <summary>An assertion has failed. The process goes on.</summary>
    AssertionFails,

    /// <summary>The code has thrown, or broken a rule, and the process can go no further.</summary>
    Error,
}

[Flags]
internal enum EventTraits : ushort
{
    None = 0,

    /// <summary>A wait whose condition was false: a read in an <c>Until</c>, a guarded update, or a block with its reads.</summary>
    Blocked = 1,

    /// <summary>A read that overlapped a write. Where the medium delays writes it is stale: it missed one that is on its way.</summary>
    Overlapped = 2,

    /// <summary>The last event of its step, so that steps can be laid end to end.</summary>
    EndsStep = 4,

    /// <summary>An access that a register on another silo served.</summary>
    Crossed = 8,

    /// <summary>An action after which the code made an assertion.</summary>
    Asserted = 16,

    /// <summary>An access or a choice that is part of its step's atomic block.</summary>
    InBlock = 32,

    /// <summary>A wait under strong fairness.</summary>
    Strong = 64,

    /// <summary>An access that the medium served, and that did not reach its register.</summary>
    Served = 128,
}

/// <summary>What the code, and so a trace, calls an update.</summary>
internal enum UpdateForm : byte
{
    Update,
    Swap,
    CompareAndSwap,
    Add,
}

internal static class EventKinds
{
    /// <summary>Whether a note takes the time of the action after it.</summary>
    public static bool OpensStep(this EventKind note) => note is EventKind.BeginDoorway or EventKind.Leave or EventKind.Call;

    /// <summary>Whether an action carries on a write that has begun. No fault can begin, and no process start, just before one.</summary>
    public static bool ContinuesWrite(this EventKind action) => action is EventKind.Store or EventKind.EndWrite;
}
