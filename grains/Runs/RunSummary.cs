namespace Doorway.Grains;

/// <summary>One view of all the instances of a run.</summary>
internal static class RunSummary
{
    public const string NeverBegan = "interrupted before the run began";

    private const int MostIncidents = 200;

    /// <summary>The counts of all, with the steps of the first.</summary>
    public static InstanceProgress Sum(InstanceProgress[] each) =>
        each[0] with
        {
            Elapsed = each.Max(one => one.Elapsed),
            Operations = each.Sum(one => one.Operations),
            StepCount = each.Sum(one => one.StepCount),
            Accesses = each.Sum(one => one.Accesses),
            OverlappingReads = each.Sum(one => one.OverlappingReads),
            BadInput = each.Select(one => one.BadInput).FirstOrDefault(message => message is not null),
        };

    /// <summary>The picture of the first instance, with that of the one that has failed if it is another.</summary>
    public static LiveState? PictureOf(List<LiveInstance> runs)
    {
        var failing = Failed(runs) is > 0 and var failed ? runs[failed].Picture : null;
        return runs.FirstOrDefault()?.Picture is { } first ? first with { Failing = failing } : failing;
    }

    /// <summary>The first instance with a violation, or else with an error, or else -1.</summary>
    public static int Failed(List<LiveInstance> runs) =>
        runs.FindIndex(run => run.Report?.Verdict == Verdict.Violated) is >= 0 and var first ? first : runs.FindIndex(run => run.HasFailed);

    /// <summary>
    /// A violation or an error stands whatever else happened. Short of one, a <paramref name="doubt"/> or any one doubtful instance
    /// decides, and then the evidence of all together.
    /// </summary>
    public static Report Of(
        Declaration declaration,
        RunOptions options,
        List<LiveInstance> runs,
        IReadOnlyList<Incident> injected,
        string? doubt,
        bool doorwayWaits
    )
    {
        var latest = runs.Select(run => run.Latest).ToArray();
        var reports = runs.ConvertAll(run => run.Report);
        var violated = Failed(runs);
        var doubtful = Array.FindIndex(latest, each => each?.Evidence?.Doubt is not null);
        var isTrusted = doubt is null;
        if (isTrusted && doubtful >= 0)
            doubt = $"{(reports.Count > 1 ? $"instance {doubtful}: " : "")}{latest[doubtful]!.Evidence!.Doubt}";
        var tally = new Tally(declaration.Processes);
        var waits = new Distribution();
        var lags = new Distribution();
        foreach (var progress in latest.OfType<InstanceProgress>())
        {
            var soFar = new Stats
            {
                Operations = progress.Operations,
                Accesses = progress.Accesses,
                OverlappingReads = progress.OverlappingReads,
            };
            tally.Add(Tally.Of(progress.Report?.Stats ?? soFar, declaration.Processes, progress.Evidence?.Read(declaration.Processes)));
            waits.Import(progress.Waits);
            lags.Import(progress.Lags);
        }

        if (doorwayWaits)
            tally.Evidence.WaitedInDoorway = ProcessSet.All(declaration.Processes);
        var finished = reports.OfType<Report>().ToList();
        var witnesses = finished.SelectMany(each => each.Witnesses ?? []).DistinctBy(witness => witness.Name).ToList();
        var whole = SampleVerdicts.Conclude(
            declaration,
            "run",
            tally,
            [],
            doubt,
            latest.Max(each => each?.Elapsed.TotalSeconds) ?? 0,
            witnesses: witnesses
        );
        var isWhole = finished.Count == reports.Count && finished.Count > 0;
        var incidents = injected
            .Concat(latest.SelectMany(each => each?.Report?.Incidents ?? each?.Incidents ?? []))
            .OrderBy(each => each.Seconds)
            .ToList();
        var report = (
            violated >= 0 ? reports[violated]!
            : reports is [{ } only] && isTrusted && !doorwayWaits ? only
            : whole
        ) with
        {
            Seed = options.Seed,
            Adversary = options.IsScripted ? null : options.Adversary.Name(),
            Stats = whole.Stats with
            {
                Instances = options.Instances > 1 ? options.Instances : null,
                Steps = isWhole ? tally.Steps : null,
                OperationsByProcess = isWhole ? tally.OperationsByProcess : null,
                CrossSiloAccesses = isWhole ? tally.Crossings : null,
                LongestPauseSeconds = reports.Take(options.Instances).Max(each => each?.Stats.LongestPauseSeconds),
                DisturbedMessages = finished.Sum(each => each.Stats.DisturbedMessages) is > 0 and var count ? count : null,
                WaitingMs = waits.Percentiles,
                MonitorLagMs = lags.Percentiles,
            },
            Incidents = incidents.Count > 0 ? [.. incidents.Take(MostIncidents)] : null,
            Notes = violated < 0 ? whole.Notes : [],
        };
        if (violated < 0 && !isWhole)
            report = WithoutUnknownCoverage(report);
        if (!options.IsScripted)
            report = WithFigures(report, latest[..Math.Min(latest.Length, options.Instances)], incidents, injected);
        return report
            .NotingInterrupt(Array.Exists(latest, each => each is { WasInterrupted: true }))
            .Noting(
                violated >= 0 && violated < options.Instances && options.Instances > 1
                    ? $"the {(report.Error is null ? "violation" : "error")} is in instance {violated}"
                    : null
            )
            .Noting(violated >= 0 ? latest[violated]!.Hint : null)
            .Noting(incidents.Count > MostIncidents ? $"{incidents.Count - MostIncidents:N0} later incidents are not listed" : null);
    }

    /// <summary>The report of a run that was stopped before any process had started.</summary>
    public static Report NotBegun(Declaration declaration, RunOptions options) =>
        Of(declaration, options, [], [], NeverBegan, doorwayWaits: false);

    // The guided instance moves only when it is told to, so it is in no figure of time.
    private static Report WithFigures(Report report, InstanceProgress?[] latest, List<Incident> incidents, IReadOnlyList<Incident> injected)
    {
        if (latest.Length == 0 || Array.Exists(latest, each => each?.Course is null))
            return report;
        var course = Course.Sum([.. latest.Select(each => each!.Course!)]);

        // Once an instance is no longer heard of, any sum would be too small, and a fault that has not been recovered from may yet be.
        if (latest.Where(each => each!.Report is null).Min(each => (double?)each!.Course!.Seconds) is { } known)
            return report.WithSeriesUpTo(known, course, hasMessages: true);
        return report.Measured(
            course,
            [.. injected.Where(IncidentKinds.IsFault)],
            incidents.FindAll(incident => !incident.IsFault()),
            hasMessages: true
        );
    }

    // A monitor that gave no report may have seen more than it told. What it did tell can show that all was reached, but not that anything was not.
    private static Report WithoutUnknownCoverage(Report report) =>
        report.Coverage is { UnreachedAccesses: [], UnreachedLabels: [], UnreachedOperations: [] }
            ? report
            : report with
            {
                Coverage = null,
            };
}
