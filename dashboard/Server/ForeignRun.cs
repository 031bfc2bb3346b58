using System.Diagnostics;

namespace Doorway.Dashboard;

/// <summary>A run or a cell from the cluster's ledgers. It is looked at only while a page asks, and nothing here can change it.
/// It may be one of this dashboard's own, which has ended and has made room for newer ones.</summary>
internal sealed class ForeignRun(
    LedgerEntry entry,
    RunningCluster cluster,
    ClusterPoller poller,
    IProtocolDefinition? protocol,
    DirectoryInfo folder,
    bool isOwn
) : ShownRun(RunSnapshot.Of(entry, cluster.Choice, protocol) with { Starter = isOwn ? null : entry.Starter }, folder)
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(150);

    /// <summary>Long enough for a run whose silo has died to turn up in another ledger.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly SharedRefresh refresh = new(Period);
    private readonly Stopwatch missing = new();

    /// <summary>Whether it was last found silent or gone, which may not last.</summary>
    public bool IsLost { get; private set; }

    private string WhyNotHere =>
        $"this dashboard does not have that code for {entry.Protocol}; give it the file with --protocols to step through the trace";

    protected override IProtocolDefinition Protocol => protocol ?? throw new RefusalException(409, WhyNotHere);

    public override Task Refresh() => Snapshot.IsLast ? Task.CompletedTask : refresh.Run(Look);

    private async Task Look()
    {
        var (now, entryOutcome) = await poller.Find(Key);
        if (now is null)
        {
            missing.Start();
            if (missing.Elapsed > Patience)
                Lose("the cluster has forgotten this run, as its silo is gone");
            return;
        }

        missing.Reset();
        var command = CommandText.Of(now, cluster.Choice, protocol);
        Snapshot = command == Snapshot.Command ? Snapshot : Snapshot with { Command = command };
        if (entryOutcome is not null)
            End(entryOutcome);
        else if (now.Ending is not null)
            Lose($"it has ended as {now.Ending}, and its report can no longer be read");
        else if (now.IsAbandoned)
            Lose($"{now.Starter} has stopped following this {(now.Cell is null ? "run" : "cell")}, so it has no verdict", now.Injected);
        else if (now.Monitor is { } key && await ClusterPoller.Ask(() => cluster.Grains.GetGrain<IMonitorGrain>(key).Look()) is { } live)
            Snapshot = Snapshot with { Live = live.Beside(now) };
    }

    private void Lose(string why, Incident[]? injected = null)
    {
        Snapshot = Snapshot with { Error = why, IsAbandoned = true, Injected = injected };
        IsLost = true;
    }

    private void End(EntryOutcome entryOutcome)
    {
        if (entryOutcome.Trace is { } packed)
            PackedTrace.Unpack(packed, TracePath);
        Snapshot = Snapshot with
        {
            Report = entryOutcome.Report is { } report ? entry.AsRequired(report) : null,
            Error = entryOutcome.Error,
            IsAbandoned = entryOutcome.IsCutShort,
            Live = entryOutcome.Live ?? Snapshot.Live,
            HasTrace = entryOutcome.Trace is not null && protocol is not null,
            WhyNoTrace =
                (entryOutcome.Report?.Violation ?? entryOutcome.Report?.Error) is null ? null
                : entryOutcome.Trace is null ? "the cluster has not kept all the steps; run it with --trace, and open that file here"
                : protocol is null ? WhyNotHere
                : null,
        };
    }
}
