using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>Notices that a process has crashed, and writes the end of its life into the history. Used on the monitor's turns only.</summary>
internal sealed class CrashHandler(RunLayout layout, RunMonitor monitor, IClusterMembershipService membership)
{
    private static readonly TimeSpan LongestSettlement = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(12);

    private readonly List<Task> handling = [];

    /// <summary>Each gives the stamp after which a crash comes, once it is known.</summary>
    private readonly Task<long>?[] settlements = new Task<long>?[layout.Declaration.Processes];
    private readonly int[] deaths = new int[layout.Declaration.Processes];
    private MembershipVersion seen;

    public Restarter Restarter { get; } = new(layout, monitor, membership);

    public Task Finished => Task.WhenAll(handling);

    private bool Restarts => layout.Declaration.Surroundings?.Restarts ?? layout.Plan.Options.Restart;

    public void NoticeDeaths()
    {
        var version = membership.CurrentSnapshot.Version;
        if (monitor.IsOver || version == seen)
            return;
        seen = version;
        for (var process = 0; process < deaths.Length; process++)
            if (IsDown(layout.HomeOfProcess(process)))
                HandleCrash(process, withSilo: true);
    }

    public void HandleCrash(int process, bool withSilo)
    {
        if (monitor.Merger.Seal(process) is not { } watermark)
            return;
        deaths[process]++;
        if (withSilo)
            monitor.CrashLog.Felled = monitor.CrashLog.Felled.With(process);
        var eviction = monitor.LastBlocks?.Evict(process, layout.Declaration.Registers.Where(MayBeHeld)) ?? Task.CompletedTask;
        settlements[process] =
            !withSilo ? null
            : monitor.ShadowProcesses is { } shadows ? SettleLastChange(shadows, process, watermark, eviction)
            : layout.Declaration is { Surroundings: not null, Registers: [] } ? SettleMessages(watermark)
            : null;
        handling.RemoveAll(lastBatch => lastBatch.IsCompleted);
        handling.Add(Finish(process, withSilo, watermark, eviction));
    }

    public async Task<Takeover> TakeOver()
    {
        NoticeDeaths();

        // A register that died with its owner is no loss, so the crash must come first in the history.
        var held = settlements.OfType<Task<long>>().ToList();
        if (!layout.Plan.Options.Durable)
            await Retry.Quietly(held, LongestSettlement);
        var crashes = held.FindAll(settlement => settlement.IsCompletedSuccessfully).ConvertAll(settlement => settlement.Result + 1);
        return new(crashes.Append(await LatestStamp()).Max(), [.. deaths]);
    }

    // Reset and Ban are answered once the block that holds the register has ended, or its crashed process has been evicted.
    private static async Task<AccessReply> WhenFree(Func<Task<AccessReply>> call)
    {
        for (var watch = Stopwatch.StartNew(); watch.Elapsed < LongestHold; await Task.Delay(5))
            if (await Retry.Until(call) is { Outcome: not AccessOutcome.Busy } reply)
                return reply;
        throw new TimeoutException("an atomic block does not let go of a register");
    }

    private bool MayBeHeld(DeclaredRegister register) =>
        register.Family is { IsSeries: false, Kind: RegisterKind.Atomic } && IsStillThere(register.Id);

    private bool IsStillThere(int register) => layout.Plan.Options.Durable || !IsDown(layout.HomeOfRegister(register));

    private bool IsDown(SiloInfo silo) =>
        membership.CurrentSnapshot.Member(silo.Id) is { Status: SiloStatus.Dead or SiloStatus.ShuttingDown or SiloStatus.Stopping };

    // Every stamp that a dead silo gave out and that still matters is in a live process's clock, or already here.
    private async Task<long> LatestStamp()
    {
        NoticeDeaths();
        var alive = ProcessSet.All(deaths.Length).Except(monitor.Merger.Sealed).ToArray();
        return (await Task.WhenAll(alive.Select(process => layout.Process(process).Clock()))).Append(monitor.Merger.LatestStamp).Max();
    }

    /// <summary>Settles a crashed process's last change, and returns a stamp later than every access that may have seen it first.</summary>
    private async Task<long> SettleLastChange(ShadowProcesses shadows, int process, long after, Task eviction)
    {
        var suspected = shadows.Suspect(process);

        // All that die together are sealed first, as the others' clocks are asked for.
        await Task.Yield();
        await eviction;
        if (suspected is { } change && IsStillThere(change.Id))
        {
            var reply = await WhenFree(() => layout.Register(change.Id, change.Round).Ban(process, layout.LifeOf(process)));
            if (reply.Birth == 0)
                shadows.Banned(process, reply);
            after = Math.Max(after, reply.Stamp);
        }

        return Math.Max(after, await Retry.Until(LatestStamp));
    }

    /// <summary>
    /// Nobody has seen the steps that a process of messages alone has not logged, so it has crashed right after the others. If it is to begin again,
    /// the crash must also come after every message that its old life may have taken, so that those vanish.
    /// </summary>
    private async Task<long> SettleMessages(long after)
    {
        await Task.Yield();
        return Restarts ? Math.Max(after, await Retry.Until(LatestStamp)) : after;
    }

    private async Task Finish(int process, bool withSilo, long watermark, Task eviction)
    {
        var settlement = settlements[process];
        await Retry.Quietly(settlement is null ? [] : [settlement], Timeout.InfiniteTimeSpan);
        var (hasGap, after) = settlement is { IsCompletedSuccessfully: true } ? (false, settlement.Result) : (withSilo, watermark);
        var lastBatch = await LastBatch(process, hasGap, after, eviction);
        monitor.Merger.Complete(lastBatch);
        if (lastBatch is { Failure: null, Watermark: StepBatch.Closed } && monitor.Mirror is not null)
            await Restarter.DeliverFor(process);
        if (lastBatch is not { Failure: null, Watermark: not StepBatch.Closed })
            return;
        await Restarter.Restart(process, lastBatch.Watermark, isThere: !withSilo);

        // Its new silo may have died meanwhile.
        seen = default;
    }

    /// <summary>
    /// The rest of a crashed process's stream: its crash at <paramref name="after"/> + 1 and, for a lock, the resets of its
    /// registers. The stream stays open if the process is to come back.
    /// </summary>
    private async Task<StepBatch> LastBatch(int process, bool hasGap, long after, Task eviction)
    {
        List<(Event Step, long Stamp)> steps = [(Event.OfCrash(process, hasGap), ++after)];
        ProcessFailure? failure = null;
        try
        {
            await eviction;

            // All bans come first. A process that woke up between two resets would otherwise do what no shutdown allows.
            await Task.WhenAll(layout.FixedRegisters.Select(register => WhenFree(() => register.Ban(process, layout.LifeOf(process)))));
            foreach (var register in CrashEffects.ToReset(layout.Declaration, process))
            {
                var reply = await WhenFree(() =>
                    layout.Register(register.Id, 0).Reset(process, register.Owner is null ? null : register.Initial, after)
                );
                if (reply.Birth != 0)
                    steps.Add(reply.AsLoss(layout.Plan, process, register.Id, 0));
                after = reply.Stamp;
                steps.Add((Event.OfReset(process, register.Id, reply.Value), after));
            }
        }
        catch (Exception thrown)
        {
            failure = new($"process {process} crashed, and its registers could not be reached: {FailureText.Of(thrown)}");
        }

        var watermark = failure is null && !Restarts ? StepBatch.Closed : after;
        return new(process, 0, [.. steps.Select(each => each.Step)], [.. steps.Select(each => each.Stamp)], watermark)
        {
            Failure = failure,
        };
    }
}
