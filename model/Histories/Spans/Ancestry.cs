namespace Doorway.Model;

/// <summary>How two spans of a lock stand to each other.</summary>
internal enum Kinship
{
    /// <summary>They are different holds.</summary>
    Rivals,

    /// <summary>One lies within the other's hold, or both within that of a third.</summary>
    SameHolder,

    /// <summary>It turns on a span that has not come.</summary>
    Unknown,
}

/// <summary>
/// The parents of the latest spans, of any name. A holder may open further spans of its lock, and only its descendants show that they are
/// its own. A parent ends after its children, and so comes later, if at all.
/// </summary>
internal sealed class Ancestry(int mostSpans)
{
    /// <summary>No trace is so deep, unless its ids go round in a circle.</summary>
    private const int MostDepth = 1000;

    // When the newer table is full, it takes the place of the older.
    private Dictionary<(ulong Trace, ulong Span), Link> newer = [],
        older = [];

    /// <summary>A held span has the number of its key, and any other 0.</summary>
    public void Add(in ReceivedSpan span, long heldKey)
    {
        if (newer.Count >= mostSpans / 2)
        {
            (newer, older) = (older, newer);
            newer.Clear();
        }

        newer[(Folded(span.TraceId), span.SpanId)] = new(span.ParentId, heldKey);
    }

    /// <summary>
    /// Two spans are rivals unless one descends from the other, so two with one parent are, whether or not that comes. But all spans within
    /// one hold have its token, and for a conflict that <paramref name="isOfEqualTokens"/> it takes all ancestors to rule that out.
    /// </summary>
    public Kinship Between(in LockSpan one, in LockSpan other, long key, bool isOfEqualTokens = false)
    {
        if (one.TraceId != other.TraceId)
            return Kinship.Rivals;
        var (mine, theirs) = (AncestorsOf(one, key), AncestorsOf(other, key));
        if (one.SpanId == other.SpanId || mine.Ids.Contains(other.SpanId) || theirs.Ids.Contains(one.SpanId))
            return Kinship.SameHolder;
        if (isOfEqualTokens && mine.Holds.Intersect(theirs.Holds).Any())
            return Kinship.SameHolder;
        var haveMet = !isOfEqualTokens && mine.Ids.Intersect(theirs.Ids).Any();
        return haveMet || mine.IsWhole && theirs.IsWhole ? Kinship.Rivals : Kinship.Unknown;
    }

    /// <summary>How a waiting span stands to the other waiters. One that lies within a hold of its lock waits for nobody.</summary>
    public Kinship OfWaiter(in LockSpan waiter, long key) =>
        AncestorsOf(waiter, key) switch
        {
            { Holds: [_, ..] } => Kinship.SameHolder,
            { IsWhole: true } => Kinship.Rivals,
            _ => Kinship.Unknown,
        };

    private static ulong Folded(UInt128 trace) => (ulong)trace ^ (ulong)(trace >> 64);

    private Ancestors AncestorsOf(in LockSpan span, long key)
    {
        var (found, trace) = (new Ancestors(), Folded(span.TraceId));
        for (var id = span.ParentId; id != 0; )
        {
            found.Ids.Add(id);
            if (found.Ids.Count > MostDepth || !newer.TryGetValue((trace, id), out var link) && !older.TryGetValue((trace, id), out link))
                return found;
            if (link.HeldKey == key)
                found.Holds.Add(id);
            id = link.Parent;
        }

        found.IsWhole = true;
        return found;
    }

    private readonly record struct Link(ulong Parent, long HeldKey);

    private sealed class Ancestors
    {
        /// <summary>From the parent upwards. Unless the list <see cref="IsWhole"/>, the last has not come.</summary>
        public List<ulong> Ids { get; } = [];

        /// <summary>Those that are held spans of the lock.</summary>
        public List<ulong> Holds { get; } = [];

        public bool IsWhole { get; set; }
    }
}
