using System.Collections.Concurrent;

namespace Doorway.Grains;

/// <summary>Injects each fault when its time has come, or the process that it is aimed at, and keeps the record.</summary>
internal sealed class Injector(IReadOnlyList<RunLayout> runs, IClusterControl? cluster, ConcurrentQueue<Injection> more)
{
    private readonly RunPlan plan = runs[0].Plan;
    private readonly Queue<Injection> planned = new(
        runs[0]
            .Plan.Options.Injections.Where(injection => injection.Aim is null)
            .OrderBy(injection => (injection.At, !IsDueBeforeStart(injection)))
    );
    private readonly Rng rng = new(Rng.Derive(runs[0].Plan.Options.Seed, -1));
    private readonly HashSet<SiloInfo> felled = [];

    /// <summary>By an aimed fault and a process, the last arrival that was struck.</summary>
    private readonly Dictionary<(int Fault, int Process), Arrival> struck = [];
    private RandomFaults? randomFaults;

    public List<Incident> Incidents { get; } = [];

    /// <summary>The faults whose time has not come.</summary>
    public Injection[] Outstanding => [.. planned];

    /// <summary>Why the run has not shown what was asked of it, if an aimed fault has never fired.</summary>
    public string? Unfired =>
        plan
            .Options.Injections.Where((injection, number) => injection.Aim is not null && !struck.Keys.Any(key => key.Fault == number))
            .FirstOrDefault()
            is { } missed
            ? $"{missed} never fired, as {(missed.Target is { } process ? $"process {process} was not" : "no process was")} {missed.Aim!.In(runs[0].Declaration).Words}{(missed.Aim.Visit > 1 ? " that often" : "")}"
            : null;

    public void BeforeStart()
    {
        while (planned.TryPeek(out var due) && IsDueBeforeStart(due))
            Begin(planned.Dequeue(), TimeSpan.Zero);
    }

    public void Advance(TimeSpan elapsed, IEnumerable<InstanceProgress> latest)
    {
        while (planned.TryPeek(out var due) && due.At <= elapsed)
            Begin(planned.Dequeue(), elapsed);
        foreach (var held in latest.SelectMany(progress => progress.Held ?? []))
            Strike(held, elapsed);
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

        var process = injection.StrikesProcess ? injection.Target ?? rng.Below(runs[0].Declaration.Processes) : (int?)null;
        var silo =
            process is not null || injection.Kind == InjectionKind.AddSilo ? null
            : injection.Target is { } target ? plan.Silos[target]
            : injection.DisturbsMessages ? null
            : AnySilo();
        Inject(new(injection, silo, process), now);
    }

    // A process is reported as held until the monitor has heard that it may go on, so the same arrival can come several times.
    private void Strike(HeldProcess held, TimeSpan now)
    {
        var (arrival, injection) = (held.Arrival, plan.Options.Injections[held.Arrival.Fault]);
        if (struck.GetValueOrDefault((arrival.Fault, arrival.Process)) == arrival)
            return;
        struck[(arrival.Fault, arrival.Process)] = arrival;
        var fault = new PlacedFault(injection, injection.StrikesProcess ? null : held.Silo, arrival.Process);
        Note(fault, now, $", while process {arrival.Process} was {injection.Aim!.In(runs[0].Declaration).Words}");

        // A process that is itself to stop or to pause learns that from its release.
        var inflicted = injection.StrikesProcess ? Task.CompletedTask : Inflict(fault with { Process = null });
        Release(arrival, after: injection.NeedsOwnProcesses ? Task.CompletedTask : inflicted).Ignore();
        inflicted.Ignore();
    }

    private async Task Release(Arrival arrival, Task after)
    {
        await Retry.Quietly([after], Retry.Patience);
        await Retry.Until(() => runs[0].Monitor.Release(arrival));
    }

    // Not awaited: a call to a silo that was just paused must not hold up the next fault.
    private void Inject(PlacedFault fault, TimeSpan now)
    {
        Note(fault, now, "");
        Inflict(fault).Ignore();
    }

    /// <summary>A silo has been sent its signal by the time that this returns. The task of a pause ends with the pause.</summary>
    private Task Inflict(PlacedFault fault)
    {
        var (injection, silo, process) = fault;
        if (injection.NeedsOwnProcesses)
            felled.Add(silo!);
        var disturbance = new Disturbance(injection.Kind, silo?.Id, injection.Length, injection.Rate, injection.Skew ?? TimeSpan.Zero);
        return injection.ChangesSilos
            ? cluster!.Inflict(injection, silo?.Name)
            : Task.WhenAll(runs.Select(run => run.Monitor.Disturb(disturbance, process)));
    }

    private void Note(PlacedFault fault, TimeSpan now, string occasion)
    {
        var (injection, silo, process) = fault;
        var lasting = injection.Length < RunOptions.GrainLifetime ? $" for {Durations.Format(injection.Length)}" : "";
        var whose = silo is null ? "all" : $"{silo.Name}'s";
        var message = injection.Kind switch
        {
            InjectionKind.KillSilo => $"killed {silo!.Name}",
            InjectionKind.PauseSilo => $"paused {silo!.Name}",
            InjectionKind.AddSilo => "started another silo",
            InjectionKind.Partition => $"cut {silo!.Name}'s register messages off from the other silos",
            InjectionKind.StopProcess => $"told process {process} to stop",
            InjectionKind.PauseProcess => $"told process {process} to pause",
            InjectionKind.SkewClock =>
                $"set the clocks of {whose} processes {Durations.Format(injection.Skew!.Value.Duration())} {(injection.Skew > TimeSpan.Zero ? "ahead" : "back")}",
            _ => $"began to {injection.Kind.Name()} {injection.Rate * 100:0.###}% of {whose} register messages",
        };
        Incidents.Add(
            new(Math.Round(now.TotalSeconds, 2), injection.Kind.Name(), message + lasting + occasion)
            {
                Silo = silo?.Name,
                Process = process,
            }
        );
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
