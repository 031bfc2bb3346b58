using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>
/// Tells a run that the cluster has spoilt from one that is inconclusive by its protocol or its injected faults. Only the first is
/// worth repeating.
/// </summary>
internal sealed class ClusterBlame(RunPlan plan)
{
    private readonly Stopwatch sinceMergeMoved = Stopwatch.StartNew();
    private long watermark;
    private bool? wasHeldAtStall;

    /// <summary>Whether progress has stopped because a process gets no answer from the cluster, though no fault was injected to that end.</summary>
    public bool HasCausedStall =>
        wasHeldAtStall == true
        && plan.Options.Injections.All(injection =>
            injection.StrikesProcess || injection.Kind is InjectionKind.AddSilo or InjectionKind.SkewClock
        );

    /// <summary>A process that waits for a value goes on reporting. One that waits for the cluster's answer holds the merge back.</summary>
    public void Observe(StreamMerger merger, Deadline deadline)
    {
        if (deadline.Stall is not null)
            wasHeldAtStall ??= sinceMergeMoved.Elapsed > plan.Options.Patience / 2;
        if (merger.LowestWatermark == watermark)
            return;
        watermark = merger.LowestWatermark;
        sinceMergeMoved.Restart();
    }

    /// <summary>Whether the cluster is why an instance that has ended is inconclusive.</summary>
    public bool IsAtFault(StreamMerger merger, CrashLog crashes)
    {
        var injections = plan.Options.Injections;
        var hasRandomFaults = injections.Any(injection => injection.Kind == InjectionKind.Random);
        if (injections.Any(injection => injection.NeedsOwnProcesses) || hasRandomFaults && plan.HasMonitorInTool())
            return false;
        var hasLostSomething = !crashes.Felled.IsEmpty || crashes.Incidents.Exists(incident => incident.Kind == IncidentKinds.LostRegister);
        return hasLostSomething || !merger.IsDrained || HasCausedStall;
    }
}
