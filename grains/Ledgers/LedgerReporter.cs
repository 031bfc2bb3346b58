namespace Doorway.Grains;

/// <summary>Keeps a silo's ledger told of one run or cell. Nothing waits for that but the end, and no failure of it reaches the run.</summary>
internal sealed class LedgerReporter(IGrainFactory grains, LedgerEntry entry, ILedgerArchive? archive = null) : IDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private ILedgerGrain? ledger;
    private Timer? beats;
    private int faultsSeen;

    public LedgerEntry Entry { get; private set; } = entry;

    public void Begin(int silo, string? monitor = null)
    {
        ledger = LedgerGrain.On(grains, silo);
        Entry = Entry with { Monitor = monitor };
        beats = new(_ => Post(null).Ignore(), null, TimeSpan.Zero, Period);
    }

    public void Update(Func<LedgerEntry, LedgerEntry> change) => Entry = change(Entry);

    /// <summary><paramref name="injected"/> may have misses too.</summary>
    public void Observe(TimeSpan elapsed, long operations, long overlappingReads, IReadOnlyList<Incident> injected)
    {
        Entry = Entry with
        {
            ClockBegan = Entry.ClockBegan ?? DateTimeOffset.UtcNow - elapsed,
            Seconds = elapsed.TotalSeconds,
            Operations = operations,
            OverlappingReads = overlappingReads,
        };
        if (faultsSeen == injected.Count)
            return;
        faultsSeen = injected.Count;
        Entry = Entry with
        {
            Injected = [.. injected.TakeLast(LiveState.MostIncidents)],
            Faults = injected.Where(IncidentKinds.IsFault).CountBy(fault => fault.Kind).ToDictionary(),
        };
    }

    public async Task End(EntryOutcome entryOutcome)
    {
        Dispose();
        Entry = Entry.EndedWith(entryOutcome);
        if (ledger is null)
            return;
        var kept = entryOutcome with { Report = entryOutcome.Report is { } report ? report with { Trace = null } : null };
        await Retry.Quietly([Post(kept), archive?.Keep(Entry, kept) ?? Task.CompletedTask], Patience);
    }

    public void Dispose() => beats?.Dispose();

    // Async, so that even a client that has shut down fails only the task. Only an outcome may close the entry.
    private async Task Post(EntryOutcome? entryOutcome) =>
        await ledger!.Post(entryOutcome is null ? Entry with { Ending = null } : Entry, entryOutcome);
}
