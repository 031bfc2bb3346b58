namespace Doorway.Model;

/// <summary>The names of the built-in properties.</summary>
public static class Property
{
    /// <summary>No two critical sections overlap.</summary>
    public const string Exclusion = "exclusion";

    /// <summary>Nobody enters while what another process wrote in its critical section has not yet reached memory.</summary>
    public const string Handoff = "handoff";

    /// <summary>If i's doorway ends before j's begins, i's critical section comes first.</summary>
    public const string Fcfs = "fcfs";

    /// <summary>The same, but j may go first as often as the parameter <c>overtakes</c> says.</summary>
    public const string BoundedWaiting = "bounded-waiting";

    /// <summary>Of a real lock that hands out fencing tokens: no two exclusive holds have the same, and a later hold has a higher one.</summary>
    public const string TokenOrder = "token-order";

    /// <summary>While a process is trying, or in a call, operations keep completing.</summary>
    public const string DeadlockFreedom = "deadlock-freedom";

    /// <summary>Every process that tries gets in, and every call returns.</summary>
    public const string LockoutFreedom = "lockout-freedom";

    /// <summary>Calls and returns fit the object's sequential specification.</summary>
    public const string Linearizability = "linearizability";

    /// <summary>Messages arrive once and in order.</summary>
    public const string Fifo = "fifo";

    /// <summary>No slot is read while it is written.</summary>
    public const string SlotExclusion = "slot-exclusion";

    /// <summary>No call takes more steps than its operation's declared bound. Where none declares one: no call takes steps for ever.</summary>
    public const string WaitFreedom = "wait-freedom";

    /// <summary>While some call keeps taking steps, calls keep returning, however long any process stalls.</summary>
    public const string LockFreedom = "lock-freedom";

    /// <summary>A call returns if its process runs alone.</summary>
    public const string ObstructionFreedom = "obstruction-freedom";

    /// <summary>No <see cref="Protocol.Assert"/>, <c>Debug.Assert</c> or <c>Trace.Assert</c> fails.</summary>
    public const string Assertions = "assertions";
}
