namespace Doorway.Grains;

/// <summary>Steps of one process, laid end to end, with a stamp each. Every step not yet sent has a stamp above the watermark.</summary>
[GenerateSerializer, Immutable]
internal sealed record StepBatch(int Process, long Number, Event[] Events, long[] Stamps, long Watermark)
{
    /// <summary>The watermark of a process that has stopped.</summary>
    public const long Closed = long.MaxValue;

    /// <summary>Waiting times in ticks, by the process's own stopwatch, as stamps jump under skew.</summary>
    [Id(0)]
    public long[] Waits { get; init; } = [];

    /// <summary>How long the first step had waited to be sent.</summary>
    [Id(1)]
    public TimeSpan Age { get; init; }

    [Id(2)]
    public ProcessFailure? Failure { get; init; }

    /// <summary>The process has stopped in mid-air, as it was told to, and these are its last steps.</summary>
    [Id(3)]
    public bool IsAbandoned { get; init; }

    /// <summary>How many of its messages injected faults have struck so far.</summary>
    [Id(4)]
    public long Disturbed { get; init; }

    /// <summary>How often the process had crashed before.</summary>
    [Id(5)]
    public int Life { get; init; }

    /// <summary>The requests that it has sent to registers since its last batch.</summary>
    [Id(6)]
    public long Messages { get; init; }

    /// <summary>Those of them that went to another silo.</summary>
    [Id(7)]
    public long Crossings { get; init; }
}

/// <summary>Why a process could not go on.</summary>
[GenerateSerializer, Immutable]
internal sealed record ProcessFailure(string Message, bool IsBadInput = false);

/// <summary>The monitor's answer to a batch. <paramref name="StepsJudged"/> counts the sender's own.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct BatchReceipt(bool Stop, long StepsJudged, long LatestStamp, TimeSpan Slowdown, bool IsOvertime)
{
    /// <summary>The sender counts as crashed, so the batch may not have been taken.</summary>
    [Id(0)]
    public bool IsRefused { get; init; }
}
