using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>
/// Makes spans of some operations after the fact, from their stamps, so that tracing adds nothing to the protocol's path.
/// </summary>
internal sealed class OperationSpans(int processes, bool isLock, KeyValuePair<string, object?>[] tags)
{
    /// <summary>At most one operation of a run is offered to the sampler in this time.</summary>
    private const long NanosecondsBetweenSamples = 500_000_000;

    private static readonly ActivitySource Source = new(RunTelemetry.Source);

    /// <summary>Each process's latest operation, finished or not.</summary>
    private readonly Marks[] latest = new Marks[processes];
    private long now;
    private long nextSample;

    public static bool IsWanted => Source.HasListeners();

    public void Observe(ReadOnlySpan<Event> step, long stamp, Declaration declaration)
    {
        now = stamp;
        foreach (ref readonly var e in step)
        {
            if (e.BeginsOperation)
                Begin(e.Process, isLock ? null : declaration.OperationsById[e.Operation].Name, stamp);
            else if (e.Kind == EventKind.EndDoorway)
                EndDoorway(e.Process, stamp);
            else if (e.Kind == EventKind.Enter)
                Enter(e.Process, stamp);
            else if (e.Withdraws || e.Kind == EventKind.Return)
                End(e.Process, stamp);
        }
    }

    public void Begin(int process, string? operation, long stamp) => latest[process] = new() { Begin = now = stamp, Operation = operation };

    public void EndDoorway(int process, long stamp) => latest[process].Through = now = stamp;

    public void Enter(int process, long stamp) => latest[process].Enter = now = stamp;

    public void End(int process, long stamp)
    {
        ref var marks = ref latest[process];
        if (marks is not { Begin: > 0, End: 0 })
            return;
        marks.End = now = stamp;
        if (stamp < nextSample)
            return;
        nextSample = stamp + NanosecondsBetweenSamples;
        marks.Context = Emit(process, marks);
    }

    /// <summary>A span that links to the latest operation of each process involved. Those get spans now, if they have none.</summary>
    public Activity? Violation(Finding finding)
    {
        var links = finding
            .Processes.ToArray()
            .Where(p => latest[p].Begin > 0)
            .Select(p => latest[p].Context ??= Emit(p, latest[p]))
            .OfType<ActivityContext>()
            .Select(context => new ActivityLink(context))
            .ToList();
        return Start("doorway.violation", default, now, links)
            ?.SetTag("doorway.property", finding.Property)
            .SetStatus(ActivityStatusCode.Error, PlainText.Of(finding.Message));
    }

    private static DateTime TimeOf(long stamp) => DateTime.UnixEpoch.AddTicks(stamp / TimeSpan.NanosecondsPerTick);

    private ActivityContext? Emit(int process, Marks marks)
    {
        var end = marks.End > 0 ? marks.End : now;
        using var span = Start("doorway.operation", default, marks.Begin);
        span?.SetTag("doorway.process", process)
            .SetTag("doorway.operation.name", isLock ? "entry" : marks.Operation)
            .SetEndTime(TimeOf(end));
        if (span is null || !isLock)
            return span?.Context;
        Section("doorway.doorway", marks.Begin, marks.Through);
        Section("doorway.waiting", marks.Through, marks.Enter);
        Section("doorway.critical_section", marks.Enter, end);
        return span.Context;

        void Section(string name, long from, long to)
        {
            if (from > 0)
                Start(name, span.Context, from)?.SetEndTime(TimeOf(to > 0 ? to : end)).Dispose();
        }
    }

    private Activity? Start(string name, ActivityContext parent, long stamp, List<ActivityLink>? links = null)
    {
        // Whatever call the monitor is serving is no parent of these.
        Activity.Current = null;
        return Source.StartActivity(name, ActivityKind.Internal, parent, tags, links, TimeOf(stamp));
    }

    private struct Marks
    {
        public long Begin;
        public long Through;
        public long Enter;
        public long End;
        public string? Operation;
        public ActivityContext? Context;
    }
}
