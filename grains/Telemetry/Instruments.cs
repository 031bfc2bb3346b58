using System.Diagnostics.Metrics;

namespace Doorway.Grains;

/// <summary>
/// Doorway's metrics. They are labelled only with names of which a silo knows few. A count of something rare starts at 0 when a run
/// begins, so that its first rise can be seen.
/// </summary>
internal static class Instruments
{
    private static readonly Meter Meter = new(RunTelemetry.Source);
    private static readonly InstrumentAdvice<double> Buckets = new()
    {
        HistogramBucketBoundaries = [0.0001, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 5],
    };
    public static readonly Counter<long> Operations = Meter.CreateCounter<long>(
        "doorway.operations",
        "{operation}",
        "Critical sections entered and calls completed."
    );
    public static readonly Counter<long> Accesses = Meter.CreateCounter<long>(
        "doorway.accesses",
        "{access}",
        "Register reads, writes and updates."
    );
    public static readonly Counter<long> Overlaps = Meter.CreateCounter<long>(
        "doorway.overlapping_reads",
        "{read}",
        "Reads that overlapped a write."
    );
    public static readonly RareCounter Violations = new(Meter, "doorway.violations", "{violation}", "Properties found violated.");
    public static readonly UpDownCounter<long> Runs = Meter.CreateUpDownCounter<long>(
        "doorway.runs.active",
        "{run}",
        "Instances of runs that are being judged."
    );
    public static readonly Histogram<double> Wait = Meter.CreateHistogram(
        "doorway.wait.duration",
        "s",
        "From the start of a doorway to the critical section, or from a call to its return.",
        advice: Buckets
    );
    public static readonly Histogram<double> Lag = Meter.CreateHistogram(
        "doorway.monitor.lag",
        "s",
        "From a step to its judgement.",
        advice: Buckets
    );
    public static readonly RareCounter Crashes = new(
        Meter,
        "doorway.crashes",
        "{process}",
        "Processes that were stopped, or died with their silos."
    );
    public static readonly RareCounter LostRegisters = new(
        Meter,
        "doorway.lost_registers",
        "{register}",
        "Registers whose values were lost while they mattered."
    );
    public static readonly RareCounter Faults = new(Meter, "doorway.injected_faults", "{fault}", "Faults injected into runs.");
    public static readonly RareCounter Verdicts = new(Meter, "doorway.verdicts", "{run}", "Runs and experiment cells that have ended.");
    public static readonly Counter<long> Progress = Meter.CreateCounter<long>(
        "doorway.progress",
        "{step}",
        "Operations or, where a protocol has none, steps that do more than wait."
    );
    public static readonly LastTime LastViolation = new(Meter, "doorway.violation.time", "When a property was last found violated.");
    public static readonly LastTime LastFault = new(Meter, "doorway.fault.time", "When a fault was last injected.");

    public static KeyValuePair<string, object?> ProtocolTag(string protocol) => new("doorway.protocol", protocol);

    public static KeyValuePair<string, object?> PropertyTag(string property) => new("doorway.property", property);

    /// <summary>A count of 0 only starts the series.</summary>
    public static void CountViolations(long count, string protocol, string property)
    {
        Violations.Add(count, ProtocolTag(protocol), PropertyTag(property));
        if (count > 0)
            LastViolation.Set(DateTimeOffset.UtcNow, ProtocolTag(protocol), PropertyTag(property));
    }
}
