using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Doorway.Grains;

// Reentrant, because burying a process revives registers, which call back. Judging never awaits.
[Reentrant, HomePlacement]
internal sealed class MonitorGrain(ProtocolCatalog catalog, IClusterMembershipService membership, ILogger<MonitorGrain> log)
    : Grain,
        IMonitorGrain
{
    private static readonly TimeSpan LongestInquest = TimeSpan.FromSeconds(3);

    private readonly List<Task> burials = [];

    /// <summary>Each gives the stamp after which a crash comes, once it is known.</summary>
    private readonly List<Task<long>> inquests = [];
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
            Bury(process, withSilo: false);
        return new(receipt);
    }

    public Task<Progress> Poll(long stepsRead)
    {
        NoticeDeaths();
        return Task.FromResult(Monitor.Poll(stepsRead));
    }

    public async Task<Revival> Revive()
    {
        NoticeDeaths();

        // A register that died with its owner is no loss, so the crash must come first in the history.
        if (!layout.Plan.Options.Durable)
            await Retry.Quietly(inquests, LongestInquest);
        var crashes = inquests.Where(inquest => inquest.IsCompletedSuccessfully).Select(inquest => inquest.Result + 1).ToList();
        return new(crashes.Append(await LatestStamp()).Max(), Monitor.Merger.Sealed.Bits);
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

    private bool IsDown(SiloInfo silo) =>
        membership.CurrentSnapshot.Member(silo.Id) is { Status: SiloStatus.Dead or SiloStatus.ShuttingDown or SiloStatus.Stopping };

    // Every stamp that a dead silo gave out and that still matters is in a live process's clock, or already here.
    private async Task<long> LatestStamp()
    {
        NoticeDeaths();
        var alive = ProcessSet.All(layout.Instance.Processes).Except(Monitor.Merger.Sealed).ToArray();
        return (await Task.WhenAll(alive.Select(process => layout.Process(process).Clock()))).Append(Monitor.Merger.LatestStamp).Max();
    }

    private void NoticeDeaths()
    {
        var version = membership.CurrentSnapshot.Version;
        if (Monitor.IsOver || version == seen)
            return;
        seen = version;
        for (var process = 0; process < layout.Instance.Processes; process++)
            if (IsDown(layout.HomeOfProcess(process)))
                Bury(process, withSilo: true);
    }

    private void Bury(int process, bool withSilo)
    {
        if (Monitor.Merger.Seal(process) is not { } watermark)
            return;
        if (withSilo)
            Monitor.Casualties.Felled = Monitor.Casualties.Felled.With(process);
        var inquest = withSilo && Monitor.Understudies is { } understudies ? Inquire(understudies, process, watermark) : null;
        if (inquest is not null)
            inquests.Add(inquest);
        burials.Add(Finish());

        async Task Finish()
        {
            await Retry.Quietly(inquest is null ? [] : [inquest], Timeout.InfiniteTimeSpan);
            var (hasGap, after) = inquest is { IsCompletedSuccessfully: true } ? (false, inquest.Result) : (withSilo, watermark);
            Monitor.Merger.Complete(await Casualties.Bury(layout, process, hasGap, after));
        }
    }

    /// <summary>Settles a crashed process's last change, and returns a stamp later than every access that may have seen it first.</summary>
    private async Task<long> Inquire(Understudies understudies, int process, long after)
    {
        // All that die together are sealed first, as the others' clocks are asked for.
        var suspected = understudies.Suspect(process);
        await Task.Yield();
        if (suspected is { } change && (layout.Plan.Options.Durable || !IsDown(layout.HomeOfRegister(change.Id))))
        {
            var reply = await Retry.Until(() => layout.Register(change.Id, change.Round).Fence(process));
            if (reply.Birth == 0)
                understudies.Fenced(process, reply);
            after = Math.Max(after, reply.Stamp);
        }

        return Math.Max(after, await Retry.Until(LatestStamp));
    }
}
