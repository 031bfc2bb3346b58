using System.Diagnostics;
using Orleans.Placement;

namespace Doorway.Grains;

[HomePlacement, Immovable, GrainType("doorway.run")]
internal sealed class RunGrain(ProtocolCatalog catalog) : Grain, IRunGrain
{
    /// <summary>A run that nobody has asked after for this long has lost its client, and frees itself.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(90);

    /// <summary>How long one call follows a script. By time, and not by steps, so that no latency makes the call time out.</summary>
    private static readonly TimeSpan LongestTurn = TimeSpan.FromSeconds(1);

    private readonly Stopwatch sincePoll = new();
    private RunLayout? layout;
    private long lastStamp;
    private long stepsTaken;
    private long ticks;
    private string? derailment;

    private RunLayout Layout => layout ?? throw RunLostException.Retire(this, "the run's monitor");

    public Task Prepare(RunPlan plan)
    {
        layout = new(GrainFactory, plan, plan.Instantiate(catalog));
        sincePoll.Start();
        this.RegisterGrainTimer(
            () => sincePoll.Elapsed > Lease ? Free() : Task.CompletedTask,
            new()
            {
                DueTime = Lease,
                Period = Lease / 4,
                KeepAlive = true,
            }
        );
        return Task.WhenAll([
            layout.Monitor.Prepare(plan),
            .. layout.FixedRegisters.Select(register => register.Prepare()),
            .. layout.Processes.Select((process, id) => process.Prepare(plan, id)),
        ]);
    }

    public async Task Start()
    {
        var epoch = await Layout.Monitor.Start();
        await Task.WhenAll(Layout.Processes.Select(process => process.Start(epoch)));
    }

    public Task<InstanceProgress> Poll(long stepsRead)
    {
        sincePoll.Restart();
        return Layout.Monitor.Poll(stepsRead);
    }

    public async Task<long> Direct(long first, ScriptedStep[] steps)
    {
        sincePoll.Restart();
        if (steps.Length == 0)
            await Layout.Monitor.Stop();

        // A call that was repeated may arrive after later ones, and then finds its steps taken.
        while (stepsTaken - first < steps.Length && sincePoll.Elapsed < LongestTurn)
        {
            await Take(steps[stepsTaken - first]);
            stepsTaken++;
        }

        return stepsTaken;
    }

    public async Task Free()
    {
        DeactivateOnIdle();
        if (layout is not null)
            await layout.Free();
    }

    // A step whose call has failed may have been taken or not, so the script cannot go on.
    private async Task Take(ScriptedStep step)
    {
        var process = Layout.Process(step.Process);
        if (derailment is not null)
            throw new RunLostException(derailment);
        try
        {
            lastStamp = await process.Act(step with { Ticks = ticks }, lastStamp);
            if (
                step.IsOfMedium
                && Layout.Declaration.Surroundings is not null
                && OutsideStep.Of(Choice.OfMedium(step.Process, step.Result)).Kind == EventKind.Tick
            )
                ticks++;
        }
        catch (Exception thrown) when (thrown is not BadInputException)
        {
            derailment = RunLostException.Explain(thrown);
            throw new RunLostException(derailment);
        }
    }
}
