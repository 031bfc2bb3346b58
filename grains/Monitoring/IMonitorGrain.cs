namespace Doorway.Grains;

/// <summary>The monitor of one run, under the run's id.</summary>
internal interface IMonitorGrain : IGrainWithStringKey
{
    Task Prepare(RunPlan plan);

    /// <summary>Starts the run's clock.</summary>
    Task Start();

    ValueTask<Receipt> Submit(Batch batch);

    /// <inheritdoc cref="RunMonitor.Poll"/>
    Task<Progress> Poll(long stepsRead);

    /// <summary>What a register needs to know to take over from an activation that is gone.</summary>
    Task<Revival> Revive();

    /// <summary>Ends the run as if its time were up.</summary>
    Task Interrupt();

    /// <summary>Ends the run without waiting for one more operation.</summary>
    Task Stop();

    /// <summary>Adds this much to every process's pause before each step.</summary>
    Task Slow(TimeSpan by);

    /// <summary>Frees the grain, and the registers of series that are still alive.</summary>
    Task Free();
}

/// <summary>
/// How a run stands. <paramref name="Steps"/> are those that the follower does not have yet, if the run is followed. The run is
/// over when there is a report or a message about bad input.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record Progress(
    TimeSpan Elapsed, long Operations, long Accesses, long OverlappingReads, Event[] Steps, Report? Report, string? BadInput)
{
    /// <summary>With the report: the whole distribution, which the percentiles of several instances need.</summary>
    [Id(0)]
    public long[]? Waits { get; init; }

    [Id(1)]
    public long[]? Lags { get; init; }

    /// <summary>One for each of the steps.</summary>
    [Id(2)]
    public long[] Stamps { get; init; } = [];

    /// <summary>How long after its first step the latest batch was judged.</summary>
    [Id(3)]
    public TimeSpan Lag { get; init; }

    /// <summary>The crashes and lost registers so far, if the run is followed.</summary>
    [Id(4)]
    public Incident[] Incidents { get; init; } = [];
}

/// <summary>A stamp no earlier than any that can still reach the monitor, and the processes to refuse.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct Revival(long LatestStamp, ulong Crashed);
