using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>Brings crashed processes back on living silos, and knows where each lives. Used on the monitor's turns only.</summary>
internal sealed class Restarter(RunLayout layout, RunMonitor monitor, IClusterMembershipService membership)
{
    private readonly List<(Disturbance What, long Since)> inForce = [];
    private readonly List<(int Number, Injection Fault)> armed = [];
    private bool isFreed;

    public SiloInfo[] Silos => [.. membership.CurrentSnapshot.Active().Select(SiloInfo.Of).Where(silo => silo.HoldsProtocols)];

    /// <summary>By process, or null while it is down.</summary>
    public SiloInfo?[] Homes =>
        [
            .. Enumerable
                .Range(0, layout.Declaration.Processes)
                .Select(p => monitor.Merger.Sealed.Contains(p) ? null : layout.HomeOfProcess(p)),
        ];

    private bool IsWanted => !isFreed && !monitor.Deadline.IsStopping;

    public Whereabouts Find(int process) =>
        new(layout.LifeOf(process), monitor.Merger.Sealed.Contains(process) ? null : layout.HomeOfProcess(process));

    /// <summary>Ends as soon as one process has taken it, as another's silo may be dead.</summary>
    public async Task<bool> Disturb(Disturbance disturbance, int? process)
    {
        inForce.RemoveAll(each => Stopwatch.GetElapsedTime(each.Since) > each.What.For);
        if (process is null)
            inForce.Add((disturbance, Stopwatch.GetTimestamp()));
        var calls = (process is { } id ? [layout.Process(id)] : layout.Processes).Select(grain => grain.Disturb(disturbance)).ToList();
        calls.ForEach(call => call.Ignore());
        await foreach (var call in Task.WhenEach(calls))
            if (call is { IsCompletedSuccessfully: true, Result: true })
                return true;
        return false;
    }

    public void Arm(int number, Injection fault)
    {
        armed.Add((number, fault));
        foreach (var grain in layout.Processes)
            grain.Arm(number, fault).Ignore();
    }

    /// <summary><paramref name="after"/> is the stamp of the last step of its old life. If its old grain <paramref name="isThere"/>, that is freed.</summary>
    public async Task Restart(int process, long after, bool isThere)
    {
        if (isThere)
            layout.Process(process).Free().Ignore();

        await DeliverFor(process);
        var life = layout.LifeOf(process) + 1;
        while (IsWanted && !await TryPrepare(process, life, after + 1))
            await Task.Delay(layout.Plan.Options.Period);
        if (!IsWanted)
        {
            monitor.Merger.Complete(new(process, 0, [], [], StepBatch.Closed));
            return;
        }

        monitor.Merger.Complete(new(process, 0, [Event.OfRestart(process)], [after + 1], after + 1));
        monitor.Merger.Reopen(process);
        var grain = layout.Process(process);
        foreach (var (what, since) in inForce)
            grain.Disturb(what with { For = what.For - Stopwatch.GetElapsedTime(since) }).Ignore();
        foreach (var (number, fault) in armed)
            grain.Arm(number, fault).Ignore();
        await Retry.Quietly([grain.Start(monitor.Epoch)], Retry.Patience);
    }

    /// <summary>
    /// Waits until a process's crash has been judged, as the monitor needs what it knows of the old life until then. What that life has sent
    /// survives it, so the messages that are still in flight are then delivered from here.
    /// </summary>
    public async Task DeliverFor(int crashed)
    {
        while (IsWanted && !monitor.Merger.IsCaughtUp(crashed))
            await Task.Delay(layout.Plan.Options.Period);

        // A receiver that is down now has crashed after these were sent, or the merge could not have got this far.
        var courier = new Courier(layout, process => Task.FromResult(Find(process)), awaitsRestarts: false, () => !IsWanted);
        await Task.WhenAll(
            (monitor.Mirror?.InFlight?.From(crashed) ?? []).Select(async line =>
            {
                foreach (var envelope in line.Envelopes)
                    await courier.Deliver(line.To, envelope);
            })
        );
    }

    /// <summary>Restarts no more, and frees those that only the monitor knows of.</summary>
    public Task Free()
    {
        isFreed = true;
        var restarted = Enumerable.Range(0, layout.Declaration.Processes).Where(p => layout.LifeOf(p) > 0);
        return Retry.Quietly(restarted.Select(p => layout.Process(p).Free()), Retry.Patience / 8);
    }

    private async Task<bool> TryPrepare(int process, int life, long after)
    {
        var homes = Homes;
        if (Silos.MinBy(silo => homes.Count(home => home == silo)) is not { } emptiest)
            return false;
        layout.Move(process, life, emptiest);
        var preparing = layout.Process(process).Prepare(layout.Plan, process, new(life, after, monitor.Mirror?.DurablesOf(process) ?? []));
        await Retry.Quietly([preparing], Retry.Patience);
        return preparing.IsCompletedSuccessfully;
    }
}
