using System.Diagnostics;
using Orleans.Placement;

namespace Doorway.Grains;

/// <summary>One run: it lays out the other grains, starts them, and frees them.</summary>
internal interface IRunGrain : IGrainWithStringKey
{
    Task Start(RunPlan plan);

    Task<Progress> Poll();

    Task Interrupt();

    /// <summary>Has the processes of a scripted run take these steps in turn. An empty list ends the run.</summary>
    Task Direct(Cue[] cues);

    Task Free();
}

[PreferLocalPlacement]
internal sealed class RunGrain(ProtocolCatalog catalog, IClusterMembershipService membership, ILocalSiloDetails here) : Grain, IRunGrain
{
    /// <summary>A run that nobody has asked after for this long has lost its client, and frees itself.</summary>
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(60);

    private readonly Stopwatch sincePoll = new();
    private RunLayout? layout;
    private long lastStamp;

    private RunLayout Layout => layout ?? throw new InvalidOperationException("the silo that held the run was lost");

    public async Task Start(RunPlan plan)
    {
        var silos = membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).OrderBy(member => member.Name, StringComparer.Ordinal);
        plan = plan with { Silos = [.. silos.Select(member => member.SiloAddress.ToParsableString())], MonitorSilo = here.SiloAddress.ToParsableString() };
        layout = new(GrainFactory, plan, plan.Instantiate(catalog));
        sincePoll.Start();
        this.RegisterGrainTimer(() => sincePoll.Elapsed > Lease ? Free() : Task.CompletedTask, new() { DueTime = Lease, Period = Lease / 4, KeepAlive = true });
        await Task.WhenAll([
            layout.Monitor.Prepare(plan),
            .. layout.FixedRegisters.Select(register => register.Prepare()),
            .. layout.Processes.Select((process, id) => process.Prepare(plan, id))]);
        await layout.Monitor.Start();
        await Task.WhenAll(layout.Processes.Select(process => process.Start()));
    }

    public Task<Progress> Poll()
    {
        sincePoll.Restart();
        return Layout.Monitor.Poll();
    }

    public Task Interrupt() => Layout.Monitor.Interrupt();

    public async Task Direct(Cue[] cues)
    {
        foreach (var cue in cues) lastStamp = await Layout.Process(cue.Process).Act(cue, lastStamp);
        if (cues.Length == 0) await Layout.Monitor.Stop();
    }

    public async Task Free()
    {
        DeactivateOnIdle();
        if (layout is null) return;

        // Processes first: while one runs, it would bring registers and the monitor back to life.
        await Quietly(layout.Processes.Select(process => process.Free()));
        await Quietly([layout.Monitor.Free(), .. layout.FixedRegisters.Select(register => register.Free())]);
    }

    // A grain that cannot be reached has gone with its silo.
    private static async Task Quietly(IEnumerable<Task> calls) =>
        await Task.WhenAll(calls).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
}
