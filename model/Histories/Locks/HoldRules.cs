namespace Doorway.Model;

/// <summary>
/// The rules of a lock for holds of which only intervals are known, from histories and from spans alike. One moment is surely before another
/// if it is more than the <paramref name="skew"/> earlier. Every conflict is one of moments that are surely in the wrong order, so it stands
/// whatever else happened. Each rule gives at most one for each late hold.
/// </summary>
internal sealed class HoldRules(Hold[] holds, long skew, int mostInside)
{
    /// <summary>Whether two holds are known to be those of different holders. It is asked only where that would make a conflict.</summary>
    public Func<int, int, bool> AreRivals { get; init; } = (_, _) => true;

    /// <summary>
    /// Two holds surely overlap if each began before the other ended. Intervals that overlap in pairs have a moment in common, so that is
    /// enough for any number of shared holds too.
    /// </summary>
    public IEnumerable<Conflict> Overlaps()
    {
        PriorityQueue<int, long> leaving = new();
        HashSet<int> exclusive = [],
            shared = [];
        foreach (var late in SortedTimes.Order(holds.Length, hold => holds[hold].Entered))
        {
            while (leaving.TryPeek(out var gone, out var left) && !IsBefore(holds[late].Entered, left))
                (holds[leaving.Dequeue()].IsShared ? shared : exclusive).Remove(gone);
            if ((exclusive.Count > 0 || Crowds(late, shared.Count)) && OverlapOf(late, exclusive, shared) is { } conflict)
                yield return conflict;
            (holds[late].IsShared ? shared : exclusive).Add(late);
            leaving.Enqueue(late, holds[late].Left);
        }
    }

    /// <summary>
    /// As for a protocol: one overtakes another if it enters although that one's doorway ended before its own began, and that one has not yet
    /// left. It counts only if those ahead would keep it out were they inside.
    /// </summary>
    public IEnumerable<Conflict> Overtakings()
    {
        // Going back in time, ever more holds have not yet left. Of those, only the first through their doorways matter.
        var byLeft = SortedTimes.Order(holds.Length, hold => -holds[hold].Left);
        SortedSet<(long DoorwayEnd, int Hold)> exclusive = [],
            shared = [];
        List<Conflict> conflicts = [];
        var added = 0;
        foreach (var late in SortedTimes.Order(holds.Length, hold => -holds[hold].Entered))
        {
            for (; added < byLeft.Length && IsBefore(holds[late].Entered, holds[byLeft[added]].Left); added++)
                KeepFirst(holds[byLeft[added]].IsShared ? shared : exclusive, byLeft[added]);
            bool HasAnyAhead(SortedSet<(long DoorwayEnd, int Hold)> some) =>
                some.Count > 0 && IsBefore(some.Min.DoorwayEnd, holds[late].Called);
            if (
                !holds[late].CannotOvertake
                && (HasAnyAhead(exclusive) || Crowds(late, shared.Count) && HasAnyAhead(shared))
                && OvertakingBy(late, exclusive, shared) is { } conflict
            )
                conflicts.Add(conflict);
        }

        return Enumerable.Reverse(conflicts);
    }

    public IEnumerable<Conflict> RepeatedTokens()
    {
        Dictionary<Int128, int> firstWith = [];
        foreach (var late in SortedTimes.Order(holds.Length, hold => holds[hold].Entered))
            if (holds[late] is { IsShared: false, Token: { } token } && !firstWith.TryAdd(token, late) && AreRivals(late, firstWith[token]))
                yield return new(late, [firstWith[token]], Margin: null);
    }

    /// <summary>
    /// The holds whose token is no higher than that of an earlier one. A hold has its token by <paramref name="hasItBy"/>, and not before
    /// <paramref name="getsItFrom"/>. Either is null for a hold that is not to be compared on that side.
    /// </summary>
    public IEnumerable<Conflict> FallingTokens(Func<Hold, long?> hasItBy, Func<Hold, long?> getsItFrom)
    {
        int[] Sorted(Func<Hold, long?> moment) =>
            SortedTimes.Order(
                [.. Enumerable.Range(0, holds.Length).Where(hold => holds[hold].Token is not null && moment(holds[hold]) is not null)],
                hold => moment(holds[hold])!.Value
            );
        var earlier = Sorted(hasItBy);
        var (added, highest) = (0, -1);
        foreach (var late in Sorted(getsItFrom))
        {
            var from = getsItFrom(holds[late])!.Value;
            for (; added < earlier.Length && IsBefore(hasItBy(holds[earlier[added]])!.Value, from); added++)
                highest = highest < 0 || holds[earlier[added]].Token > holds[highest].Token ? earlier[added] : highest;
            if (highest >= 0 && holds[late].Token <= holds[highest].Token && AreRivals(late, highest))
                yield return new(late, [highest], from - hasItBy(holds[highest]));
        }
    }

    private bool IsBefore(long moment, long other) => moment + skew < other;

    private bool Crowds(int late, int shared) => Sharing.SharedKeepOut(holds[late].IsShared, shared, mostInside);

    private Conflict? OverlapOf(int late, HashSet<int> exclusive, HashSet<int> shared)
    {
        IEnumerable<int> Inside(HashSet<int> some) => some.Where(other => IsBefore(holds[other].Entered, holds[late].Left));
        return KeepingOut(late, Inside(exclusive), Crowds(late, shared.Count) ? Inside(shared) : []) is { } others
            ? new(
                late,
                others,
                others.Min(other => Math.Min(holds[other].Left - holds[late].Entered, holds[late].Left - holds[other].Entered))
            )
            : null;
    }

    private Conflict? OvertakingBy(
        int late,
        SortedSet<(long DoorwayEnd, int Hold)> exclusive,
        SortedSet<(long DoorwayEnd, int Hold)> shared
    )
    {
        IEnumerable<int> Ahead(SortedSet<(long DoorwayEnd, int Hold)> some) =>
            some.TakeWhile(each => IsBefore(each.DoorwayEnd, holds[late].Called)).Select(each => each.Hold);
        return KeepingOut(late, Ahead(exclusive), Ahead(shared)) is { } others
            ? new(
                late,
                others,
                others.Min(other => Math.Min(holds[late].Called - holds[other].DoorwayEnd, holds[other].Left - holds[late].Entered))
            )
            : null;
    }

    /// <summary>The fewest rivals among some holds that keep one out, or null if they all do not.</summary>
    private int[]? KeepingOut(int late, IEnumerable<int> exclusive, IEnumerable<int> shared)
    {
        foreach (var other in exclusive)
            if (AreRivals(late, other))
                return [other];
        List<int> crowd = [];
        foreach (var other in shared)
        {
            if (AreRivals(late, other) && crowd.TrueForAll(member => AreRivals(member, other)))
                crowd.Add(other);
            if (Crowds(late, crowd.Count))
                return [.. crowd];
        }

        return null;
    }

    // Some more are kept than could be needed, as a few may turn out to be no rivals.
    private void KeepFirst(SortedSet<(long DoorwayEnd, int Hold)> some, int hold)
    {
        const int Spare = 3;
        some.Add((holds[hold].DoorwayEnd, hold));
        if (some.Count > Spare + (holds[hold].IsShared && mostInside < int.MaxValue ? (long)mostInside : 1))
            some.Remove(some.Max);
    }
}
