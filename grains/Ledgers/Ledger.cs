using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>One silo's record of the runs and cells that were posted to it, in memory. It also counts their faults and verdicts.</summary>
internal sealed class Ledger
{
    /// <summary>Of runs that are over, and again of cells, so that an experiment cannot push the runs out.</summary>
    public const int MostKept = 50;

    /// <summary>An entry that has not been heard of for so long is abandoned.</summary>
    public static readonly TimeSpan Silence = TimeSpan.FromSeconds(15);

    private static readonly string[] Endings =
    [
        Verdict.Holds.Name(),
        Verdict.Violated.Name(),
        Verdict.Inconclusive.Name(),
        LedgerEntry.Failed,
    ];

    private readonly Dictionary<string, Page> pages = [];

    /// <summary>
    /// Returns whether the entry was still open. <paramref name="counted"/> is how another silo had it, if this one takes it over, as the faults
    /// up to then have been counted there.
    /// </summary>
    public bool Post(LedgerEntry entry, EntryOutcome? entryOutcome, LedgerEntry? counted = null)
    {
        lock (pages)
        {
            var before = pages.GetValueOrDefault(entry.Key);
            if (before?.Outcome is not null)
                return false;
            pages[entry.Key] = new(entry, entryOutcome, Stopwatch.GetTimestamp());
            Count(entry, before?.Entry ?? counted);
            var over = pages.Values.Where(page => page.IsOver).OrderByDescending(page => page.Heard);
            foreach (var old in over.GroupBy(page => page.Entry.Cell is null).SelectMany(kind => kind.Skip(MostKept)).ToList())
                pages.Remove(old.Entry.Key);
            return true;
        }
    }

    public LedgerEntry[] Entries()
    {
        lock (pages)
            return [.. pages.Values.Select(page => page.Current)];
    }

    public (LedgerEntry? Entry, EntryOutcome? Outcome) Find(string key)
    {
        lock (pages)
            return pages.GetValueOrDefault(key) is { } page ? (page.Current, page.Outcome) : default;
    }

    private static void Count(LedgerEntry entry, LedgerEntry? before)
    {
        var protocol = Instruments.ProtocolTag(entry.Protocol);
        foreach (var ending in Endings)
            Instruments.Verdicts.Add(
                ending == entry.Ending ? 1 : 0,
                protocol,
                new("doorway.engine", entry.Engine),
                new("doorway.verdict", ending)
            );
        var planned = entry.Options?.Injections.Where(fault => fault.Kind != InjectionKind.Random).Select(fault => fault.KindName) ?? [];
        foreach (var kind in entry.Faults.Keys.Union(planned))
        {
            var more = entry.Faults.GetValueOrDefault(kind) - (before?.Faults.GetValueOrDefault(kind) ?? 0);
            Instruments.Faults.Add(Math.Max(0, more), protocol, new("doorway.fault", kind));
        }

        foreach (var fault in entry.Injected.Except(before?.Injected ?? []).Where(IncidentKinds.IsFault))
            Instruments.LastFault.Set(entry.TimeOf(fault), protocol, new("doorway.fault", fault.Kind));
    }

    private sealed record Page(LedgerEntry Entry, EntryOutcome? Outcome, long Heard)
    {
        public bool IsOver => Outcome is not null || Stopwatch.GetElapsedTime(Heard) > Silence;

        public LedgerEntry Current => Outcome is null && IsOver ? Entry with { IsAbandoned = true } : Entry;
    }
}
