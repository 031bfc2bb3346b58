using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Doorway.Grains;

/// <summary>
/// What a run measures, for OpenTelemetry and for its report. Metrics are labelled only by protocol and property, of which a silo
/// knows few.
/// </summary>
internal sealed partial class RunTelemetry
{
    /// <summary>The name of both the meter and the activity source.</summary>
    public const string Source = "Doorway";

    private static readonly Meter Meter = new(Source);
    private static readonly InstrumentAdvice<double> Buckets = new()
    {
        HistogramBucketBoundaries = [0.0001, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 5],
    };
    private static readonly Counter<long> Operations = Meter.CreateCounter<long>(
        "doorway.operations",
        "{operation}",
        "Critical sections entered and calls completed."
    );
    private static readonly Counter<long> Accesses = Meter.CreateCounter<long>(
        "doorway.accesses",
        "{access}",
        "Register reads, writes and updates."
    );
    private static readonly Counter<long> Overlaps = Meter.CreateCounter<long>(
        "doorway.overlapping_reads",
        "{read}",
        "Reads that overlapped a write."
    );
    private static readonly Counter<long> Violations = Meter.CreateCounter<long>(
        "doorway.violations",
        "{violation}",
        "Properties found violated."
    );
    private static readonly UpDownCounter<long> Runs = Meter.CreateUpDownCounter<long>(
        "doorway.runs.active",
        "{run}",
        "Instances of runs that are being judged."
    );
    private static readonly Histogram<double> Wait = Meter.CreateHistogram(
        "doorway.wait.duration",
        "s",
        "From the start of a doorway to the critical section, or from a call to its return.",
        advice: Buckets
    );
    private static readonly Histogram<double> Lag = Meter.CreateHistogram(
        "doorway.monitor.lag",
        "s",
        "From a step to its judgement.",
        advice: Buckets
    );

    private readonly KeyValuePair<string, object?> tag;
    private readonly (string Id, string Protocol) run;
    private readonly ILogger log;
    private long operations;
    private long accesses;
    private long overlaps;
    private bool hasEnded;

    public RunTelemetry(string id, Instance instance, ILogger log)
    {
        (tag, run, this.log) = (new("doorway.protocol", instance.Protocol.Name), (id, instance.Protocol.Name), log);
        Spans = OperationSpans.IsWanted ? new(instance, [tag, new("doorway.run.id", id)]) : null;
        Runs.Add(1, tag);

        // Each count of violations exists from the start, so that its first rise can be seen.
        foreach (var property in instance.Properties)
            Violations.Add(0, tag, new("doorway.property", property));
    }

    public OperationSpans? Spans { get; }

    public TimeSpan LatestLag { get; private set; }

    public Distribution Waits { get; } = new();

    public Distribution Lags { get; } = new();

    public void Received(Batch batch)
    {
        foreach (var ticks in batch.Waits)
        {
            Waits.Add(new(ticks));
            Wait.Record(new TimeSpan(ticks).TotalSeconds, tag);
        }
    }

    public void Lagged(TimeSpan lag)
    {
        Lags.Add(LatestLag = lag);
        Lag.Record(lag.TotalSeconds, tag);
    }

    public void Judged(Tally tally)
    {
        Operations.Add(tally.Operations - operations, tag);
        Accesses.Add(tally.Accesses - accesses, tag);
        Overlaps.Add(tally.OverlappingReads - overlaps, tag);
        (operations, accesses, overlaps) = (tally.Operations, tally.Accesses, tally.OverlappingReads);
    }

    public void Ended(Report? report, List<Finding> violations, List<Incident> incidents)
    {
        if (hasEnded)
            return;
        hasEnded = true;
        Runs.Add(-1, tag);
        foreach (var incident in incidents)
            LogIncident(run.Id, run.Protocol, incident.Message);
        foreach (var finding in violations)
        {
            Violations.Add(1, tag, new("doorway.property", finding.Property));
            using var span = Spans?.Violation(finding);
            LogViolation(run.Id, run.Protocol, finding.Property, finding.Message);
        }

        if (report is not null)
            LogVerdict(run.Id, run.Protocol, report.Verdict, operations);
    }

    [LoggerMessage(LogLevel.Warning, "Run {RunId} of {Protocol}: {Incident}")]
    private partial void LogIncident(string runId, string protocol, string incident);

    [LoggerMessage(LogLevel.Error, "Run {RunId} of {Protocol} violates {Property}: {Finding}")]
    private partial void LogViolation(string runId, string protocol, string property, string finding);

    [LoggerMessage(LogLevel.Information, "Run {RunId} of {Protocol} ends as {Verdict} after {Operations} operations")]
    private partial void LogVerdict(string runId, string protocol, Verdict verdict, long operations);
}
