namespace Doorway.Grains;

/// <summary><paramref name="Sequence"/> rises with each new request of a process, and stays when one is sent again.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct AccessRequest(byte Kind, byte Process, long Sequence, long Written, long Clock)
{
    /// <summary>Each life of a process numbers its requests from just above here, so a register bans a life by a lowest number.</summary>
    public static long FloorOf(int life) => (long)life << 40;

    /// <summary>A read waits, for at most <see cref="ParkMs"/>, while the register is still at this version.</summary>
    [Id(0)]
    public long? ParkAt { get; init; }

    [Id(1)]
    public int ParkMs { get; init; }

    /// <summary>The access happens only if it can have this result. That makes an update a compare-and-swap.</summary>
    [Id(2)]
    public long? Expected { get; init; }

    /// <summary>A read that overlaps a write gets the old value.</summary>
    [Id(3)]
    public bool IsCalm { get; init; }

    [Id(4)]
    public Hold Hold { get; init; }
}

/// <summary>What a request does about the hold that an atomic block has on its registers.</summary>
internal enum Hold : byte
{
    None,

    /// <summary>After this read, nobody else is served.</summary>
    Take,

    /// <summary>Ends the hold. The request is a write if the block has one for this register.</summary>
    Release,
}

/// <summary>A crashed process's last block that the monitor has heard of, and what it wrote to one register, if anything.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct LastBlock(long Stamp, long? Written);

internal enum AccessOutcome : byte
{
    Done,

    /// <summary>Nothing happened, as the expected result was not possible. The value is the stored one.</summary>
    Unexpected,

    /// <summary>Nothing happened: the process counts as crashed, or the request is an old one.</summary>
    Refused,

    /// <summary>Nothing happened, as another process's block holds the register. The same request is to be sent again.</summary>
    Busy,
}

/// <summary><paramref name="Birth"/> is 0, or the stamp at which the register started afresh, having lost its value.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct AccessReply(AccessOutcome Outcome, long Value, long Stamp, long Version, int Silo, long Birth)
{
    /// <summary>News of a register's rebirth, with the stamp that the register has left free just before this reply's.</summary>
    public (Event Step, long Stamp) AsLoss(RunPlan plan, int process, int register, int round) =>
        (Event.OfLoss(process, register, round, plan.Start.Registers[register], Birth), Stamp - 1);
}
