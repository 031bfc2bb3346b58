using Orleans.Placement;
using Orleans.Statistics;

namespace Doorway.Grains;

[HomePlacement, Immovable, GrainType("doorway.ledger")]
internal sealed class LedgerGrain(
    Ledger ledger,
    FailureKeeper keeper,
    ProtocolCatalog catalog,
    IClusterMembershipService membership,
    IEnvironmentStatisticsProvider statistics,
    IActivationWorkingSet busy
) : Grain, ILedgerGrain
{
    public static ILedgerGrain On(IGrainFactory grains, int silo) => grains.GetGrain<ILedgerGrain>(HomePlacement.Key(silo, "ledger"));

    public Task Post(LedgerEntry entry, EntryOutcome? entryOutcome)
    {
        ledger.Post(entry, entryOutcome);
        if (entryOutcome is not null)
            DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public Task<(LedgerEntry? Entry, EntryOutcome? Outcome)> Find(string key)
    {
        var (entry, outcome) = ledger.Find(key);
        if (entry is null || Unclaimed(entry) is not { } failure)
            return Task.FromResult((entry, outcome));
        var trace = PackedTrace.Of(failure.Plan.Instantiate(catalog), failure.Plan, failure.Last);
        return Task.FromResult<(LedgerEntry?, EntryOutcome?)>((Settled(entry), OutcomeOf(failure) with { Trace = trace }));
    }

    public Task<(SiloLoad Load, LedgerEntry[] Entries)> Read() =>
        Task.FromResult(
            (
                new SiloLoad(statistics.GetEnvironmentStatistics().RawCpuUsagePercentage, Environment.WorkingSet, busy.Count),
                Array.ConvertAll(ledger.Entries(), Settled)
            )
        );

    public Task<SiloMember[]> Roster() =>
        Task.FromResult(
            membership
                .CurrentSnapshot.Members.Values.Select(member => new SiloMember(
                    SiloInfo.Of(member),
                    $"{member.SiloAddress.Endpoint}",
                    member.Status,
                    member.SiloAddress.Generation
                ))
                .ToArray()
        );

    private static EntryOutcome OutcomeOf(KeptFailure failure) =>
        new(
            failure.Last.Report!.Noting("the run's tool had stopped following it, so this is the report of one monitor"),
            failure.Last.Report.Error?.Message,
            failure.Last.Live
        );

    /// <summary>What a monitor has found in a run whose client is no longer there to report it.</summary>
    private KeptFailure? Unclaimed(LedgerEntry entry) => entry.IsAbandoned ? keeper.Find(entry.Key) : null;

    private LedgerEntry Settled(LedgerEntry entry) =>
        Unclaimed(entry) is { } failure ? entry.EndedWith(OutcomeOf(failure)) with { IsAbandoned = false } : entry;
}
