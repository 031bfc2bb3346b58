namespace Doorway.Model;

/// <summary>
/// Finds the hold that each wait of one lock led to. No span says so. A wait may have given up without an error, and the hold that follows it may
/// be that of a later try or of another thread, whose own wait was lost. So a pair is trusted only where nothing suggests any of that.
/// </summary>
internal sealed class WaitPairing(long key, SpanTimeline holds, SpanTimeline waits, Ancestry ancestry)
{
    /// <summary>A hold is paired with one of so many waits before it.</summary>
    private const int MostWaitsBack = 32;

    /// <summary>In a gap of more nanoseconds than this, another wait may well have been lost.</summary>
    private const long LongestGap = 100_000_000;

    /// <summary>Signs of losses are looked for among so many spans on each side.</summary>
    private const int Neighbours = 1000;

    /// <summary>Pairs the holds that end from some time on, and returns the waits that now have theirs.</summary>
    public List<LockSpan> Pair(long from, int round)
    {
        List<LockSpan> paired = [];
        foreach (ref var hold in holds.All[(waits.Count == 0 ? holds.All.Length : holds.CountEndingBefore(from))..])
        {
            if (hold.IsPaired || WaitBefore(hold) is not { } place)
                continue;
            ref var wait = ref waits.All[place];
            (hold.IsPaired, wait.IsPaired, wait.IsShared, wait.Round) = (true, true, hold.IsShared, round);
            (wait.HoldStart, wait.HoldEnd) = (hold.Start, hold.End);
            wait.IsLoose =
                hold.Start - wait.End > LongestGap || wait.ParentId != hold.ParentId && ancestry.OfWaiter(hold, key) != Kinship.Rivals;
            paired.Add(wait);
        }

        return paired;
    }

    /// <summary>Those of some waits, which are in order of their ends, whose pairs are trusted.</summary>
    public List<LockSpan> Trusted(List<LockSpan> some)
    {
        var (from, to) = (some[0].End, some[^1].End);
        var (nearWaits, nearHolds) = (Around(waits, from, to), Around(holds, from, to));

        // A wait whose hold may still be going on is no sign of anything.
        var lastHolds = nearHolds.GroupBy(CallersOf).ToDictionary(callers => callers.Key, callers => callers.Max(hold => hold.End));
        var untidy = nearWaits
            .Where(wait => wait.IsPaired ? wait.IsLoose || HasRivalInGap(wait) : wait.End < lastHolds.GetValueOrDefault(CallersOf(wait)))
            .Concat(nearHolds.Where(hold => !hold.IsPaired && ancestry.OfWaiter(hold, key) != Kinship.SameHolder))
            .Select(CallersOf)
            .ToHashSet();
        return some.FindAll(wait => wait.IsPaired && !untidy.Contains(CallersOf(wait)));
    }

    /// <summary>The spans that could be taken for each other's: those of one process in one trace, or all of it that have no parent.</summary>
    private static (string Process, UInt128 Trace) CallersOf(LockSpan span) => (span.Origin.Process, span.ParentId == 0 ? 0 : span.TraceId);

    private static LockSpan[] Around(SpanTimeline timeline, long from, long to) =>
        timeline
            .All[
                Math.Max(0, timeline.CountEndingBefore(from) - Neighbours)..Math.Min(
                    timeline.All.Length,
                    timeline.CountEndingBefore(to) + Neighbours
                )
            ]
            .ToArray();

    /// <summary>Whether somebody who would have kept it out was inside after it had ended, and before its supposed hold.</summary>
    private bool HasRivalInGap(LockSpan wait)
    {
        foreach (ref readonly var hold in holds.All[holds.CountEndingBefore(wait.End + 1)..holds.CountEndingBefore(wait.HoldStart + 1)])
            if (hold.End < wait.HoldEnd && !(hold.IsShared && wait.IsShared))
                return true;
        return false;
    }

    private int? WaitBefore(in LockSpan hold)
    {
        var end = waits.CountEndingBefore(hold.Start + 1);
        for (var place = end - 1; place >= Math.Max(0, end - MostWaitsBack); place--)
        {
            ref readonly var wait = ref waits.All[place];
            var areRelated = wait.TraceId == hold.TraceId || wait.ParentId == 0 && hold.ParentId == 0;
            if (
                areRelated
                && !wait.IsPaired
                && wait.Origin.Process == hold.Origin.Process
                && (!wait.HasMode || !hold.HasMode || wait.IsShared == hold.IsShared)
            )
                return place;
        }

        return null;
    }
}
