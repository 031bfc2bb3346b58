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

    /// <summary>Code that a handler or the clock could notice begins to run. What it does are the notes that follow.</summary>
    Step,

    /// <summary>A wait for a condition on the process's own variables.</summary>
    Wait,

    /// <summary>The end of a sleep, which was as many ticks long as Round says.</summary>
    Sleep,

    // Steps of the medium. Event.IsOfMedium lists them.

    /// <summary>A write that the medium has delayed reaches its register.</summary>
    Flush,

    /// <summary>A message is delivered to the process. What its handler does are the notes that follow.</summary>
    Receive,

    /// <summary>The same, and the message stays where it was in the network.</summary>
    ReceiveCopy,

    /// <summary>A message to the process is lost.</summary>
    Lose,

    /// <summary>One of the process's alarms calls its handler.</summary>
    Alarm,

    /// <summary>Every running timer counts down. It belongs to no process, and has the number 0.</summary>
    Tick,

    // What the platform does to a process or a register. Each is a step of its own.

    /// <summary>The process stops.</summary>
    Crash,

    /// <summary>A register refuses the crashed process from now on, and holds Value.</summary>
    Reset,

    /// <summary>A crashed process begins again, with none of its variables but the durable ones.</summary>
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

    /// <summary>A lock's process ends its attempt without having entered.</summary>
    GiveUp,

    /// <summary>A call ends with its outcome unknown.</summary>
    TimeOut,

    // Notes that stay with their neighbours.
    Mark,
    GhostSet,
    GhostCopy,
    Release,
    Send,

    /// <summary>More bytes of the <see cref="Message"/> that the event before it speaks of.</summary>
    Payload,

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

    /// <summary>A wait that has ended because its time was up.</summary>
    TimedOut = 256,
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
