using Orleans.Concurrency;

namespace Doorway.Grains;

[Reentrant, HomePlacement]
internal sealed class ProcessGrain(ProtocolCatalog catalog, SiloClock wall, ILocalSiloDetails silo) : Grain, IProcessGrain
{
    /// <summary>Long pauses are taken in pieces of this length, so that the process can be stopped.</summary>
    private static readonly TimeSpan LongestSleep = TimeSpan.FromMilliseconds(50);
    private const int StepsBetweenFaults = 1000;

    private readonly HybridClock clock = new(wall);
    private RunPlan plan = null!;
    private Process process = null!;
    private RegisterLink registers = null!;
    private Outbox outbox = null!;
    private Rng rng = null!;
    private Task running = Task.CompletedTask, acting = Task.CompletedTask;
    private bool freed;

    private bool MustStop => freed || outbox.ToldToStop;

    public Task Prepare(RunPlan plan, int id)
    {
        var instance = plan.Instantiate(catalog);
        var layout = new RunLayout(GrainFactory, plan, instance);
        (this.plan, process, rng) = (plan, plan.Start.Spawn(instance, id), new(Rng.Derive(plan.Options.Seed, id)));
        registers = new(layout, instance, clock, silo.SiloAddress);
        outbox = new(id, layout.Monitor, clock);
        DelayDeactivation(RunPlan.GrainLifetime);
        return Task.CompletedTask;
    }

    public Task Start()
    {
        running = Task.WhenAll(Live(), outbox.Send());
        return Task.CompletedTask;
    }

    public async Task<long> Act(Cue cue, long after)
    {
        clock.Observe(after);
        if (!outbox.IsClosed) await (acting = Step(cue.IsFault, cue.Result));
        return clock.Last;
    }

    public async Task Free()
    {
        freed = true;
        await running;
        DeactivateOnIdle();
    }

    private async Task Live()
    {
        var pacing = new Pacing(plan.Options.Delay, rng, wall);

        // Someone outlives the shutdowns, or there would soon be nothing to judge.
        var spared = process.Instance.Fault == Fault.Shutdown && process.Id == new Rng(plan.Options.Seed).Below(process.Instance.Processes);
        try
        {
            while (plan.Options.IsScripted && !MustStop) await Task.Delay(Outbox.Period);
            await acting;
            while (!process.IsStopped && await Pause(pacing.Before(process))) await Step(!spared && Faults.Strikes(process, rng, StepsBetweenFaults), null);
            outbox.Close();
        }
        catch (Exception thrown)
        {
            outbox.Close(thrown is BadInputException ? new(thrown.Message, IsBadInput: true) : new($"process {process.Id} lost touch with a register: {thrown.Message}"));
        }
    }

    /// <summary>Takes a step, with the given <paramref name="result"/> if there is one and it is possible.</summary>
    private async Task Step(bool fault, long? result)
    {
        if (fault) outbox.Log(process.TakeFault(), clock.Next());
        else if (!process.Next.OnRegister) outbox.Log(process.Take(result ?? rng.Below(process.Results)), clock.Next());
        else
        {
            outbox.HoldWatermark();
            var reply = await registers.Access(process, result);
            outbox.Log(registers.Take(process, reply), reply.Stamp);
        }
    }

    /// <summary>Waits, for longer if the monitor lags. Returns whether the process is to go on.</summary>
    private async Task<bool> Pause(TimeSpan time)
    {
        for (; time > LongestSleep && !MustStop; time -= LongestSleep) await FineTimer.Delay(LongestSleep);
        if (!MustStop) await FineTimer.Delay(time);
        while (outbox.IsFull && !MustStop) await Task.Delay(Outbox.Period);
        return !MustStop;
    }
}
