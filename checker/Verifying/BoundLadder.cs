namespace Doorway.Checker;

/// <summary>What the ladder has found: a reason to doubt a verdict, or else what speaks for it. Where nothing is bounded, neither.</summary>
internal readonly record struct Climb(string? Doubt = null, string? Support = null);

/// <summary>
/// Tells whether the bounds of a search hide an endless wait, for liveness and for step bounds alike. Any finite part of such a wait
/// fits under bounds that are high enough, so it is longer on the higher rungs of a ladder that doubles them. A wait that ends stops
/// growing. The bounds are trusted only if every kind of wait has stopped on the highest rungs, and none is long enough to hide
/// another of its kind. That is evidence and no proof, as a wait could begin to grow beyond the last rung.
/// </summary>
/// <param name="tables">Those of the search whose verdict is in question.</param>
/// <param name="measure">Searches other tables of the same protocol.</param>
internal sealed class BoundLadder(SearchTables tables, Func<SearchTables, Waits> measure)
{
    /// <summary>A wait that has grown up to this bound is unlikely to stop, and is followed further only at little cost.</summary>
    private const int HighBound = 96;

    /// <summary>No search bound can be higher. The ladder ends below, as less than a doubling could pass for the end of a growth.</summary>
    private const int HighestBound = 1000;

    /// <summary>A wait that grows this many times more slowly than the bound should still show above the longest that does not.</summary>
    private const int Slowness = 4;

    /// <summary>Up to this size the rungs keep every local state apart, which spares closing their tables and keeps their lines exact.</summary>
    private const long MostUnmergedStates = 100_000;

    // What the next rung may be expected to cost, in states and in replayed steps, by how much it is needed.
    private static readonly Cost Decisive = new(4_000_000, 40_000_000);
    private static readonly Cost Needed = new(1_000_000, 8_000_000);
    private static readonly Cost Wanted = new(200_000, 3_000_000);
    private static readonly Cost Trifling = new(10_000, 500_000);

    private readonly Declaration declaration = tables.Declaration;
    private readonly Rescaling rescaling = new(tables);

    /// <summary>From the lowest bound to the highest.</summary>
    private readonly List<Rung> rungs = [];

    /// <summary>A bound that the ladder should pass, if it can afford to.</summary>
    public int Aim { get; init; }

    /// <summary>The declaration of the top rung, if a climb ended without passing the <see cref="Aim"/>.</summary>
    public Declaration? ShortOfAim => rungs.Count > 1 && Top.Bound <= Aim ? Top.Declaration : null;

    private Rung Top => rungs[^1];

    /// <summary>Whether anything bounds the searches that these tables have had, and could hide a wait.</summary>
    public static bool IsNeeded(SearchTables tables) => Rescaling.HasBounds(tables);

    /// <summary>What would be to blame, in words.</summary>
    public static string Hider(SearchTables tables) =>
        tables.HasCutOff ? "a cut-off"
        : tables.Declaration.Parameters.Exists(each => each.Role == ParameterRole.SearchBound) ? "a bound"
        : "the end of the workload";

    /// <summary><paramref name="measured"/> gives the waits of the search itself.</summary>
    public Climb Climb(Func<Waits?> measured)
    {
        if (!IsNeeded(tables))
            return new();
        if ((UnmergedRung() ?? RungOf(tables, measured())) is not { } given)
            return new("the search that measures the waits did not end");
        rungs.Add(given);
        if (Flaw(given) is null && Build(given, 0.5, long.MaxValue) is { Waits.Failure: null } half)
            rungs.Insert(0, half);
        while (Flaw(Top) is null && NextRung(given) is { } next)
            rungs.Add(next);
        if (
            Flaw(Top) is null
            && OnlyFiniteCallsGrow()
            && Build(Top, 2.0 / 3, long.MaxValue) is { } between
            && between.Bound > rungs[^2].Bound
        )
            rungs.Insert(rungs.Count - 1, between);
        return (Flaw(Top) ?? (rescaling.Bounds.Count == 0 ? null : Unsettled())) is { } doubt ? new(doubt + rescaling.Remedy)
            : rungs.Count > 1 ? new(Support: $"no wait was still growing on the highest rung{Top.Declaration.Limits()}")
            : new();
    }

    private static string? Flaw(Rung rung) =>
        rung.Waits.Failure is { } failure ? $"{failure}{rung.Declaration.Limits()}; check with that bound to see how"
        : rung.Waits.IsUnmeasured ? "only strong fairness ends some waits, and those cannot be measured; do without the bound"
        : rung.FixedCutOff;

    private Rung? NextRung(Rung given)
    {
        var climbed = rungs.Count - 1 - rungs.IndexOf(given);
        if (2 * Top.Bound > HighestBound && (climbed > 0 || rungs.Count > 1))
            return null;
        var widest = Top.Waits.Kinds.Select(Variety).DefaultIfEmpty().Max();
        var allowed =
            Unsettled() is null ? (climbed == 0 || Top.Bound <= Math.Max(Aim, Slowness * widest) ? Wanted : Trifling)
            : climbed < 2 ? Decisive
            : Top.Bound < HighBound || Growth() is null ? Needed
            : Trifling;
        var expected = rungs.Count == 1 ? Top.Cost : Top.Cost.Doubled(rungs[^2].Cost, (double)Top.Bound / rungs[^2].Bound);
        return expected.States <= allowed.States && expected.Work <= allowed.Work ? Build(Top, 2, (long)allowed.States) : null;
    }

    private string? Unsettled() =>
        rungs.Count == 1
            ? $"it could not be tested{declaration.Limits()}, as no search with half or twice that bound ends"
            : Growth() ?? Masking();

    /// <summary>The kinds of wait that have no ceilings which show them to end.</summary>
    private IEnumerable<Wait> Uncapped() => Top.Waits.Kinds.Where(wait => Top.Waits.CeilingsOf(wait)?.All(IsSettled) != true);

    // A call whose loops have stopped growing has a greatest length. A rung nearer to the top may show that it has reached that.
    private bool OnlyFiniteCallsGrow() =>
        Growth() is not null
        && Uncapped()
            .All(wait =>
                IsSettled(wait) || Top.Waits.CeilingsOf(wait)?.All(ceiling => ceiling is LongestCall || IsSettled(ceiling)) == true
            );

    private bool IsSettled(Wait wait) => LastGrowthIfNotOver(wait) == 0 && !MayMask(wait);

    private string? Growth()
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
            if (rungs[rung].Waits.LengthsOf(wait).IsSubsetOf(rungs[rung - 1].Waits.LengthsOf(wait)))
                continue;
            longestPause = Math.Max(longestPause, rung - last - 1);
            last = rung;
        }

        var isSlow = rungs[last].Bound > Slowness * rungs[last].Waits.LengthsOf(wait).DefaultIfEmpty().Max();
        return rungs.Count - 1 - last > longestPause + (isSlow && last > 0 ? 1 : 0) ? 0 : last;
    }

    // An endless wait may have about as many lengths as the bound has steps, and would not show among more.
    private bool MayMask(Wait wait) => Top.Waits.LengthsOf(wait).Count > Top.Bound;

    private string? Masking() =>
        Uncapped().Where(MayMask).Select(wait => wait.Describe(Top.Waits.LengthsOf(wait).Max())).Min() is { } longest
            ? $"{longest}{Top.Declaration.Limits()}, which could mask a wait that grows, and no higher bound could be searched"
            : null;

    /// <summary>How many lengths a kind has on the top rung, or its ceilings, if they have fewer.</summary>
    private int Variety(Wait wait) =>
        Math.Min(
            Top.Waits.LengthsOf(wait).Count,
            Top.Waits.CeilingsOf(wait)?.Max(ceiling => Top.Waits.LengthsOf(ceiling).Count) ?? int.MaxValue
        );

    private Rung? UnmergedRung() =>
        tables.Merged > 0 && tables.Budget.States <= MostUnmergedStates && rescaling.Bounds.Count > 0
            ? Search(declaration, merges: false, MostUnmergedStates)
            : null;

    // Merging local states changes which steps can be undone, so rungs are compared only if their tables are merged alike.
    private Rung? Build(Rung from, double factor, long mostStates) =>
        rescaling.Scaled(from.Declaration, factor) is { } scaled
        && Search(scaled, from.Merged > 0, mostStates) is { } rung
        && rung.Merged == from.Merged
            ? rung
            : null;

    private Rung? Search(Declaration scaled, bool merges, long mostStates)
    {
        var rung = tables.Budget.Aside(mostStates, () =>
        {
            var other = tables.For(scaled, merges);
            return RungOf(other, measure(other))!;
        });

        // Running out of time must not pass for the top of the ladder.
        tables.Budget.RequireTime();
        return rung;
    }

    private Rung? RungOf(SearchTables searched, Waits? waits) =>
        waits is null
            ? null
            : new(
                searched.Declaration,
                rescaling.LowestBoundOf(searched.Declaration),
                waits,
                new(waits.States, searched.Processes.Sum(table => table.Work)),
                searched.Merged,
                waits.BehindFixedCutOff is { } hidden && rescaling.FixedCutOff(searched) is { } cutOff
                    ? $"{hidden}, perhaps only until {cutOff}"
                    : null
            );

    private readonly record struct Cost(double States, double Work)
    {
        /// <summary>A guess at the cost under twice the bounds, from what it was <paramref name="before"/> they rose by a <paramref name="factor"/>.</summary>
        public Cost Doubled(Cost before, double factor)
        {
            double Next(double now, double then) => now * Math.Pow(now / Math.Max(1, then), 1 / Math.Log2(factor));
            return new(Next(States, before.States), Next(Work, before.Work));
        }
    }

    /// <summary><paramref name="Bound"/> is the lowest of those that are doubled, and <paramref name="Merged"/> counts its merged tables.</summary>
    private sealed record Rung(Declaration Declaration, int Bound, Waits Waits, Cost Cost, int Merged, string? FixedCutOff);
}
