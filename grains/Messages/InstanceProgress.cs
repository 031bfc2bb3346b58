namespace Doorway.Grains;

/// <summary>
/// How a run stands. <paramref name="Steps"/> are those that the follower does not have yet, if the run is followed. The run is
/// over when there is a report or a message about bad input.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record InstanceProgress(
    TimeSpan Elapsed,
    long Operations,
    long Accesses,
    long OverlappingReads,
    Event[] Steps,
    Report? Report,
    string? BadInput
)
{
    /// <summary>Stands for an instance that has not been heard of.</summary>
    public static readonly InstanceProgress None = new(TimeSpan.Zero, 0, 0, 0, [], null, null);

    /// <summary>With the report: the whole distribution, which the percentiles of several instances need.</summary>
    [Id(0)]
    public long[]? Waits { get; init; }

    [Id(1)]
    public long[]? Lags { get; init; }

    /// <summary>One for each of the steps.</summary>
    [Id(2)]
    public long[] Stamps { get; init; } = [];

    /// <summary>Some ten times a second if the run is watched, and with the report if anyone has looked.</summary>
    [Id(3)]
    public LiveState? Live { get; init; }

    /// <summary>With the report of a failure: all the steps to it, if they were kept.</summary>
    [Id(4)]
    public Event[]? History { get; init; }

    /// <summary>With the report, as a verdict on several instances needs it; and now and then before, in case the monitor is lost.</summary>
    [Id(5)]
    public EvidenceMessage? Evidence { get; init; }

    /// <summary>Which silos and processes are up.</summary>
    [Id(6)]
    public ProcessLocations? Locations { get; init; }

    /// <summary>The incidents so far, whenever there are new ones and with the evidence, in case the monitor is lost.</summary>
    [Id(7)]
    public Incident[]? Incidents { get; init; }

    /// <summary>With the report: whether it is inconclusive because the cluster failed, in a way that nobody injected.</summary>
    [Id(8)]
    public bool IsClustersFault { get; init; }

    /// <summary>With the report of a violation: what may explain it.</summary>
    [Id(9)]
    public string? Hint { get; init; }

    /// <summary>With the report: whether the run was stopped before its time.</summary>
    [Id(10)]
    public bool WasInterrupted { get; init; }

    /// <summary>If faults are aimed at the instance: the processes that wait for theirs.</summary>
    [Id(11)]
    public HeldProcess[]? Held { get; init; }

    /// <summary>How it has gone over time: with the report, and now and then before, in case the monitor is lost.</summary>
    [Id(12)]
    public Course? Course { get; init; }

    /// <summary>How many steps have been judged.</summary>
    [Id(13)]
    public long StepCount { get; init; }
}

/// <summary>The silos that are up, and the silo of each process, or null for one that is down.</summary>
[GenerateSerializer, Immutable]
internal sealed record ProcessLocations(SiloInfo[] Silos, SiloInfo?[] Homes);

/// <summary>One instance's <see cref="Evidence"/>, and the doubt that would remain however much evidence the others add.</summary>
[GenerateSerializer, Immutable]
internal sealed record EvidenceMessage(ulong[][] Numbers, (string? File, int Line)[] Sites, string? Doubt)
{
    public static EvidenceMessage Of(Evidence evidence, string? doubt) =>
        new(evidence.Numbers(), [.. evidence.Sites.Select(site => (site.File, site.Line))], doubt);

    public Evidence Read(int processes)
    {
        var evidence = new Evidence(processes);
        evidence.Add(Numbers);
        evidence.Sites.UnionWith(Sites.Select(site => new Site(site.File, site.Line)));
        return evidence;
    }
}
