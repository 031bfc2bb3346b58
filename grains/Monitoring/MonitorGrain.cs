using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Doorway.Grains;

// Reentrant, because burying a process revives registers, which call back. Judging never awaits.
[Reentrant, HomePlacement]
internal sealed class MonitorGrain(ProtocolCatalog catalog, IClusterMembershipService membership, ILogger<MonitorGrain> log)
    : Grain,
        IMonitorGrain
{
    private readonly List<Task> burials = [];
    private RunLayout layout = null!;
    private RunMonitor? monitor;
    private SeriesRegisters? series;
    private MembershipVersion seen;

    private RunMonitor Monitor => monitor ?? throw RunLostException.Retire(this, "the run's monitor");

    public Task Prepare(RunPlan plan)
    {
        layout = new(GrainFactory, plan, plan.Instantiate(catalog));
        monitor = new(layout, log);
        series = layout.Instance.Families.Exists(family => family.IsSeries) ? new(layout) : null;
        DelayDeactivation(RunPlan.GrainLifetime);
        return Task.CompletedTask;
    }

    public Task Start() => Do(() => Monitor.Deadline.Start());

    public ValueTask<Receipt> Submit(Batch batch)
    {
        var receipt = Monitor.Submit(batch);
        series?.Track(batch.Events, Monitor.Judge.Memory);
        foreach (var process in Monitor.Merger.Abandoned)
            Bury(process, hasGap: false);
        return new(receipt);
    }

    public Task<Progress> Poll(long stepsRead)
    {
        NoticeDeaths();
        return Task.FromResult(Monitor.Poll(stepsRead));
    }

    // Every stamp that the old activation gave out and that still matters is in a live process's clock, or already here.
    public async Task<Revival> Revive()
    {
        NoticeDeaths();
        var alive = ProcessSet.All(layout.Instance.Processes).Except(Monitor.Merger.Sealed).ToArray();
        var clocks = await Task.WhenAll(alive.Select(process => layout.Process(process).Clock()));
        return new(clocks.Append(Monitor.Merger.LatestStamp).Max(), Monitor.Merger.Sealed.Bits);
    }

    public Task Interrupt() => Do(() => Monitor.Deadline.Interrupt());

    public Task Stop() => Do(() => Monitor.Deadline.Stop());

    public Task Slow(TimeSpan by) => Do(() => Monitor.Slowdown = by);

    public async Task Free()
    {
        monitor?.Abandon();
        await Task.WhenAll(burials);
        DeactivateOnIdle();
        if (series is not null)
            await series.FreeAll();
    }

    private static Task Do(Action action)
    {
        action();
        return Task.CompletedTask;
    }

    private void NoticeDeaths()
    {
        var snapshot = membership.CurrentSnapshot;
        if (Monitor.IsOver || snapshot.Version == seen)
            return;
        seen = snapshot.Version;
        for (var process = 0; process < layout.Instance.Processes; process++)
            if (
                snapshot.Member(layout.HomeOfProcess(process).Id) is
                { Status: SiloStatus.Dead or SiloStatus.ShuttingDown or SiloStatus.Stopping }
            )
                Bury(process, hasGap: true);
    }

    private void Bury(int process, bool hasGap)
    {
        if (Monitor.Merger.Seal(process) is { } watermark)
            burials.Add(Finish(watermark));

        async Task Finish(long after) => Monitor.Merger.Complete(await Casualties.Bury(layout, process, hasGap, after));
    }
}
