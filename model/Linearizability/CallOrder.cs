namespace Doorway.Model;

/// <summary>When a call may take effect: at any moment from <paramref name="Begin"/> to <paramref name="End"/>, both included.</summary>
/// <param name="Begin">The first such moment.</param>
/// <param name="End">The last, or <see cref="Never"/> for a call of unknown outcome, which need not take effect at all.</param>
/// <param name="Kind">A small number that calls share if they are interchangeable: the same operation, argument and result.</param>
/// <param name="Previous">
/// A call that must come first though the intervals may overlap, as a process's last one must under skewed clocks; or -1. It has a lower
/// number and a known outcome, and neither begins nor ends later. Of the calls that name the same one, at most one is named in its turn.
/// </param>
internal readonly record struct CallInterval(long Begin, long End, int Kind, int Previous = -1)
{
    public const long Never = long.MaxValue;

    public bool IsUnknown => End == Never;
}

/// <summary>
/// Which calls of a history must take effect before which. One must precede another if it ends before that begins, or is its
/// <see cref="CallInterval.Previous"/>.
/// <para>
/// So a set of calls that have taken effect has a short description: how many of the ends, in order of time, have been <i>passed</i>, and
/// which calls are <i>ready</i>, as they could take effect next. Calls of unknown outcome are in neither. They are counted by kind.
/// </para>
/// </summary>
internal sealed class CallOrder
{
    private const int None = -1;

    private readonly CallInterval[] calls;

    // The calls of known outcome by end and by beginning, and the place of each in those two orders.
    private readonly int[] byEnd;
    private readonly int[] byBegin;
    private readonly int[] endRank;
    private readonly int[] beginRank;

    /// <summary>By the number of ends that have been passed, how many calls begin no later than the next end.</summary>
    private readonly int[] begun;

    // The calls that name a call as their previous one, as a linked list.
    private readonly int[] firstFollower;
    private readonly int[] nextFollower;

    /// <summary>For a call that another names as its previous one, the first call of their chain; and otherwise <see cref="None"/>.</summary>
    private readonly int[] chain;
    private readonly int[] preference;
    private readonly Dictionary<int, UnknownCalls> unknown;

    /// <summary>Ready calls are listed by their <paramref name="likelyMoments"/>, or else by their ends.</summary>
    public CallOrder(CallInterval[] calls, long[]? likelyMoments = null)
    {
        this.calls = calls;
        (byEnd, endRank) = Sorted(call => calls[call].End);
        (byBegin, beginRank) = Sorted(call => calls[call].Begin);
        preference = likelyMoments is null ? endRank : Sorted(call => likelyMoments[call]).Ranks;
        begun = new int[Count + 1];
        for (int passed = 0, count = 0; passed <= Count; passed++)
        {
            while (count < Count && calls[byBegin[count]].Begin <= Deadline(passed))
                count++;
            begun[passed] = count;
        }

        (firstFollower, nextFollower, chain) = (Filled(None), Filled(None), Filled(None));
        List<int> unknownCalls = [];
        for (var call = 0; call < calls.Length; call++)
        {
            Link(call);
            if (calls[call].IsUnknown)
                unknownCalls.Add(call);
        }

        unknown = unknownCalls.GroupBy(call => calls[call].Kind).ToDictionary(kind => kind.Key, Gather);
        UnknownKinds = [.. unknown.Keys];
    }

    /// <summary>How many calls have a known outcome.</summary>
    public int Count => byEnd.Length;

    /// <summary>The kinds of which some call has an unknown outcome.</summary>
    public int[] UnknownKinds { get; }

    public ref readonly CallInterval this[int call] => ref calls[call];

    /// <summary>The call whose end is the next to be passed.</summary>
    public int Due(int passed) => byEnd[passed];

    /// <summary>A call that begins after this moment cannot take effect yet.</summary>
    public long Deadline(int passed) => passed < Count ? calls[byEnd[passed]].End : CallInterval.Never;

    /// <summary>Fills <paramref name="ready"/> for the point at which no call has taken effect.</summary>
    public void Start(List<int> ready)
    {
        ready.Clear();
        for (var k = 0; k < begun[0]; k++)
            if (calls[byBegin[k]].Previous == None)
                Insert(ready, byBegin[k]);
    }

    /// <summary>Lets a ready call take effect.</summary>
    public void Take(int call, ref int passed, List<int> ready)
    {
        ready.Remove(call);
        for (var follower = firstFollower[call]; follower != None; follower = nextFollower[follower])
            if (!calls[follower].IsUnknown && beginRank[follower] < begun[passed])
                Insert(ready, follower);

        // Whatever must precede the call that is due has been passed, so that call is either ready or done.
        while (passed < Count && !ready.Contains(byEnd[passed]))
        {
            passed++;
            for (var k = begun[passed - 1]; k < begun[passed]; k++)
                if (IsDone(calls[byBegin[k]].Previous, passed, ready))
                    Insert(ready, byBegin[k]);
        }
    }

    /// <summary>
    /// Whether one ready call can stand in for another. If an order has <paramref name="second"/> next, they can then change places in it.
    /// </summary>
    public bool CanStandIn(int first, int second)
    {
        if (calls[first].Kind != calls[second].Kind || endRank[first] > endRank[second])
            return false;
        for (var follower = firstFollower[second]; follower != None; follower = nextFollower[follower])
            if (calls[follower].Begin <= calls[first].End)
                return false;
        return true;
    }

    /// <summary>The calls of unknown outcome that have this kind, by their beginnings.</summary>
    public int[] UnknownOf(int kind) => unknown.TryGetValue(kind, out var found) ? found.Calls : [];

    /// <summary>How many of those could have taken effect by now.</summary>
    public int Available(int kind, int passed, List<int> ready)
    {
        if (!unknown.TryGetValue(kind, out var found))
            return 0;
        var count = SortedTimes.CountUpTo(found.Begins, Deadline(passed));
        var available = count;
        for (var k = count - 1; k >= 0 && found.LatestPreviousEnds[k] >= passed; k--)
            available -= IsDone(calls[found.Calls[k]].Previous, passed, ready) ? 0 : 1;
        return available;
    }

    /// <summary>For <see cref="None"/>, or a call that has begun and that another names as its previous one.</summary>
    private bool IsDone(int previous, int passed, List<int> ready)
    {
        if (previous == None || endRank[previous] < passed)
            return true;
        foreach (var call in ready)
            if (chain[call] == chain[previous] && call <= previous)
                return false;
        return true;
    }

    private void Insert(List<int> ready, int call)
    {
        var place = ready.Count;
        while (place > 0 && preference[ready[place - 1]] > preference[call])
            place--;
        ready.Insert(place, call);
    }

    private void Link(int call)
    {
        var previous = calls[call].Previous;
        if (previous == None)
            return;
        chain[previous] = calls[previous].Previous == None ? previous : chain[calls[previous].Previous];
        (nextFollower[call], firstFollower[previous]) = (firstFollower[previous], call);
    }

    private UnknownCalls Gather(IEnumerable<int> alike)
    {
        int[] members = [.. alike.OrderBy(call => calls[call].Begin)];
        var latest = new int[members.Length];
        for (int k = 0, most = None; k < members.Length; k++)
        {
            var previous = calls[members[k]].Previous;
            most = Math.Max(most, previous == None ? None : endRank[previous]);
            latest[k] = most;
        }

        return new(members, Array.ConvertAll(members, call => calls[call].Begin), latest);
    }

    private int[] Filled(int value)
    {
        var values = new int[calls.Length];
        Array.Fill(values, value);
        return values;
    }

    /// <summary>The calls of known outcome in order of a time, and then of their numbers; and by call, its place in that order.</summary>
    private (int[] Order, int[] Ranks) Sorted(Func<int, long> timeOf)
    {
        List<int> known = new(calls.Length);
        for (var call = 0; call < calls.Length; call++)
            if (!calls[call].IsUnknown)
                known.Add(call);
        var order = SortedTimes.Order([.. known], timeOf);
        var ranks = Filled(int.MaxValue);
        for (var rank = 0; rank < order.Length; rank++)
            ranks[order[rank]] = rank;
        return (order, ranks);
    }

    /// <param name="Calls">The calls of one kind, by their beginnings.</param>
    /// <param name="Begins">Those beginnings.</param>
    /// <param name="LatestPreviousEnds">Up to each, the highest rank of an end among their previous calls.</param>
    private sealed record UnknownCalls(int[] Calls, long[] Begins, int[] LatestPreviousEnds);
}
