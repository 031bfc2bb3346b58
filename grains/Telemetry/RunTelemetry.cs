using Microsoft.Extensions.Logging;
using static Doorway.Grains.Instruments;

namespace Doorway.Grains;

/// <summary>What a run measures, for OpenTelemetry and for its report.</summary>
internal sealed partial class RunTelemetry
{
    /// <summary>The name of both the meter and the activity source.</summary>
    public const string Source = "Doorway";

    private readonly KeyValuePair<string, object?> tag;
    private readonly (string Id, string Protocol) run;
    private readonly ILogger log;
    private long operations;
    private long progress;
    private long accesses;
    private long overlaps;
    private int incidentsTold;
    private bool hasEnded;

    public RunTelemetry(string id, IProtocolDefinition protocol, int processes, IEnumerable<string> properties, ILogger log)
    {
        tag = ProtocolTag(protocol.Name);
        run = (id, protocol.Name);
        this.log = log;
        Spans = OperationSpans.IsWanted ? new(processes, protocol.IsLock, [tag, new("doorway.run.id", id)]) : null;
        Runs.Add(1, tag);
        Crashes.Add(0, tag);
        LostRegisters.Add(0, tag);
        foreach (var property in properties)
            CountViolations(0, protocol.Name, property);
    }

    public OperationSpans? Spans { get; }

    public TimeSpan LatestLag { get; private set; }

    public Distribution Waits { get; } = new();

    public Distribution Lags { get; } = new();

    public void Received(StepBatch batch)
    {
        foreach (var ticks in batch.Waits)
            Waited(new(ticks));
    }

    public void Waited(TimeSpan time)
    {
        Waits.Add(time);
        Wait.Record(time.TotalSeconds, tag);
    }

    /// <summary>For a run that has no tally, and counts its operations one by one.</summary>
    public void Completed()
    {
        operations++;
        Instruments.Operations.Add(1, tag);
        Progress.Add(1, tag);
    }

    public void Befell(Incident incident)
    {
        LogIncident(run.Id, run.Protocol, PlainText.Of(incident.Message));
        (
            incident.Kind == IncidentKinds.Crash ? Crashes
            : incident.Kind == IncidentKinds.LostRegister ? LostRegisters
            : null
        )?.Add(1, tag);
    }

    public void Lagged(TimeSpan lag)
    {
        Lags.Add(LatestLag = lag);
        Lag.Record(lag.TotalSeconds, tag);
    }

    public void Judged(Tally tally, List<Incident> incidents)
    {
        while (incidentsTold < incidents.Count)
            Befell(incidents[incidentsTold++]);
        Instruments.Operations.Add(tally.Operations - operations, tag);
        Accesses.Add(tally.Accesses - accesses, tag);
        Overlaps.Add(tally.OverlappingReads - overlaps, tag);
        Progress.Add(tally.Progress - progress, tag);
        progress = tally.Progress;
        operations = tally.Operations;
        accesses = tally.Accesses;
        overlaps = tally.OverlappingReads;
    }

    public void Ended(Report? report, List<Finding> violations)
    {
        if (Interlocked.Exchange(ref hasEnded, true))
            return;
        Runs.Add(-1, tag);
        foreach (var finding in violations)
        {
            CountViolations(1, run.Protocol, finding.Property);
            using var span = Spans?.Violation(finding);
            LogViolation(run.Id, run.Protocol, finding.Property, PlainText.Of(finding.Message));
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
