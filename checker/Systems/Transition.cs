namespace Doorway.Checker;

/// <summary>What a graph must know of a step. An arc has room for the first nine.</summary>
[Flags]
internal enum MoveTraits : ushort
{
    None = 0,
    Accesses = 1,
    Completes = 2,
    EndsDoorway = 4,
    Rests = 8,

    /// <summary>A fault, or anything else that ends an operation without completing it.</summary>
    Fault = 16,

    /// <summary>One side of a coin. The other side is the move next to it.</summary>
    Coin = 32,
    CutOff = 64,

    /// <summary>It completes an operation or, in a protocol that has none, does more than wait.</summary>
    Progress = 128,

    /// <summary>A failed wait under strong fairness.</summary>
    Blocked = 256,

    /// <summary>Where pauses are bounded: any failed wait.</summary>
    Waits = 512,

    /// <summary>Where pauses are bounded: a main step that does not end its process's pause.</summary>
    KeepsPause = 1024,
}

/// <summary>A step of a process to the node <paramref name="Target"/>, with the state in which it leaves the register that it accesses.</summary>
internal readonly record struct Transition(Choice Choice, Event[] Step, int Target, int RegisterAfter, RegisterEffect[]? Effects)
{
    /// <summary>Whether it is no step yet, but leads on within a block. Its target is then the next <see cref="BlockStage"/>.</summary>
    public bool IsToStage => Step.Length == 0 && Effects is [];

    public static Transition ToStage(int process, int stage) => new(new(process, stage), [], stage, 0, []);

    public static MoveTraits TraitsOf(Event[] step, Declaration declaration)
    {
        var traits = MoveTraits.None;
        foreach (var e in step)
        {
            if (declaration.HasOperations ? e.CompletesOperation : e.HasEffect)
                traits |= MoveTraits.Progress;
            if (e.Has(EventTraits.Strong) && e.Has(EventTraits.Blocked))
                traits |= MoveTraits.Blocked;
            traits |=
                e.BeginsAccess && e.Id != declaration.HiddenWord?.Id || e.Kind == EventKind.Atomic ? MoveTraits.Accesses
                : e.CompletesOperation ? MoveTraits.Completes
                : e.Kind switch
                {
                    EventKind.EndDoorway => MoveTraits.EndsDoorway,
                    EventKind.Rest => MoveTraits.Rests,
                    EventKind.Fault or EventKind.GiveUp or EventKind.TimeOut => MoveTraits.Fault,
                    EventKind.Coin => MoveTraits.Coin,
                    EventKind.CutOff => MoveTraits.CutOff,
                    _ => MoveTraits.None,
                };
        }

        if (declaration.Surroundings is { MaxPause: not null } timed && step[Event.ActionOf(step)] is var action)
            traits |=
                action.Has(EventTraits.Blocked) ? MoveTraits.Waits
                : timed.EndsPause(step) ? MoveTraits.None
                : MoveTraits.KeepsPause;
        return traits;
    }
}

/// <summary>What a step does to a register besides the one that it accesses, as a release does to a series, or a write in a block.</summary>
internal sealed class RegisterEffect(int register, Func<int, int> after)
{
    /// <summary>What a search has learnt of <see cref="After"/>.</summary>
    public NumberMap Known = new();

    public int Register => register;

    public int After(int state) => after(state);
}
