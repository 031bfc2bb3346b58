namespace Doorway.Checker;

/// <summary>Reads the <paramref name="rungs"/> of a ladder, which go from the lowest bound to the highest, for waits that may be endless.</summary>
internal sealed class WaitGrowth(IReadOnlyList<Rung> rungs)
{
    /// <summary>A wait that grows this many times more slowly than the bound should still show above the longest that does not.</summary>
    private const int Slowness = 4;

    /// <summary>So many come of a scan over the processes of a search too large to climb, and need only a bound as high as that.</summary>
    private const int FewLengths = 4;

    /// <summary>Above this bound even a wait that grows slowly would show beside the longest of its kind.</summary>
    public int RoomyBound => Slowness * Top.Waits.Kinds.Select(Variety).DefaultIfEmpty().Max();

    public bool GrowsOnTop => rungs.Count > 1 && Uncapped().Any(wait => GrowsOn(rungs.Count - 1, wait));

    private Rung Top => rungs[^1];

    /// <summary>The kinds of wait that have no ceilings which show them to end.</summary>
    private IEnumerable<Wait> Uncapped() => Top.Waits.Kinds.Where(wait => Top.Waits.CeilingsOf(wait)?.All(IsSettled) != true);

    private bool IsSettled(Wait wait) => LastGrowthIfNotOver(wait) == 0 && !MayMask(wait);

    /// <summary>Describes a wait that has not been seen to stop growing, if there is one.</summary>
    public string? Growth()
    {
        var growing =
            from wait in Uncapped()
            let rung = LastGrowthIfNotOver(wait)
            where rung > 0
            let length = rungs[rung].Waits.LengthsOf(wait).Except(rungs[rung - 1].Waits.LengthsOf(wait)).Max()
            let before = rungs[rung - 1].Waits.LengthsOf(wait).DefaultIfEmpty().Max()
            let words = wait.DescribeGrowth(before, rungs[rung - 1].Declaration, length, rungs[rung].Declaration)
            orderby rung descending, length descending, words
            select words;
        return growing.FirstOrDefault();
    }

    /// <summary>
    /// The last rung on which a wait grew, or 0 if its growth is over. One that grows with the logarithm of the bound pauses for some
    /// rungs, so it must have stood still for longer than it ever paused. The pauses of such a slow one differ by a rung.
    /// </summary>
    private int LastGrowthIfNotOver(Wait wait)
    {
        var (last, longestPause) = (0, 0);
        for (var rung = 1; rung < rungs.Count; rung++)
        {
            if (!GrowsOn(rung, wait))
                continue;
            longestPause = Math.Max(longestPause, rung - last - 1);
            last = rung;
        }

        var isSlow = rungs[last].Bound > Slowness * rungs[last].Waits.LengthsOf(wait).DefaultIfEmpty().Max();
        return rungs.Count - 1 - last > longestPause + (isSlow && last > 0 ? 1 : 0) ? 0 : last;
    }

    // An endless wait may gain a length for every few steps of the bound, and would not show among more.
    private bool MayMask(Wait wait) =>
        Top.Waits.LengthsOf(wait).Count is var lengths && Top.Bound < (lengths <= FewLengths ? lengths : Slowness * lengths);

    // Many lengths may also come of many branches. They hide nothing if each loop is counted by itself, and stands still on the top rung.
    private bool HasStillCeilings(Wait wait) =>
        Top.Waits.CeilingsOf(wait)?.All(ceiling => !MayMask(ceiling) && !GrowsOn(rungs.Count - 1, ceiling)) == true;

    // The line at which a loop is cut off can change from rung to rung and back, so a length is new only if no lower rung had it.
    private bool GrowsOn(int rung, Wait wait) =>
        !rungs[rung].Waits.LengthsOf(wait).IsSubsetOf(rungs.Take(rung).SelectMany(lower => lower.Waits.LengthsOf(wait)));

    /// <summary>Describes a wait that has too many lengths to show one that grows, if there is one.</summary>
    public string? Masking() =>
        Uncapped()
            .Where(wait => MayMask(wait) && !HasStillCeilings(wait))
            .Select(wait => wait.Describe(Top.Waits.LengthsOf(wait).Max()))
            .Min()
            is { } longest
            ? $"{longest}{Top.Declaration.Limits()}, which could mask a wait that grows, and no higher bound could be searched"
            : null;

    /// <summary>How many lengths a kind has on the top rung, or its ceilings, if they have fewer.</summary>
    private int Variety(Wait wait) =>
        Math.Min(
            Top.Waits.LengthsOf(wait).Count,
            Top.Waits.CeilingsOf(wait)?.Max(ceiling => Top.Waits.LengthsOf(ceiling).Count) ?? int.MaxValue
        );
}
