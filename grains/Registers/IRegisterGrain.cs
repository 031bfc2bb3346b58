namespace Doorway.Grains;

/// <summary>One register. A write that is not atomic takes two messages, so their delay holds its window open.</summary>
internal interface IRegisterGrain : IGrainWithStringKey
{
    ValueTask<Reply> Serve(Access request);

    /// <summary>Activates the grain, so that the run does not pay for that.</summary>
    Task Prepare();

    Task Free();
}

[GenerateSerializer, Immutable]
internal readonly record struct Access(byte Kind, byte Process, long Written, long Clock)
{
    /// <summary>A read waits briefly while the register is still at this version.</summary>
    [Id(0)]
    public long? ParkAt { get; init; }

    /// <summary>The access happens only if it can have this result. That makes an update a compare-and-swap.</summary>
    [Id(1)]
    public long? Expected { get; init; }
}

/// <summary>If the access was <paramref name="Refused"/>, nothing happened, and <paramref name="Value"/> is the stored value.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct Reply(long Value, long Stamp, long Version, int Silo, bool Refused);
