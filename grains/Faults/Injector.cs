namespace Doorway.Grains;

/// <summary>Injects each fault when its time has come, or the process that it is aimed at. <paramref name="more"/> are asked for meanwhile.</summary>
internal sealed class Injector(IReadOnlyList<RunLayout> runs, IClusterControl? cluster, SiloBars bars, AskedFaults more)
{
    private const string NothingToSpare = "the run could spare nothing for it to strike";

    private readonly RunPlan plan = runs[0].Plan;
    private readonly Queue<Injection> planned = new(
        runs[0]
            .Plan.Options.Injections.Where(injection => injection.Aim is null)
            .OrderBy(injection => (injection.At, !IsDueBeforeStart(injection)))
    );

    /// <summary>By their numbers: the planned faults, and then those that have been aimed during the run.</summary>
    private readonly List<Injection> numbered = [.. runs[0].Plan.Options.Injections];

    /// <summary>Faults that are asked for during the run draw apart, so that the planned ones strike the same targets when the run is repeated.</summary>
    private readonly (Rng Planned, Rng Asked) draws = (
        new(Rng.Derive(runs[0].Plan.Options.Seed, -1)),
        new(Rng.Derive(runs[0].Plan.Options.Seed, -3))
    );
    private readonly FaultRecord record = new();
    private readonly HashSet<SiloInfo> felled = [];
    private readonly HashSet<SiloInfo> killed = [];

    /// <summary>By an aimed fault and a process, the last arrival that was struck.</summary>
    private readonly Dictionary<(int Fault, int Process), Arrival> struck = [];
    private List<ProcessLocations> locations = [];
    private RandomFaults? randomFaults;
    private Injection? askedAtRandom;

    /// <summary>A planned <c>random</c> that has yet to strike.</summary>
    private Injection? plannedAtRandom;
    private bool hasToldOfPlanned;
    private TimeSpan now;

    public List<Incident> Incidents => record.Incidents;

    /// <summary>The faults that were asked for during the run and have happened, as a command line would bring them about again.</summary>
    public List<Injection> Added { get; } = [];

    /// <summary>Those that were asked for during the run, and have yet to find something to strike.</summary>
    public List<Injection> Waiting { get; } = [];

    /// <summary>The faults whose time has not come.</summary>
    public Injection[] Outstanding => [.. planned];

    /// <summary>Why the run has not shown what was asked of it, if a planned fault has never fired.</summary>
    public string? Unfired =>
        plan.AimedFaults().Where(each => !struck.Keys.Any(key => key.Fault == each.Number)).Select(each => each.Fault).FirstOrDefault()
            is { } missed
            ? $"{missed} never fired, as {NobodyCame(missed)}"
            : record.Doubt;

    /// <summary>Ends once the faults of the very start are in force, as a short protocol could otherwise be over before them.</summary>
    public Task BeforeStart()
    {
        while (planned.TryPeek(out var due) && IsDueBeforeStart(due))
            BeginPlanned(planned.Dequeue());
        return record.AwaitAnswers();
    }

    public void Advance(TimeSpan elapsed, List<InstanceProgress> latest)
    {
        (now, locations) = (elapsed, [.. latest.Select(progress => progress.Locations).OfType<ProcessLocations>()]);
        while (planned.TryPeek(out var due) && due.At <= elapsed)
            BeginPlanned(planned.Dequeue());
        foreach (var held in latest.SelectMany(progress => progress.Held ?? []))
            Strike(held);
        while (more.TryTake(out var asked))
            BeginAsked(asked);
        var occasion = askedAtRandom;
        foreach (var fault in randomFaults?.Advance(elapsed, locations) ?? [])
            Inject(fault, isPlanned: false, miss =>
            {
                plannedAtRandom = miss is null ? null : plannedAtRandom;
                if (miss is null && occasion is not null && Waiting.Remove(occasion))
                    Added.Add(occasion);
            });
        record.Collect();
        if (hasToldOfPlanned || planned.Count > 0 || plannedAtRandom is not null || record.AwaitsPlanned)
            return;
        hasToldOfPlanned = true;
        if (plan.HasTimedFaults())
            Retry.Until(runs[0].Monitor.LetEnd).Ignore();
    }

    /// <summary>Completes the record, once the run is over. One that <paramref name="hasRunItsCourse"/> owes all its planned faults.</summary>
    public async Task Close(bool hasRunItsCourse)
    {
        await record.Close();
        if (hasRunItsCourse && plannedAtRandom is not null)
            record.Miss(plannedAtRandom, now, NothingToSpare, isOwed: true);
        while (hasRunItsCourse && planned.TryDequeue(out var late))
            record.Miss(late, now, "the run ended before its time", isOwed: true);
        foreach (var fault in Waiting)
            record.Miss(fault, now, fault.Aim is null ? NothingToSpare : NobodyCame(fault), isOwed: false);
        Waiting.Clear();
    }

    // A silo that fell now would fail the start of the run, where a crash of its processes is meant.
    private static bool IsDueBeforeStart(Injection injection) => injection.At == TimeSpan.Zero && !injection.NeedsOwnProcesses;

    private string NobodyCame(Injection fault) =>
        $"{(fault.Target is { } process ? $"process {process} was not" : "no process was")} {fault.Aim!.In(runs[0].Declaration).Words}{fault.Aim.Shortfall()}";

    private void BeginPlanned(Injection injection)
    {
        if (injection.Kind == InjectionKind.Random)
            (randomFaults, askedAtRandom, plannedAtRandom) = (
                new(plan, runs[0].Declaration, cluster, now + injection.Length),
                null,
                injection
            );
        else
            Inject(Place(injection, draws.Planned, isAsked: false), isPlanned: true, onOutcome: null);
    }

    private void BeginAsked(AskedFault asked)
    {
        var injection = asked.Injection.MovedTo(now);
        var refusal =
            now >= plan.Options.Duration ? "the run's time is up"
            : injection.Kind == InjectionKind.Random && randomFaults?.GoOnAt(now) == true ? "random faults are going on already"
            : bars.To(injection, runs[0]);
        if (refusal is not null)
            asked.Answer.SetResult(refusal);
        else if (injection.Aim is not null || injection.Kind == InjectionKind.Random)
        {
            LieInWait(injection);
            asked.Answer.SetResult(null);
        }
        else
        {
            var fault = Place(injection, draws.Asked, isAsked: true);
            var target = fault.Process ?? (fault.Silo is null ? null : Array.IndexOf(plan.Silos, fault.Silo));
            Inject(fault, isPlanned: false, miss =>
            {
                if (miss is null)
                    Added.Add(injection with { Target = target });
                asked.Answer.SetResult(miss);
            });
        }
    }

    private void LieInWait(Injection injection)
    {
        Waiting.Add(injection);
        if (injection.Aim is null)
        {
            (randomFaults, askedAtRandom) = (new(plan, runs[0].Declaration, cluster, now + injection.Length), injection);
            return;
        }

        var number = numbered.Count;
        numbered.Add(injection);
        Retry.Until(() => runs[0].Monitor.Arm(number, injection)).Ignore();
    }

    private PlacedFault Place(Injection injection, Rng rng, bool isAsked)
    {
        if (injection.StrikesProcess)
            return new(
                injection,
                Process: injection.Target ?? (isAsked ? AnyLivingProcess(rng) : rng.Below(runs[0].Declaration.Processes))
            );
        var silo =
            injection.Kind == InjectionKind.AddSilo ? null
            : injection.Target is { } target ? plan.Silos[target]
            : injection.DisturbsMessages ? null
            : AnySilo(injection.Kind, rng);
        return new(injection, silo);
    }

    // A process is reported as held until the monitor has heard that it may go on, so the same arrival can come several times.
    private void Strike(HeldProcess held)
    {
        var (arrival, injection) = (held.Arrival, numbered[held.Arrival.Fault]);
        if (struck.GetValueOrDefault((arrival.Fault, arrival.Process)) == arrival)
            return;
        struck[(arrival.Fault, arrival.Process)] = arrival;
        var fault = new PlacedFault(injection, injection.StrikesProcess ? null : held.Silo, arrival.Process);

        // A process that is itself to stop or to pause learns that from its release.
        var inflicted = injection.StrikesProcess ? Release(arrival, after: Task.CompletedTask) : Inflict(fault with { Process = null });
        if (!injection.StrikesProcess)
            Release(arrival, after: inflicted).Ignore();
        var wasAsked = arrival.Fault >= plan.Options.Injections.Count && Waiting.Remove(injection);
        var occasion = $", while process {arrival.Process} was {injection.Aim!.In(runs[0].Declaration).Words}";
        Record(fault, occasion, inflicted, isPlanned: !wasAsked, miss =>
        {
            if (miss is null && wasAsked)
                Added.Add(injection with { Target = arrival.Process });
        });
    }

    private async Task<Infliction> Release(Arrival arrival, Task after)
    {
        await Retry.Quietly([after], Retry.Patience);
        await Retry.Until(() => runs[0].Monitor.Release(arrival));
        return new();
    }

    // Not awaited: a call to a silo that was just paused must not hold up the next fault.
    private void Inject(PlacedFault fault, bool isPlanned, Action<string?>? onOutcome) =>
        Record(fault, occasion: "", Inflict(fault), isPlanned, onOutcome);

    private void Record(PlacedFault fault, string occasion, Task<Infliction> outcome, bool isPlanned, Action<string?>? onOutcome)
    {
        record.Add(fault, now, occasion, outcome, isPlanned, onOutcome);
        runs[0].Monitor.Bookmark(now.TotalSeconds).Ignore();
    }

    private async Task<Infliction> Inflict(PlacedFault fault)
    {
        var (injection, silo, process) = fault;
        if (silo is not null && IsDown(silo))
            return Infliction.Moot($"{silo.Name} was down already");
        if (process is { } id && locations is [_, ..] && locations.TrueForAll(each => IsDown(each.Homes[id])))
            return Infliction.Moot($"process {id} was down already");
        if (silo is not null && !injection.ChangesSilos && !MayHaveGrains(silo))
            return new($"{silo.Name} has neither a process nor a register");
        if (injection.NeedsOwnProcesses)
            felled.Add(silo!);
        if (injection.Kind == InjectionKind.KillSilo && bars.Allow(injection.Kind, silo!))
            killed.Add(silo!);
        if (injection.ChangesSilos)
            return await cluster!.Inflict(injection, silo);
        var disturbance = new Disturbance(injection.Kind, silo?.Id, injection.Length, injection.Rate, injection.Skew ?? TimeSpan.Zero);
        var calls = runs.Select(run => run.Monitor.Disturb(disturbance, process)).ToList();

        // The monitor of one instance may be lost, while the others go on.
        await Retry.Quietly(calls, Timeout.InfiniteTimeSpan);
        if (calls.Exists(call => call is { IsCompletedSuccessfully: true, Result: true }))
            return new();
        await Task.WhenAll(calls);
        return new(process is null ? "no process was there to suffer it" : $"process {process} had ended");
    }

    // Once a silo has gone, its grains may be on any other.
    private bool MayHaveGrains(SiloInfo silo) =>
        Array.Exists(plan.Silos, IsDown)
        || !plan.Silos.Contains(silo)
        || locations.Exists(each => each.Homes.Contains(silo))
        || runs.Any(run =>
            Enumerable.Range(0, run.Declaration.Processes).Any(p => run.HomeOfProcess(p) == silo)
            || run.Declaration.Registers.Any(register => run.HomeOfRegister(register.Id) == silo)
        );

    private bool IsDown(SiloInfo? silo) =>
        silo is null || killed.Contains(silo) || locations is [var first, ..] && !first.Silos.Contains(silo);

    private int AnyLivingProcess(Rng rng)
    {
        var all = Enumerable.Range(0, runs[0].Declaration.Processes);
        var best = all.GroupBy(process => locations is [var first, ..] && IsDown(first.Homes[process])).MinBy(group => group.Key)!.ToList();
        return best[rng.Below(best.Count)];
    }

    // One that allows it, is still up, and has a process and no monitor, as far as there is one.
    private SiloInfo AnySilo(InjectionKind kind, Rng rng)
    {
        var monitors = runs.Select(run => HomePlacement.HomeOf(run.Plan.Id)).ToHashSet();
        var best = plan
            .Silos.Index()
            .GroupBy(
                each =>
                    (
                        !bars.Allow(kind, each.Item),
                        each.Index >= runs[0].Declaration.Processes,
                        felled.Contains(each.Item) || IsDown(each.Item),
                        monitors.Contains(each.Item.Id)
                    ),
                each => each.Item
            )
            .MinBy(group => group.Key)!
            .ToList();
        return best[rng.Below(best.Count)];
    }
}
