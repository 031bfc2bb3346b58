using Orleans.Placement;
using Orleans.Statistics;

namespace Doorway.Grains;

[HomePlacement, Immovable, GrainType("doorway.ledger")]
internal sealed class LedgerGrain(
    LedgerClerk clerk,
    IClusterMembershipService membership,
    IEnvironmentStatisticsProvider statistics,
    IActivationWorkingSet busy
) : Grain, ILedgerGrain
{
    public static ILedgerGrain On(IGrainFactory grains, int silo) => grains.GetGrain<ILedgerGrain>(HomePlacement.Key(silo, "ledger"));

    public async Task Post(LedgerEntry entry, EntryOutcome? entryOutcome)
    {
        await clerk.Post(entry, entryOutcome);
        if (entryOutcome is not null)
            DeactivateOnIdle();
    }

    public Task<(LedgerEntry? Entry, EntryOutcome? Outcome)> Find(string key) => Task.FromResult(clerk.Find(key));

    public Task<(SiloLoad Load, LedgerEntry[] Entries)> Read() =>
        Task.FromResult(
            (new SiloLoad(statistics.GetEnvironmentStatistics().RawCpuUsagePercentage, Environment.WorkingSet, busy.Count), clerk.Entries())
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
}
