using StackExchange.Redis;

namespace Doorway.Silo;

/// <summary>
/// A shared cluster's runs and cells, in its Redis. Those that go on and those that have ended are in two hashes, so that a heartbeat which
/// comes late cannot reopen a run. Each command is of one key, and is one that a silo needs anyway.
/// </summary>
internal sealed class RedisArchive(IDatabase redis, string cluster, TimeProvider time) : ILedgerArchive
{
    /// <summary>Of runs, and again of cells, so that an experiment cannot push the runs out.</summary>
    public const int MostKept = 100;

    public static readonly TimeSpan Retention = TimeSpan.FromDays(30);

    private readonly RedisKey open = $"{cluster}/runs/open";
    private readonly RedisKey ended = $"{cluster}/runs/ended";

    public async Task Keep(LedgerEntry entry, EntryOutcome? outcome, bool isProvisional = false)
    {
        var (list, when) = (outcome is null ? open : ended, isProvisional ? When.NotExists : When.Always);

        // The outcome comes first, so that whatever is listed as ended can be opened.
        if (outcome is not null)
            await redis.ScriptEvaluateAsync(
                $"redis.call('SET', KEYS[1], ARGV[1], 'EX', ARGV[2]{(isProvisional ? ", 'NX'" : "")})",
                [OutcomeKey(entry.Key)],
                [ArchiveFormat.Write(outcome), (long)Retention.TotalSeconds]
            );
        await redis.HashSetAsync(list, entry.Key, ArchiveFormat.Write(entry, time.GetUtcNow()), when);
        await redis.KeyExpireAsync(list, Retention);
        if (outcome is not null)
            await Trim();
    }

    public async Task<LedgerEntry[]> Entries()
    {
        // In this order, a run that ends meanwhile is read twice, and never missed.
        var (going, over) = (await Read(open), await Read(ended));
        return [.. over.Concat(going).DistinctBy(each => each.Entry.Key).Where(each => !IsExpired(each)).Select(Current)];
    }

    public async Task<LedgerEntry?> EntryOf(string key)
    {
        var (going, over) = (await redis.HashGetAsync(open, key), await redis.HashGetAsync(ended, key));
        return (byte[]?)(over.IsNull ? going : over) is { } stored && ArchiveFormat.ReadEntry(stored) is { } read ? Current(read) : null;
    }

    public async Task<EntryOutcome?> OutcomeOf(string key) =>
        (byte[]?)await redis.StringGetAsync(OutcomeKey(key)) is { } stored ? ArchiveFormat.ReadOutcome(stored) : null;

    private RedisKey OutcomeKey(string key) => $"{cluster}/runs/outcome/{key}";

    private bool IsExpired(ArchivedEntry stored) => time.GetUtcNow() - stored.Heard > Retention;

    private LedgerEntry Current(ArchivedEntry stored) =>
        stored.Entry with
        {
            IsAbandoned = stored.Entry.Ending is null && time.GetUtcNow() - stored.Heard > Ledger.Silence,
        };

    private async Task<List<ArchivedEntry>> Read(RedisKey list) =>
        [.. (await redis.HashGetAllAsync(list)).Select(field => ArchiveFormat.ReadEntry(field.Value!)).OfType<ArchivedEntry>()];

    private async Task Trim()
    {
        var (going, over) = (await Read(open), await Read(ended));
        var finished = over.Concat(going.Where(each => Current(each).IsAbandoned)).DistinctBy(each => each.Entry.Key);
        var old = finished
            .OrderByDescending(each => each.Heard)
            .GroupBy(each => each.Entry.Cell is null)
            .SelectMany(kind => kind.Where((each, place) => place >= MostKept || IsExpired(each)))
            .Select(each => each.Entry.Key)
            .ToList();
        var closed = going.Select(each => each.Entry.Key).Intersect(over.Select(each => each.Entry.Key));
        await Task.WhenAll([
            .. closed.Union(old).Select(key => redis.HashDeleteAsync(open, key)),
            .. old.Select(key => redis.HashDeleteAsync(ended, key)),
            .. old.Select(key => redis.KeyDeleteAsync(OutcomeKey(key))),
        ]);
    }
}
