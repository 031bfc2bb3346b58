namespace Doorway.Grains;

/// <summary>A fault, with the silo or the process that it strikes.</summary>
internal sealed record PlacedFault(Injection Injection, SiloInfo? Silo = null, int? Process = null);

/// <summary>
/// Draws faults without end. It replaces the silos that it fells, lets the cluster mend before it strikes again, and leaves enough
/// processes for a verdict.
/// </summary>
internal sealed class RandomFaults(RunPlan plan, Declaration declaration, IClusterControl? cluster, TimeSpan until)
{
    private const double ShortestCalm = 1;
    private const double LongestCalm = 4;

    /// <summary>After this long, a silo that has not joined is not going to.</summary>
    private static readonly TimeSpan LongestMending = TimeSpan.FromSeconds(20);

    private readonly Rng rng = new(Rng.Derive(plan.Options.Seed, -2));

    /// <summary>A silo is felled only where it can be replaced.</summary>
    private readonly InjectionKind[] kinds = Array.FindAll(Enum.GetValues<InjectionKind>(), kind =>
        kind < InjectionKind.Random
        && (
            !new Injection(kind, default).ChangesSilos
            || cluster is not null && (cluster.BarTo(kind) ?? cluster.BarTo(InjectionKind.AddSilo)) is null
        )
    );
    private TimeSpan next;
    private (SiloInfo? Felled, int Silos) awaited;

    public bool GoOnAt(TimeSpan now) => now < until;

    public IEnumerable<PlacedFault> Advance(TimeSpan now, List<ProcessLocations> each)
    {
        if (now < next || now >= until || each.Count == 0)
            return [];
        var silos = each[0].Silos;
        var isMended =
            !silos.Contains(awaited.Felled)
            && silos.Length >= awaited.Silos
            && !(plan.Options.Restart && each.Exists(one => one.Homes.Contains(null)));
        if (silos.Length == 0 || !isMended && now < next + LongestMending)
            return [];
        var kind = silos.Length < awaited.Silos ? InjectionKind.AddSilo : kinds[rng.Below(kinds.Length)];
        var silo = silos[rng.Below(silos.Length)];
        var process = rng.Below(declaration.Processes);
        var length = TimeSpan.FromMilliseconds(200 + 100 * rng.Below(19));
        PlacedFault grow = new(new(InjectionKind.AddSilo, now));
        List<PlacedFault> faults = kind switch
        {
            InjectionKind.AddSilo => silos.Length <= plan.Silos.Length ? [grow] : [],
            InjectionKind.StopProcess => each[0].Homes[process] is not null && Spares(each, (p, _) => p == process)
                ? [new(new(kind, now), Process: process)]
                : [],
            InjectionKind.KillSilo or InjectionKind.PauseSilo => silos.Length > 1 && Spares(each, (_, home) => home == silo)
                ? [new(new(kind, now), silo), .. silos.Length <= plan.Silos.Length ? new[] { grow } : []]
                : [],
            InjectionKind.Partition => [new(new(kind, now, For: length), silo)],
            _ => [new(new(kind, now, For: length, Rate: (1 + rng.Below(30)) / 100.0))],
        };
        if (faults.Count == 0)
            return [];
        var felled = faults[0].Injection.NeedsOwnProcesses ? silo : null;
        awaited = (felled, silos.Length + faults.Count(fault => fault == grow) - (felled is null ? 0 : 1));
        next =
            now + (faults[0].Injection.For ?? default) + TimeSpan.FromSeconds(ShortestCalm + (LongestCalm - ShortestCalm) * rng.Fraction());
        return faults;
    }

    // A lock shows nothing without two processes.
    private bool Spares(List<ProcessLocations> each, Func<int, SiloInfo, bool> strikes) =>
        plan.Options.Restart
        || each.TrueForAll(one =>
            one.Homes.Where((home, p) => home is not null && !strikes(p, home)).Count() >= (declaration.IsLock ? 2 : 1)
        );
}
