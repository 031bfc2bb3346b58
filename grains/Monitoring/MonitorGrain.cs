using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace Doorway.Grains;

// Reentrant, because handling a crash wakes registers, which call back. Judging never awaits.
[Reentrant, HomePlacement, Immovable, GrainType("doorway.monitor")]
internal sealed class MonitorGrain(
    ProtocolCatalog catalog,
    IClusterMembershipService membership,
    IHostApplicationLifetime host,
    FailureKeeper keeper,
    SiloClock wall,
    ILogger<MonitorGrain> log
) : Grain, IMonitorGrain
{
    private RunMonitor? monitor;
    private CrashHandler? crashHandler;
    private SeriesRegisters? series;
    private Ambushes? ambushes;
    private CancellationTokenRegistration hostStops;

    private RunMonitor Monitor => monitor ?? throw RunLostException.Retire(this, "the run's monitor");

    private CrashHandler CrashHandler => crashHandler ?? throw RunLostException.Retire(this, "the run's monitor");

    private Ambushes Ambushes => ambushes ?? throw RunLostException.Retire(this, "the run's monitor");

    public Task Prepare(RunPlan plan)
    {
        var layout = new RunLayout(GrainFactory, plan, plan.Instantiate(catalog));
        monitor = new(layout, log, failure => keeper.Spread(failure, GrainFactory));

        // A silo that is cut off frees no grain, and its process may go on with another.
        hostStops = host.ApplicationStopped.Register(monitor.Abandon);
        crashHandler = new(layout, monitor, membership);
        monitor.LivingSilos = () => crashHandler.Restarter.Silos;
        ambushes = new(monitor.Deadline);
        foreach (var (number, fault) in plan.AimedFaults())
            ambushes.Arm(number, fault.Aim!);
        series = layout.Declaration.Families.Any(family => family.IsSeries) ? new(layout) : null;
        DelayDeactivation(RunOptions.GrainLifetime);
        return Task.CompletedTask;
    }

    public Task<long> Start()
    {
        Monitor.Deadline.Start();
        return Task.FromResult(Monitor.Begin(wall.Now));
    }

    public Task<bool> Allow(Allowance fault) => Task.FromResult(Monitor.Mirror!.Allow(fault));

    public Task<Whereabouts> Find(int process)
    {
        CrashHandler.NoticeDeaths();
        return Task.FromResult(CrashHandler.Restarter.Find(process));
    }

    public ValueTask<BatchReceipt> Submit(StepBatch batch)
    {
        var receipt = Monitor.Submit(batch);
        series?.Track(batch.Events, Monitor.Judge.Memory);
        foreach (var process in Monitor.Merger.Abandoned)
            CrashHandler.HandleCrash(process, withSilo: false);
        return new(receipt);
    }

    public Task<InstanceProgress> Poll(long stepsRead)
    {
        CrashHandler.NoticeDeaths();
        var homes = CrashHandler.Restarter.Homes;
        return Task.FromResult(
            Monitor.Poll(stepsRead) with
            {
                Held = Ambushes.Held(homes),
                Locations = new(CrashHandler.Restarter.Silos, homes),
            }
        );
    }

    public Task<LiveState> Look() => Task.FromResult(Monitor.Look());

    public Task<(Course Course, LiveState? Live)> LookBack() => Task.FromResult(Monitor.LookBack());

    public Task<Takeover> TakeOver() => CrashHandler.TakeOver();

    public Task<bool> Disturb(Disturbance disturbance, int? process)
    {
        if (disturbance.Kind == InjectionKind.SkewClock)
            Monitor.DistrustStamps();
        return CrashHandler.Restarter.Disturb(disturbance, process);
    }

    public Task Arm(int number, Injection fault)
    {
        Ambushes.Arm(number, fault.Aim!);
        CrashHandler.Restarter.Arm(number, fault);
        return Task.CompletedTask;
    }

    public Task Bookmark(double seconds) => Do(() => Monitor.Bookmark(seconds));

    public Task<ArrivalAnswer> Arrive(Arrival arrival) => Task.FromResult(Ambushes.Answer(arrival));

    public Task Release(Arrival arrival) => Do(() => Ambushes.Release(arrival));

    public Task LetEnd() => Do(() => Monitor.Deadline.AwaitsFaults = false);

    public Task Interrupt() => Do(() => Monitor.Deadline.Interrupt());

    public Task Stop() => Do(() => Monitor.Deadline.Stop());

    public Task Slow(TimeSpan by) => Do(() => Monitor.Slowdown = by);

    public async Task Free()
    {
        hostStops.Unregister();
        await (monitor?.Announced ?? Task.CompletedTask);
        monitor?.Abandon();
        if (crashHandler is not null)
            await Task.WhenAll(crashHandler.Restarter.Free(), crashHandler.Finished);
        DeactivateOnIdle();
        if (series is not null)
            await series.FreeAll();
    }

    private static Task Do(Action action)
    {
        action();
        return Task.CompletedTask;
    }
}
