namespace Doorway.Grains;

/// <summary>
/// What a cluster knows of a run or an experiment cell, whoever has started it. <paramref name="Source"/> is the protocol as a command
/// line names it.
/// </summary>
[Immutable]
internal sealed record LedgerEntry(
    string Engine,
    string Protocol,
    string Source,
    string Code,
    Scenario Scenario,
    bool IsLock,
    string[] Properties
)
{
    public const string Failed = "error";

    /// <summary>With a letter first, as a number names one of a dashboard's own runs.</summary>
    public string Key { get; init; } = $"r{Guid.NewGuid():N}"[..13];

    public string Starter { get; init; } = $"{Environment.UserName}@{Environment.MachineName}";

    public DateTimeOffset Began { get; init; } = DateTimeOffset.UtcNow;

    /// <summary>When the run's own clock stood at 0, which is after its grains were made.</summary>
    public DateTimeOffset? ClockBegan { get; init; }

    /// <summary>For a cell: its experiment, and its place there.</summary>
    public string? Cell { get; init; }

    /// <summary>For a run.</summary>
    public RunOptions? Options { get; init; }

    /// <summary>For a check or a simulation: the settings of that engine which were given, by name.</summary>
    public Dictionary<string, string[]> Settings { get; init; } = [];

    /// <summary>The least basis on which a property is shown to hold.</summary>
    public Basis? Required { get; init; }

    /// <summary>The key of the first instance's monitor.</summary>
    public string? Monitor { get; init; }

    public double Seconds { get; init; }

    public long Operations { get; init; }

    public long OverlappingReads { get; init; }

    public long Steps { get; init; }

    /// <summary>Whether its protocol has neither entries nor calls, so that only its steps can be counted.</summary>
    public bool CountsSteps { get; init; }

    /// <summary>How many silos it has begun on.</summary>
    public int? Silos { get; init; }

    /// <summary>The faults that were asked for while it went on, and have happened.</summary>
    public Injection[] Added { get; init; } = [];

    /// <summary>Those that have yet to find something to strike.</summary>
    public Injection[] Waiting { get; init; } = [];

    /// <summary>Whether it was ended before its time.</summary>
    public bool WasStopped { get; init; }

    /// <summary>The latest faults, and those that have missed.</summary>
    public Incident[] Injected { get; init; } = [];

    /// <summary>How many of each kind there have been.</summary>
    public Dictionary<string, int> Faults { get; init; } = [];

    /// <summary>The verdict, or <see cref="Failed"/>, once it is over.</summary>
    public string? Ending { get; init; }

    /// <summary>Whether its starter has stopped telling how it goes.</summary>
    public bool IsAbandoned { get; init; }

    public static LedgerEntry Of(Declaration declaration, string engine) =>
        new(
            engine,
            declaration.Definition.Name,
            Path.GetFileName(declaration.Definition.Origin?.FullPath) ?? declaration.Definition.Name,
            declaration.Definition.Code,
            declaration.Scenario with
            {
                Processes = declaration.Processes,
            },
            declaration.IsLock,
            [.. declaration.Properties]
        )
        {
            CountsSteps = !declaration.HasOperations,
        };

    public DateTimeOffset TimeOf(Incident incident) => (ClockBegan ?? Began).AddSeconds(incident.Seconds);

    public Report AsRequired(Report report) => Required is { } least ? report.Requiring(least) : report;

    public LedgerEntry EndedWith(EntryOutcome end) =>
        this with
        {
            Ending =
                end.IsCutShort ? Verdict.Inconclusive.Name()
                : end is { Error: null, Report: { } report } ? AsRequired(report).Verdict.Name()
                : Failed,
            Seconds = Math.Max(Seconds, end.Report?.Stats.Seconds ?? 0),
        };
}

/// <summary>How an entry has ended. <paramref name="Trace"/> is as <see cref="PackedTrace"/> makes it.</summary>
[GenerateSerializer, Immutable]
internal sealed record EntryOutcome(Report? Report, string? Error = null, LiveState? Live = null, byte[]? Trace = null)
{
    /// <summary>Whether it has no report for a reason that is not the protocol's.</summary>
    [Id(0)]
    public bool IsCutShort { get; init; }
}
