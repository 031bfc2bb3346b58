namespace Doorway.Experiments;

/// <summary>Which way a figure must go to be better, if either is.</summary>
internal enum Better
{
    Neither,
    Higher,
    Lower,
}

/// <summary>The cells in which a figure can be measured.</summary>
internal enum FigureScope
{
    Any,
    Checks,
    Samples,
    Runs,
    RunsOverRegisters,

    /// <summary>Those, and simulations of protocols with a network.</summary>
    Messages,
    RunsOfLocks,
    RunsWithFaults,
    RunsWithCrashes,
}

/// <summary>One number that is read from a report. Expectations, charts, tables and baselines all go by this table. docs/experiments.md defines each.</summary>
internal sealed record Figure(string Name, string Title, string Unit, FigureScope Scope, Better Better, Func<Report, double?> Of)
{
    public const string Seconds = "s";
    public const string Milliseconds = "ms";

    public static readonly Figure[] All =
    [
        new("operations", "Operations", "", FigureScope.Samples, Better.Neither, report => report.Stats.Operations),
        new("throughput", "Throughput", "/s", FigureScope.Runs, Better.Higher, ThroughputOf) { IsHeadline = true },
        Waiting("p50", "median", waits => waits.P50),
        Waiting("p90", "90th percentile", waits => waits.P90),
        Waiting("p99", "99th percentile", waits => waits.P99) with
        {
            IsHeadline = true,
        },
        Waiting("max", "longest", waits => waits.Max) with
        {
            LeastDifference = 100,
        },
        Messages("messages", "Messages for each operation", stats => stats.Messages) with
        {
            Scope = FigureScope.Messages,
        },
        Messages("cross-silo-messages", "Messages across silos for each operation", stats => stats.CrossSiloMessages),
        new("fairness-index", "Fairness index", "", FigureScope.Runs, Better.Higher, report => report.Stats.FairnessIndex),
        new("overtaking", "Worst overtaking", "", FigureScope.RunsOfLocks, Better.Neither, report => report.Stats.WorstOvertaking),
        Time("longest-pause", "Longest pause", FigureScope.Runs, report => EndedBlocked(report) ? null : report.Stats.LongestPauseSeconds),
        Time("noticed", "Time to notice a crash", FigureScope.RunsWithCrashes, report =>
            Worst(report.Recoveries?.Where(MayBeNoticed), each => each.NoticedSeconds)
        ),
        Time("next-operation", "Time to the next operation", FigureScope.RunsWithFaults, report =>
            Worst(report.Recoveries, each => each.NextOperationSeconds)
        ) with
        {
            IsHeadline = true,
        },
        Time("recovered", "Time to 90% of the rate", FigureScope.RunsWithFaults, report =>
            Worst(report.Recoveries, each => each.RecoveredSeconds)
        ),
        new("states", "States", "", FigureScope.Checks, Better.Neither, report => report.Stats.States) { IsHeadline = true },
        new("seconds", "Time taken", Seconds, FigureScope.Any, Better.Neither, report => report.Stats.Seconds),
    ];

    /// <summary>Whether it is shown, and protocols are ranked by it, unless others are asked for.</summary>
    public bool IsHeadline { get; init; }

    /// <summary>A smaller difference is within what the polling of a run can resolve.</summary>
    public double LeastDifference { get; init; }

    public bool IsTime => Unit is Seconds or Milliseconds;

    public static Figure Named(string name) =>
        Array.Find(All, figure => figure.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw BadInputException.Unknown("figure", name, All.Select(figure => figure.Name));

    /// <summary>Whether a fault of this kind can end in a crash for the cluster to notice.</summary>
    public static bool Crashes(InjectionKind kind) =>
        kind is InjectionKind.KillSilo or InjectionKind.PauseSilo or InjectionKind.StopProcess;

    /// <summary>To three digits, or to all those of its whole part.</summary>
    public static string Digits(double value) =>
        Math.Abs(value) >= 100 || value == 0
            ? value.ToString("N0")
            : value.ToString($"0.{new string('#', Math.Min(9, 2 - (int)Math.Floor(Math.Log10(Math.Abs(value)))))}");

    public string Format(double value) => WithUnit(Digits(value));

    public string Format(Estimate estimate) => WithUnit(estimate.ToString());

    // A run ends as soon as the survivors of a crash are blocked for good, so its last pause and its last waits would have had no end.
    private static bool EndedBlocked(Report report) => report.Incidents?.Any(incident => incident.Kind == IncidentKinds.Blocked) == true;

    // Reports of earlier releases have only the count and the time.
    private static double? ThroughputOf(Report report) =>
        EndedBlocked(report)
            ? null
            : report.Stats.Throughput ?? (report.Stats.Seconds > 0 ? report.Stats.Operations / report.Stats.Seconds : null);

    private static Figure Waiting(string name, string title, Func<Percentiles, double> of) =>
        new($"waiting-{name}", $"Waiting, {title}", Milliseconds, FigureScope.Runs, Better.Lower, report =>
            report.Stats.WaitingMs is { } waits && !EndedBlocked(report) ? of(waits) : null
        );

    private static Figure Messages(string name, string title, Func<Stats, long?> of) =>
        new(name, title, "", FigureScope.RunsOverRegisters, Better.Lower, report =>
            report.Stats.Operations > 0 ? (double?)of(report.Stats) / report.Stats.Operations : null
        );

    private static Figure Time(string name, string title, FigureScope scope, Func<Report, double?> of) =>
        new(name, title, Seconds, scope, Better.Lower, of) { LeastDifference = 0.1 };

    private static bool MayBeNoticed(FaultRecovery recovery) => Names.TryParse<InjectionKind>(recovery.Kind, out var kind) && Crashes(kind);

    // A fault from which the run never came back is the worst, and has no time.
    private static double? Worst(IEnumerable<FaultRecovery>? recoveries, Func<FaultRecovery, double?> of) =>
        recoveries?.Select(of).ToList() is { } times && !times.Contains(null) ? times.Max() : null;

    private string WithUnit(string number) => IsTime ? $"{number} {Unit}" : number + Unit;
}
