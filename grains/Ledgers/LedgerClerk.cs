using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>
/// Takes a silo's posts: it enters them in the ledger, copies them to the archive if the cluster has one, and settles a run whose client has
/// gone by what its monitors have found.
/// </summary>
internal sealed class LedgerClerk(Ledger ledger, FailureKeeper keeper, ProtocolCatalog catalog, IEnumerable<ILedgerArchive> archives)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(500);

    /// <summary>Longer than a run goes on without its client.</summary>
    private static readonly TimeSpan LongestVigil = TimeSpan.FromMinutes(3);

    private readonly ILedgerArchive? archive = archives.SingleOrDefault();

    public async Task Post(LedgerEntry entry, EntryOutcome? outcome)
    {
        var isNew = ledger.Find(entry.Key).Entry is null;
        var earlier = archive is not null && isNew && entry.Faults.Count > 0 ? archive.EntryOf(entry.Key) : null;
        await Retry.Quietly(earlier is null ? [] : [earlier], Patience);
        if (!ledger.Post(entry, outcome, earlier is { IsCompletedSuccessfully: true } ? earlier.Result : null) || archive is null)
            return;

        // The client puts the outcome there itself, as this silo may be dead by then.
        if (outcome is null)
            archive.Keep(entry, null).Ignore();
        if (outcome is null && isNew)
            Task.Run(() => KeepVigil(entry.Key, archive)).Ignore();
    }

    public (LedgerEntry? Entry, EntryOutcome? Outcome) Find(string key)
    {
        var (entry, outcome) = ledger.Find(key);
        return entry is { IsAbandoned: true } && keeper.Find(key) is { } failure ? (Settled(entry), WithTrace(failure)) : (entry, outcome);
    }

    public LedgerEntry[] Entries() => Array.ConvertAll(ledger.Entries(), entry => entry.IsAbandoned ? Settled(entry) : entry);

    private static EntryOutcome OutcomeOf(KeptFailure failure) =>
        new(
            failure.Last.Report!.Noting("the run's tool had stopped following it, so this is the report of one monitor"),
            failure.Last.Report.Error?.Message,
            failure.Last.Live
        );

    private EntryOutcome WithTrace(KeptFailure failure) =>
        OutcomeOf(failure) with
        {
            Trace = PackedTrace.Of(failure.Plan.Instantiate(catalog), failure.Plan, failure.Last),
        };

    private LedgerEntry Settled(LedgerEntry entry) =>
        keeper.Find(entry.Key) is { } failure ? entry.EndedWith(OutcomeOf(failure)) with { IsAbandoned = false } : entry;

    /// <summary>Archives what a monitor finds at once, in case both the client and this silo die before the client has reported it.</summary>
    private async Task KeepVigil(string key, ILedgerArchive kept)
    {
        Stopwatch abandoned = new();
        while (ledger.Find(key) is ({ } entry, null) && abandoned.Elapsed < LongestVigil)
        {
            if (keeper.Find(key) is { } failure)
            {
                await Retry.Until(() => kept.Keep(Settled(entry), WithTrace(failure), isProvisional: true));
                return;
            }

            if (entry.IsAbandoned)
                abandoned.Start();
            else
                abandoned.Reset();
            await Task.Delay(BetweenLooks);
        }
    }
}
