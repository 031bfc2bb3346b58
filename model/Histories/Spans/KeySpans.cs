namespace Doorway.Model;

/// <summary>
/// The spans of one lock within the window. Each round holds the new ones against those that they could conflict with, by the
/// <see cref="HoldRules"/>. A conflict is between spans that did come, so no span that is late or lost can make one, or undo it.
/// </summary>
internal sealed class KeySpans(long number, SpanTerms terms, Ancestry ancestry, SpanTally tally)
{
    /// <summary>Of the waits that had ended before a new one began, so many are looked through for holders who were still inside.</summary>
    private const int MostHoldersBack = 64;
    private const int MostUnsettled = 1000;

    private readonly SpanTimeline holds = new(),
        waits = new();

    /// <summary>Of the forgotten holds, by mode, the one with the highest token.</summary>
    private readonly Dictionary<bool, LockSpan> highestForgotten = [];

    /// <summary>And the one that ended last, as a hold that is longer than the window would otherwise be compared with none in its time.</summary>
    private readonly Dictionary<bool, LockSpan> lastForgotten = [];

    /// <summary>By trace, holds that are all rivals of each other, up to one more than may be inside.</summary>
    private readonly Dictionary<UInt128, List<LockSpan>> rivals = [];

    /// <summary>Pairs that conflict unless they have one holder, which only a further span can tell.</summary>
    private readonly Dictionary<(string Property, ulong Late, ulong Other), (LockSpan Late, LockSpan Other)> unsettled = [];

    /// <summary>The first span that each property could speak of.</summary>
    private readonly Dictionary<string, LockSpan> firsts = [];
    private long entries;
    private bool hasTokens;
    private bool hasDoorways;

    public long Number => number;

    public bool HasTokens => hasTokens;

    public long Holds { get; private set; }

    public long ConflictsFound { get; private set; }

    /// <summary>Of the holds that have been judged, the one that ended last.</summary>
    public LockSpan? LastHold { get; private set; }

    public int Count => holds.Count + waits.Count;

    public IEnumerable<string> UnsettledProperties => unsettled.Keys.Select(pair => pair.Property);

    private WaitPairing Pairing => field ??= new(number, holds, waits, ancestry);

    public void Add(in LockSpan span)
    {
        (span.Role == SpanRole.Held ? holds : waits).Add(span);
        hasTokens |= span.HasToken;
    }

    /// <summary>The conflicts in which a span that is new in this round has a part.</summary>
    public List<SpanConflict> Judge(int round)
    {
        var (newHolds, newWaits) = (holds.Merge(), waits.Merge());
        tally.Repeats += newHolds.Repeats + newWaits.Repeats;
        var (firstHold, firstWait) = (newHolds.FirstEnd ?? long.MaxValue, newWaits.FirstEnd ?? long.MaxValue);
        foreach (ref readonly var hold in holds.All[holds.CountEndingBefore(firstHold)..])
            if (hold.Round == round)
                Note(hold);
        firstWait = Pair(firstHold, firstWait, round);
        foreach (var (late, _) in Settle())
        {
            var timeline = late.Role == SpanRole.Held ? holds : waits;
            Renew(timeline, late, round);
            (firstHold, firstWait) = (Math.Min(firstHold, late.End), Math.Min(firstWait, late.End));
        }

        List<SpanConflict> conflicts = [];
        var near = NearHolds(firstHold, round);
        Apply(Property.Exclusion, near.Count == 0 ? near : [.. lastForgotten.Values, .. near], round, rules => rules.Overlaps(), conflicts);
        if (hasTokens && near.Count > 0)
            Apply(Property.TokenOrder, WithOutlyingTokens(near), round, TokenFaults, conflicts);
        if (tally.HasDoorways)
            JudgeWaits(firstWait, round, conflicts);
        ConflictsFound += conflicts.Count;
        return conflicts;
    }

    /// <summary>Forgets the spans that ended before a time.</summary>
    public void Forget(long horizon)
    {
        var count = holds.CountEndingBefore(horizon);
        foreach (ref readonly var hold in holds.All[..count])
        {
            KeepHighest(highestForgotten, hold);
            lastForgotten[hold.IsShared] = hold;
        }

        holds.Forget(count);
        waits.Forget(waits.CountEndingBefore(horizon));
        foreach (var (pair, _) in unsettled.Where(each => Math.Min(each.Value.Late.End, each.Value.Other.End) < horizon).ToList())
        {
            unsettled.Remove(pair);
            tally.Unsettled[pair.Property] = tally.Unsettled.GetValueOrDefault(pair.Property) + 1;
        }
    }

    /// <summary>Up to so many holds and waits on each side of a time, for a picture.</summary>
    public List<LockSpan> Around(long time, int count)
    {
        LockSpan[] Of(SpanTimeline timeline)
        {
            var middle = timeline.CountEndingBefore(time);
            return timeline.All[Math.Max(0, middle - count)..Math.Min(timeline.All.Length, middle + count)].ToArray();
        }

        return [.. Of(holds), .. Of(waits)];
    }

    // An acquire lies before its span, at an unknown distance. But if one span is wholly before another and the later acquire was not, then
    // both held the lock at once. So unless both are shared, the order of the spans is that in which the tokens must rise.
    private static IEnumerable<Conflict> TokenFaults(HoldRules rules) =>
        rules
            .RepeatedTokens()
            .Concat(rules.FallingTokens(hold => hold.Left, hold => hold.IsShared ? null : hold.Entered))
            .Concat(rules.FallingTokens(hold => hold.IsShared ? null : hold.Left, hold => hold.IsShared ? hold.Entered : null))
            .DistinctBy(conflict => conflict.Late);

    private static void KeepHighest(Dictionary<bool, LockSpan> byMode, in LockSpan hold, int sign = 1)
    {
        if (hold.HasToken && (!byMode.TryGetValue(hold.IsShared, out var best) || sign * hold.Token.CompareTo(best.Token) > 0))
            byMode[hold.IsShared] = hold;
    }

    private static void Renew(SpanTimeline timeline, in LockSpan span, int round)
    {
        foreach (ref var each in timeline.All[timeline.CountEndingBefore(span.End)..timeline.CountEndingBefore(span.End + 1)])
            if (each.IsSameAs(span))
                each.Round = round;
    }

    private void Note(in LockSpan hold)
    {
        tally.Holds++;
        Holds++;
        LastHold = LastHold?.End > hold.End ? LastHold : hold;
        CountRival(hold);
        NoteTest(Property.Exclusion, hold, mayBeAllShared: entries > terms.MostInside);
        if (hold.HasToken)
            NoteTest(Property.TokenOrder, hold, mayBeAllShared: false);
        var (first, origin) = (firsts[Property.Exclusion].Origin, hold.Origin);
        if (terms.Skew is null && terms.ClockOf(first) != terms.ClockOf(origin))
            tally.Hosts ??= (first.Process, origin.Process);
        tally.AssumesOneHost |= terms.Skew is null && first.Host is null && origin.Host is null && first.Process != origin.Process;
    }

    private void CountRival(LockSpan hold)
    {
        if (terms.Options.MostInside is null || entries > terms.MostInside)
            return;
        rivals.TryAdd(hold.TraceId, []);
        if (!rivals[hold.TraceId].TrueForAll(other => ancestry.Between(hold, other, number) == Kinship.Rivals))
            return;
        rivals[hold.TraceId].Add(hold);
        entries++;
    }

    /// <summary>A property has been put to the test once two rivals have come, of which one could have had to keep the other out.</summary>
    private void NoteTest(string property, in LockSpan span, bool mayBeAllShared)
    {
        if (firsts.TryAdd(property, span) || tally.Tested.Contains(property))
            return;
        var first = firsts[property];
        if ((mayBeAllShared || !first.IsShared || !span.IsShared) && ancestry.Between(first, span, number) == Kinship.Rivals)
            tally.Tested.Add(property);
    }

    /// <summary>Finds the waits of the holds that end from some time on. Returns the first end of a wait that is new, or now has its hold.</summary>
    private long Pair(long firstHold, long firstWait, int round)
    {
        foreach (var wait in Pairing.Pair(Math.Min(firstHold, firstWait), round))
        {
            firstWait = Math.Min(firstWait, wait.End);
            tally.Waits++;
            hasDoorways |= wait.DoorwayEnd < wait.End;
            if (hasDoorways)
                NoteTest(Property.Fcfs, wait, mayBeAllShared: entries > terms.MostInside);
        }

        return firstWait;
    }

    private void JudgeWaits(long firstWait, int round, List<SpanConflict> conflicts)
    {
        var near = NearWaits(firstWait, round);
        List<SpanConflict> apparent = [];
        Apply(Property.Fcfs, near, round, rules => rules.Overtakings(), apparent, Seeming);
        if (apparent.Count == 0)
            return;
        tally.ApparentOvertakings += apparent.Count;
        Apply(Property.Fcfs, Pairing.Trusted(near), round, rules => rules.Overtakings(), conflicts, wait => wait.AsSureWait);
    }

    // Until its hold has come, a wait that names no mode may be a reader's. In a semaphore, those still inside count among those ahead.
    private Hold Seeming(LockSpan wait) =>
        wait switch
        {
            { IsPaired: false, HasMode: false } when terms.Names.Mode is not null => wait.AsApparentWait with { IsShared = true },
            { IsPaired: true, IsShared: true } when terms.Options.MostInside is not null => wait.AsApparentWait with
            {
                Left = wait.HoldEnd,
            },
            _ => wait.AsApparentWait,
        };

    /// <summary>The new waits, and those that come within the skew of them, each together with its hold.</summary>
    private List<LockSpan> NearWaits(long firstEnd, int round)
    {
        var (from, to, skew) = (long.MaxValue, long.MinValue, terms.Skew ?? 0);
        foreach (ref readonly var wait in waits.All[waits.CountEndingBefore(firstEnd)..])
            if (wait.Round == round)
                (from, to) = (Math.Min(from, wait.Start - skew), Math.Max(to, Math.Max(wait.End, wait.HoldEnd) + skew));
        List<LockSpan> near = [];
        foreach (ref readonly var wait in waits.All[Math.Max(0, waits.CountEndingBefore(from) - MostHoldersBack)..])
            if (wait.Start <= to && Math.Max(wait.End, wait.HoldEnd) >= from)
                near.Add(wait);
        return near;
    }

    /// <summary>Drops the pairs whose kinship has become known, and returns those of them that are rivals.</summary>
    private List<(LockSpan Late, LockSpan Other)> Settle()
    {
        List<(LockSpan, LockSpan)> settled = [];
        foreach (var (pair, (late, other)) in unsettled.ToList())
        {
            var kinship = KinshipOf(pair.Property, late, other);
            if (kinship != Kinship.Unknown)
                unsettled.Remove(pair);
            if (kinship == Kinship.Rivals)
                settled.Add((late, other));
        }

        return settled;
    }

    // The spans of one hold have one token, so a token that falls is wrong whoever has it.
    private Kinship KinshipOf(string property, in LockSpan late, in LockSpan other) =>
        property == Property.Fcfs ? ancestry.OfWaiter(late, number)
        : property == Property.TokenOrder && late.Token != other.Token ? Kinship.Rivals
        : ancestry.Between(late, other, number, isOfEqualTokens: property == Property.TokenOrder);

    /// <summary>The new holds, none of which ends before <paramref name="firstEnd"/>, and those that come within the skew of them.</summary>
    private List<LockSpan> NearHolds(long firstEnd, int round)
    {
        var (from, to, skew) = (long.MaxValue, long.MinValue, terms.Skew ?? 0);
        foreach (ref readonly var span in holds.All[holds.CountEndingBefore(firstEnd)..])
            if (span.Round == round)
                (from, to) = (Math.Min(from, span.Start - skew), Math.Max(to, span.End + skew));
        List<LockSpan> near = [];
        foreach (ref readonly var span in holds.All[holds.CountEndingBefore(from)..])
            if (span.Start <= to)
                near.Add(span);
        return near;
    }

    /// <summary>Of the holds that are surely before the new ones only the highest tokens matter, and of those after them the lowest.</summary>
    private List<LockSpan> WithOutlyingTokens(List<LockSpan> near)
    {
        var (before, after) = (new Dictionary<bool, LockSpan>(highestForgotten), new Dictionary<bool, LockSpan>());
        var (first, lastStart) = (holds.CountEndingBefore(near[0].End), near.Max(span => span.Start));
        var highest = before.Values.ToLookup(hold => hold.IsShared, hold => hold.Token);
        Span<long> floors = [highest[false].DefaultIfEmpty(long.MinValue).Max(), highest[true].DefaultIfEmpty(long.MinValue).Max()];

        // Tokens mostly rise, so going back finds the highest first, and the rest cost one comparison each.
        var all = holds.All;
        for (var k = first - 1; k >= 0; k--)
        {
            if (!all[k].HasToken || all[k].Token < floors[all[k].IsShared ? 1 : 0])
                continue;
            floors[all[k].IsShared ? 1 : 0] = all[k].Token;
            KeepHighest(before, all[k]);
        }

        foreach (ref readonly var hold in all[first..])
            if (hold.Start > lastStart)
                KeepHighest(after, hold, sign: -1);
        return [.. before.Values, .. near, .. after.Values];
    }

    /// <summary>Applies a rule to all spans with the skew, and to those of each clock without.</summary>
    private void Apply(
        string property,
        List<LockSpan> spans,
        int round,
        Func<HoldRules, IEnumerable<Conflict>> rule,
        List<SpanConflict> conflicts,
        Func<LockSpan, Hold>? asHold = null
    )
    {
        if (spans.Count < 2 || !terms.Properties.Contains(property))
            return;
        var clocks = spans.Select(span => terms.ClockOf(span.Origin)).Distinct().ToList();
        asHold ??= span => span.AsHold;
        var found = Conflicts(property, spans, terms.Skew ?? 0, round, rule, asHold);
        if (terms.Skew is null && clocks.Count > 1)
        {
            // Two holds with one token are wrong by any clocks.
            foreach (var conflict in found.Where(conflict => conflict.Margin is not null))
                tally.MarginsBetweenHosts[property] = Math.Max(
                    tally.MarginsBetweenHosts.GetValueOrDefault(property),
                    conflict.Margin!.Value
                );
            found.RemoveAll(conflict => conflict.Margin is not null);
        }

        if (terms.Skew > 0 || terms.Skew is null && clocks.Count > 1)
            foreach (var ofClock in spans.GroupBy(span => terms.ClockOf(span.Origin)).Where(group => group.Key is not null))
                found.AddRange(Conflicts(property, [.. ofClock], skew: 0, round, rule, asHold));
        conflicts.AddRange(found.DistinctBy(conflict => conflict.Late.SpanId));
    }

    private List<SpanConflict> Conflicts(
        string property,
        List<LockSpan> spans,
        long skew,
        int round,
        Func<HoldRules, IEnumerable<Conflict>> rule,
        Func<LockSpan, Hold> asHold
    )
    {
        var rules = new HoldRules([.. spans.Select(asHold)], skew, terms.MostInside)
        {
            AreRivals = (late, other) => AreRivals(property, spans[late], spans[other]),
        };
        return
        [
            .. from conflict in rule(rules)
            where conflict.Others.Append(conflict.Late).Any(span => spans[span].Round == round)
            select new SpanConflict(
                property,
                spans[conflict.Late],
                Array.ConvertAll(conflict.Others, other => spans[other]),
                conflict.Margin
            ),
        ];
    }

    private bool AreRivals(string property, in LockSpan late, in LockSpan other)
    {
        var kinship = KinshipOf(property, late, other);
        if (kinship == Kinship.Unknown && unsettled.Count < MostUnsettled)
            unsettled[(property, late.SpanId, other.SpanId)] = (late, other);
        else if (kinship == Kinship.Unknown && !unsettled.ContainsKey((property, late.SpanId, other.SpanId)))
            tally.Unsettled[property] = tally.Unsettled.GetValueOrDefault(property) + 1;
        return kinship == Kinship.Rivals;
    }
}
