using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Doorway.Grains;

/// <summary>What a run measures, for OpenTelemetry and for its report.</summary>
internal sealed class RunTelemetry(string protocol)
{
    /// <summary>The name of both the meter and the activity source.</summary>
    public const string Source = "Doorway";

    private static readonly Meter Meter = new(Source);
    private static readonly ActivitySource Spans = new(Source);
    private static readonly InstrumentAdvice<double> Buckets = new() { HistogramBucketBoundaries = [0.0001, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 5] };
    private static readonly Counter<long> Operations = Meter.CreateCounter<long>("doorway.operations", "{operation}", "Critical sections entered and calls completed.");
    private static readonly Counter<long> Accesses = Meter.CreateCounter<long>("doorway.accesses", "{access}", "Register reads, writes and updates.");
    private static readonly Counter<long> Overlaps = Meter.CreateCounter<long>("doorway.overlapping_reads", "{read}", "Reads that overlapped a write.");
    private static readonly Counter<long> Violations = Meter.CreateCounter<long>("doorway.violations", "{violation}", "Properties found violated.");
    private static readonly Histogram<double> Wait = Meter.CreateHistogram("doorway.wait.duration", "s", "From the start of a doorway to the critical section, or from a call to its return.", advice: Buckets);
    private static readonly Histogram<double> Lag = Meter.CreateHistogram("doorway.monitor.lag", "s", "From a step to its judgement.", advice: Buckets);

    private readonly KeyValuePair<string, object?> tag = new("doorway.protocol", protocol);
    private long operations, accesses, overlaps;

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
        Lags.Add(lag);
        Lag.Record(lag.TotalSeconds, tag);
    }

    public void Judged(Tally tally)
    {
        Operations.Add(tally.Operations - operations, tag);
        Accesses.Add(tally.Accesses - accesses, tag);
        Overlaps.Add(tally.OverlappingReads - overlaps, tag);
        (operations, accesses, overlaps) = (tally.Operations, tally.Accesses, tally.OverlappingReads);
    }

    /// <summary>Makes each property's count of violations exist at 0, so that its first rise can be seen.</summary>
    public void Watching(IEnumerable<string> properties)
    {
        foreach (var property in properties) Violations.Add(0, tag, new("doorway.property", property));
    }

    public void Violated(Finding finding, string run)
    {
        Violations.Add(1, tag, new("doorway.property", finding.Property));
        using var span = Spans.StartActivity("doorway.violation", ActivityKind.Internal, default(ActivityContext), [tag, new("doorway.property", finding.Property), new("doorway.run.id", run)]);
        span?.SetTag("doorway.processes", finding.Processes.ToArray()).SetStatus(ActivityStatusCode.Error, finding.Message);
    }
}
