using System.Collections.Concurrent;

namespace Doorway.Grains;

/// <summary>Injects each fault when its time has come, and keeps the record.</summary>
internal sealed class Injector(IReadOnlyList<RunLayout> runs, IClusterControl? cluster, ConcurrentQueue<Injection> more)
{
    private readonly RunPlan plan = runs[0].Plan;
    private readonly Queue<Injection> planned = new(
        runs[0].Plan.Options.Injections.OrderBy(injection => (injection.At, !IsDueBeforeStart(injection)))
    );
    private readonly Rng rng = new(Rng.Derive(runs[0].Plan.Options.Seed, -1));
    private readonly HashSet<SiloInfo> felled = [];
    private RandomFaults? randomFaults;

    public List<Incident> Incidents { get; } = [];

    /// <summary>The faults whose time has not come.</summary>
    public Injection[] Outstanding => [.. planned];

    public void BeforeStart()
    {
        while (planned.TryPeek(out var due) && IsDueBeforeStart(due))
            Begin(planned.Dequeue(), TimeSpan.Zero);
    }

    public void Advance(TimeSpan elapsed, IEnumerable<InstanceProgress> latest)
    {
        while (planned.TryPeek(out var due) && due.At <= elapsed)
            Begin(planned.Dequeue(), elapsed);
        while (more.TryDequeue(out var asked))
            Begin(asked, elapsed);
        foreach (
            var fault in randomFaults?.Advance(elapsed, [.. latest.Select(progress => progress.Locations).OfType<ProcessLocations>()]) ?? []
        )
            Inject(fault, elapsed);
    }

    // A silo that fell now would fail the start of the run, where a crash of its processes is meant.
    private static bool IsDueBeforeStart(Injection injection) => injection.At == TimeSpan.Zero && !injection.NeedsOwnProcesses;

    private void Begin(Injection injection, TimeSpan now)
    {
        if (injection.Kind == InjectionKind.Random)
        {
            randomFaults = new(plan, runs[0].Declaration, cluster, now + injection.Length);
            return;
        }

        var process =
            injection.Kind == InjectionKind.StopProcess ? injection.Target ?? rng.Below(runs[0].Declaration.Processes) : (int?)null;
        var silo =
            process is not null || injection.Kind == InjectionKind.AddSilo ? null
            : injection.Target is { } target ? plan.Silos[target]
            : injection.DisturbsMessages ? null
            : AnySilo();
        Inject(new(injection, silo, process), now);
    }

    private void Inject(AimedFault fault, TimeSpan now)
    {
        var (injection, silo, process) = fault;
        var lasting =
            injection.For is not null || injection.Kind is InjectionKind.PauseSilo or InjectionKind.Partition
                ? $" for {Durations.Format(injection.Length)}"
                : "";
        var whose = silo is null ? "all" : $"{silo.Name}'s";
        var message = injection.Kind switch
        {
            InjectionKind.KillSilo => $"killed {silo!.Name}",
            InjectionKind.PauseSilo => $"paused {silo!.Name}",
            InjectionKind.AddSilo => "started another silo",
            InjectionKind.Partition => $"cut {silo!.Name}'s register messages off from the other silos",
            InjectionKind.StopProcess => $"told process {process} to stop",
            _ => $"began to {injection.Kind.Name()} {injection.Rate * 100:0.###}% of {whose} register messages",
        };
        Incidents.Add(
            new(Math.Round(now.TotalSeconds, 2), injection.Kind.Name(), message + lasting) { Silo = silo?.Name, Process = process }
        );
        if (injection.NeedsOwnProcesses)
            felled.Add(silo!);

        // Not awaited: a call to a silo that was just paused must not hold up the next fault.
        var disturbance = new Disturbance(injection.Kind, silo?.Id, injection.Length, injection.Rate);
        if (injection.ChangesSilos)
            cluster!.Inflict(injection, silo?.Name).Ignore();
        else
            Task.WhenAll(runs.Select(run => run.Monitor.Disturb(disturbance, process))).Ignore();
    }

    // One that has a process and no monitor, and is still up, as far as there is one.
    private SiloInfo AnySilo()
    {
        var monitors = runs.Select(run => HomePlacement.HomeOf(run.Plan.Id)).ToHashSet();
        var best = plan
            .Silos.Take(runs[0].Declaration.Processes)
            .GroupBy(silo => (felled.Contains(silo), monitors.Contains(silo.Id)))
            .MinBy(group => group.Key)!
            .ToList();
        return best[rng.Below(best.Count)];
    }
}
