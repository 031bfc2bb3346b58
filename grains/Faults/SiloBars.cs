namespace Doorway.Grains;

/// <summary>Which of a run's silos refuse to be killed or paused, and why. In a shared cluster each decides that for itself.</summary>
internal sealed class SiloBars
{
    private readonly Dictionary<(InjectionKind Kind, SiloInfo Silo), string> bars = [];

    /// <summary>The silos are asked only if the run has such faults, or if a page could add some.</summary>
    public static async Task<SiloBars> Ask(IClusterControl? cluster, RunPlan plan)
    {
        SiloBars asked = new();
        if (cluster is null || !plan.Options.IsWatched && !plan.Options.Injections.Any(fault => fault.NeedsOwnProcesses))
            return asked;
        foreach (var kind in new[] { InjectionKind.KillSilo, InjectionKind.PauseSilo })
        foreach (var silo in plan.Silos)
            if (await cluster.BarTo(kind, silo) is { } bar)
                asked.bars[(kind, silo)] = bar;
        return asked;
    }

    public bool Allow(InjectionKind kind, SiloInfo silo) => !bars.ContainsKey((kind, silo));

    /// <summary>Why a fault could not be injected, or null. One that may choose needs one silo, and an aimed one each that it may find its process on.</summary>
    public string? To(Injection fault, RunLayout layout)
    {
        var silos =
            fault.Aim is not null
                ? Enumerable.Range(0, layout.Declaration.Processes).Where(p => (fault.Target ?? p) == p).Select(layout.HomeOfProcess)
            : fault.Target is { } target && fault.NeedsOwnProcesses ? [layout.Plan.Silos[target]]
            : layout.Plan.Silos;
        var each = silos.Select(silo => bars.GetValueOrDefault((fault.Kind, silo))).ToList();
        return fault.Aim is null && each.Contains(null) ? null : each.Find(bar => bar is not null);
    }
}
