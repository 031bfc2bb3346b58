using System.Diagnostics;
using Orleans.Concurrency;
using Orleans.Placement;

namespace Doorway.Grains;

[Reentrant, HomePlacement, Immovable, GrainType("doorway.process")]
internal sealed class ProcessGrain(ProtocolCatalog catalog, SiloClock wall, ISiloStatusOracle silo) : Grain, IProcessGrain
{
    /// <summary>Long pauses are taken in pieces of this length, so that the process can be stopped.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMilliseconds(50);

    /// <summary>
    /// A process gives way after this many steps within its silo, which could otherwise keep a thread from all other work.
    /// </summary>
    private const int StepsBetweenYields = 16;

    private const int StepsBetweenFaults = 1000;

    /// <summary>A process that is told to stop does so inside an operation, or after this many steps if it never is in one.</summary>
    private const int StepsToStop = 100;

    private readonly HybridClock clock = new(wall);
    private RunPlan? plan;
    private Automaton process = null!;
    private Ticker ticker = null!;
    private RegisterLink registers = null!;
    private BlockLink blocks = null!;
    private MediumLink medium = null!;
    private MessageFaults messages = null!;
    private Outbox outbox = null!;
    private AimedPlaces places = null!;
    private Rng rng = null!;
    private Task running = Task.CompletedTask;
    private Task acting = Task.CompletedTask;
    private long localSteps;
    private bool logsAhead;
    private bool freed;
    private int? stepsLeft;
    private TimeSpan pauseDue;

    private bool MustStop => freed || outbox.ToldToStop;

    public Task Prepare(RunPlan plan, int id, Rebirth? rebirth)
    {
        var (life, after) = (rebirth?.Life ?? 0, rebirth?.After ?? 0);
        var declaration = plan.Instantiate(catalog);
        var here = silo.SiloAddress.GetConsistentHashCode();
        var layout = new RunLayout(GrainFactory, plan, declaration);
        this.plan = plan;
        process = rebirth is null ? plan.Start.Spawn(declaration, id) : Reborn(declaration, id, rebirth);
        ticker = new(process, clock);
        rng = new(Rng.Derive(plan.Options.Seed, id + life * ProcessSet.Capacity));
        clock.Observe(after);
        messages = new(here, new((long)rng.Next()));
        logsAhead = layout.LogsAhead;

        // A silo that is leaving takes its registers with it, so its processes fall silent first, as in a crash.
        outbox = new(id, life, layout.Monitor, clock, messages, plan.Options.Period, () => silo.CurrentStatus == SiloStatus.Active);
        registers = new(layout, clock, ticker, messages, outbox, here, life);
        blocks = new(registers, ticker, outbox, plan.Options.SilosCanDie);
        medium = MediumLinks.For(new(layout, process, life, after, here, clock, ticker, messages, outbox, () => MustStop), registers, rng);
        places = new(layout, process, life, outbox, () => freed);
        foreach (var (number, fault) in plan.AimedFaults())
            places.Watch(number, fault);
        DelayDeactivation(RunOptions.GrainLifetime);
        return Task.CompletedTask;
    }

    public Task Start(long epoch)
    {
        if (!IsPrepared())
            return Task.CompletedTask;
        var pacing = Pacings.For(plan!.Options, process.Declaration, rng, wall, () => outbox.IsOvertime);
        medium.Open(epoch, plan.Options.IsScripted ? null : pacing);
        running = Task.WhenAll(Live(plan.Options, pacing), outbox.Send());
        return Task.CompletedTask;
    }

    public Task<long?> Deliver(Envelope envelope) =>
        IsPrepared() ? ((SurroundingsLink)medium).Deliver(envelope) : Task.FromResult<long?>(null);

    public async Task<long> Act(ScriptedStep step, long after)
    {
        clock.Observe(after);
        if (!IsPrepared() || outbox.IsClosed)
            return clock.Last;
        ticker.CountTo(step.Ticks);
        await (acting = step.IsOfMedium ? medium.Take(step.Result) : Step(step.IsFault, step.Result, AccessStyle.Usual, null));
        await medium.Settle();
        return clock.Last;
    }

    public Task<bool> Disturb(Disturbance disturbance)
    {
        var isElsewhere = disturbance.Kind == InjectionKind.SkewClock && disturbance.Silo != silo.SiloAddress.GetConsistentHashCode();
        if (!IsPrepared() || MustStop || outbox.IsClosed || isElsewhere)
            return Task.FromResult(false);
        if (disturbance.Kind == InjectionKind.StopProcess)
            stepsLeft ??= StepsToStop;
        else if (disturbance.Kind == InjectionKind.PauseProcess)
            pauseDue += disturbance.For;
        else if (disturbance.Kind == InjectionKind.SkewClock)
            clock.Skew(disturbance.Skew, disturbance.For);
        else
            messages.Add(disturbance);
        return Task.FromResult(true);
    }

    public Task Arm(int number, Injection fault)
    {
        if (IsPrepared())
            places.Watch(number, fault);
        return Task.CompletedTask;
    }

    public Task<long> Clock() => Task.FromResult(IsPrepared() ? clock.Last : 0);

    public async Task Free()
    {
        freed = true;
        messages?.Clear();
        await running;

        // One that was never started may still have callers waiting for it.
        await (medium?.Close() ?? Task.CompletedTask);
        DeactivateOnIdle();
    }

    private static Automaton Reborn(Declaration declaration, int id, Rebirth rebirth)
    {
        var process = declaration.Spawn(id);
        if (declaration.Surroundings is null)
            return process;
        process.Undergo(Stimulus.Crash);
        Array.ConvertAll(rebirth.Durables, bytes => new Message(bytes)).CopyTo(process.Durables, 0);
        process.Undergo(Stimulus.Restart);
        return process;
    }

    // A call to a process whose silo has died wakes an empty grain somewhere else.
    private bool IsPrepared()
    {
        if (plan is null)
            DeactivateOnIdle();
        return plan is not null;
    }

    private async Task Live(RunOptions options, IPacing pacing)
    {
        try
        {
            StreamEnding ending;
            try
            {
                while (options.IsScripted && !MustStop)
                    await Task.Delay(options.Period);
                await acting;
                ending = await TakeSteps(options, pacing);
            }
            finally
            {
                await medium.Close();
            }

            medium.RequireNoFailure();
            outbox.Close(ending);
        }
        catch (Exception thrown)
        {
            var failure =
                thrown is BadInputException
                    ? new ProcessFailure(thrown.Message, IsBadInput: true)
                    : new ProcessFailure(
                        $"process {process.Id} lost touch with {(process.Declaration.Registers.IsEmpty ? "the others" : "a register")}: {FailureText.Of(thrown)}"
                    );
            outbox.Close(StreamEnding.Failed, failure);
        }
    }

    private async Task<StreamEnding> TakeSteps(RunOptions options, IPacing pacing)
    {
        var hasAdversary = options.Adversary != Adversary.None;
        Func<TimeSpan> arrivalDelay = () => pacing.BeforeArrival() + outbox.Slowdown;

        // Someone outlives the shutdowns, or there would soon be nothing to judge.
        var spared =
            process.Declaration.Fault == Fault.Shutdown && process.Id == new Rng(options.Seed).Below(process.Declaration.Processes);
        while (
            (!process.IsStopped || medium.OutlastsRoutine)
            && await Pause(medium.IsIdle ? TimeSpan.Zero : pacing.Before(process) + outbox.Slowdown)
        )
        {
            var struck = places.IsEmpty ? null : await places.Visit();
            if (struck?.Exists(injection => injection.Kind == InjectionKind.StopProcess) == true)
                return StreamEnding.Abandoned;
            struck?.ForEach(injection => pauseDue += injection.Kind == InjectionKind.PauseProcess ? injection.Length : TimeSpan.Zero);
            if (pauseDue > TimeSpan.Zero && !await StandStill() || MustStop)
                break;
            stepsLeft--;
            if (
                stepsLeft is not null && (process.Section != Section.Noncritical || stepsLeft == 0 || medium.IsIdle)
                || await medium.Crashes()
            )
                return StreamEnding.Abandoned;
            medium.RequireNoFailure();
            if (medium.IsIdle)
            {
                await medium.AwaitChange();
                continue;
            }

            if (logsAhead && process.IsAboutToWrite && !await outbox.SendAll())
                break;
            var fault = !spared && Faults.Strikes(process, rng, StepsBetweenFaults);
            if (!fault && !await medium.MakeWay(process))
                break;
            var crossings = registers.Crossings;
            var isTrip = hasAdversary && process.Next.TouchesRegisters && !medium.Serves(process.Next);
            var began = isTrip ? Stopwatch.GetTimestamp() : 0;

            // A handler may have come first, and gone wrong.
            await medium.Exclude();
            if (!process.IsStopped)
                await Step(fault, null, pacing.NextAccess(), arrivalDelay);
            medium.Release();
            if (isTrip && !registers.HasParked)
                pacing.Observe(Stopwatch.GetElapsedTime(began));
            localSteps = registers.Crossings == crossings ? localSteps + 1 : 0;
        }

        await medium.Drain();
        return StreamEnding.Finished;
    }

    /// <summary>An injected pause, in which no handler runs either.</summary>
    private async Task<bool> StandStill()
    {
        var due = pauseDue;
        pauseDue = TimeSpan.Zero;
        await medium.Exclude();
        var goesOn = await Pause(due);
        medium.Release();
        return goesOn;
    }

    /// <summary>Takes a step, with the given <paramref name="result"/> if there is one and it is possible.</summary>
    private Task Step(bool fault, long? result, AccessStyle style, Func<TimeSpan>? arrivalDelay)
    {
        if (fault)
            outbox.Log(process.TakeFault(), clock.Next());
        else if (medium.Serves(process.Next))
            medium.Serve(process, arrivalDelay);
        else if (process.Next.OnRegister)
            return registers.Access(process, result, style);
        else if (process.Next.Kind == EventKind.Atomic)
            return blocks.Step(process, result ?? (long)rng.Next());
        else
        {
            var stamp = ticker.Next();
            outbox.Log(process.Take(result ?? rng.Below(process.Results)), stamp);
        }
        return Task.CompletedTask;
    }

    /// <summary>Waits, for longer if the monitor lags. Returns whether the process is to go on.</summary>
    private async Task<bool> Pause(TimeSpan time)
    {
        for (; time > LongestSleep && !MustStop; time -= LongestSleep)
            await FineTimer.Delay(LongestSleep);
        if (!MustStop && (time > TimeSpan.Zero || localSteps % StepsBetweenYields == StepsBetweenYields - 1))
            await FineTimer.Delay(time);
        while (outbox.IsFull && !MustStop)
            await Task.Delay(LongestSleep);
        return !MustStop;
    }
}
