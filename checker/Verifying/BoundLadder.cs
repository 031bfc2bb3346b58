namespace Doorway.Checker;

/// <summary>What the ladder has found: a reason to doubt a verdict, or else what speaks for it. Where nothing is bounded, neither.</summary>
internal readonly record struct Climb(string? Doubt = null, string? Support = null);

/// <summary>
/// Tells whether the bounds of a search hide an endless wait, for liveness and for step bounds alike. It searches the protocol again
/// under bounds that double, and measures every kind of wait on each of these rungs. Any finite part of an endless wait fits under bounds
/// that are high enough, so such a wait is longer on the higher rungs, while a wait that ends stops growing. The bounds are trusted only
/// if every kind of wait has stood still on the highest rungs, and none is long enough to hide another of its kind. The ladder
/// never turns a doubt into <c>holds</c>, nor finds a violation; it only withholds a verdict. The method is Doorway's own. It is evidence
/// and no proof, as a wait could begin to grow beyond the last rung.
/// </summary>
/// <param name="tables">Those of the search whose verdict is in question.</param>
/// <param name="measure">Searches other tables of the same protocol.</param>
internal sealed class BoundLadder(SearchTables tables, Func<SearchTables, Waits> measure)
{
    /// <summary>A wait that has grown up to this bound is unlikely to stop, and is followed further only at little cost.</summary>
    private const int HighBound = 96;

    /// <summary>No search bound can be higher. The ladder ends below, as less than a doubling could pass for the end of a growth.</summary>
    private const int HighestBound = 1000;

    /// <summary>Up to this size the rungs keep every local state apart, which spares closing their tables and keeps their lines exact.</summary>
    private const long MostUnmergedStates = 100_000;

    // What the next rung may be expected to cost, in states and in replayed steps, by how much it is needed.
    private static readonly SearchCost Decisive = new(4_000_000, 40_000_000);
    private static readonly SearchCost Needed = new(1_000_000, 8_000_000);
    private static readonly SearchCost Wanted = new(200_000, 3_000_000);
    private static readonly SearchCost Trifling = new(10_000, 500_000);

    private readonly Declaration declaration = tables.Declaration;
    private readonly Rescaling rescaling = new(tables);

    /// <summary>From the lowest bound to the highest.</summary>
    private readonly List<Rung> rungs = [];

    /// <summary>A bound that the ladder should pass, if it can afford to.</summary>
    public int Aim { get; init; }

    /// <summary>The top rung, if a climb ended without passing the <see cref="Aim"/>.</summary>
    public Rung? ShortOfAim => rungs.Count > 1 && Top.Bound <= Aim ? Top : null;

    private WaitGrowth Reading => new(rungs);

    private Rung Top => rungs[^1];

    /// <summary>A ladder that measures each rung on its whole state graph, which has the <paramref name="observer"/> if one is given.</summary>
    public static BoundLadder OnGraphs(
        SearchTables tables,
        Func<StateGraph, Waits> measure,
        Func<Declaration, TemporalMonitor>? observer = null
    ) => new(tables, other =>
        {
            using var graph = new StateGraph(WholeSystem.Of(other), observer: observer?.Invoke(other.Declaration));
            return measure(graph);
        });

    /// <summary>What would be to blame, in words.</summary>
    public static string Hider(SearchTables tables) =>
        tables.HasCutOff ? "a cut-off"
        : tables.Declaration.Parameters.Any(each => each.Role == ParameterRole.SearchBound) ? "a bound"
        : "the end of the workload";

    /// <summary><paramref name="measured"/> gives the waits of the search itself.</summary>
    public Climb Climb(Func<Waits?> measured)
    {
        if (!Rescaling.HasBounds(tables))
            return new();
        if (measured() is not { } own)
            return new("the search that measures the waits did not end");
        var given = UnmergedRung(own) ?? RungOf(tables, own);
        rungs.Add(given);
        if (given.Flaw is null && Build(given, 0.5, long.MaxValue) is { Waits.Failure: null } half && !half.IsSameSearchAs(given))
            rungs.Insert(0, half);
        if (ClimbsBeyondAllBounds())
            return new();
        if (Top.Flaw is null && ShortOfAim is not null && Reading.Growth() is not null)
            SplitTopRung();
        return (Top.Flaw ?? (rescaling.Bounds.Count == 0 ? null : Unsettled())) is { } doubt ? new(doubt + rescaling.Remedy)
            : rungs.Count > 1 ? new(Support: $"no wait was still growing on the highest rung{Top.Declaration.Limits()}")
            : new();
    }

    /// <summary>Adds rungs for as long as they are worth their cost. True if it comes to one whose bounds restrict nothing.</summary>
    private bool ClimbsBeyondAllBounds()
    {
        var climbed = 0;
        while (Top.Flaw is null && NextRung(climbed) is { } next)
        {
            if (!next.IsSameSearchAs(Top))
                climbed++;
            else if (next.Flaw is null && IsBeyondAllBounds(next))
                return true;
            else
                rungs.RemoveAt(rungs.Count - 1);
            rungs.Add(next);
        }

        return false;
    }

    /// <summary>Whether a rung's bounds cut nothing off, and the highest that there are give the same search.</summary>
    private bool IsBeyondAllBounds(Rung rung) =>
        !rung.HasCutOff
        && Build(rung, (double)HighestBound / rung.Bound, (long)rung.Cost.States) is { Flaw: null } highest
        && highest.Bound > rung.Bound
        && highest.IsSameSearchAs(rung);

    private Rung? NextRung(int climbed)
    {
        var allowed = Allowance(climbed);
        var expected = rungs.Count == 1 ? Top.Cost : Top.Cost.Doubled(rungs[^2].Cost, (double)Top.Bound / rungs[^2].Bound);
        return 2 * Top.Bound <= HighestBound && expected.IsWithin(allowed) ? Build(Top, 2, (long)allowed.States) : null;
    }

    private SearchCost Allowance(int climbed)
    {
        if (Unsettled() is not null)
            return climbed < 2 ? Decisive
                : Top.Bound < HighBound || !Reading.GrowsOnTop ? Needed
                : Trifling;

        // A line that no rung has reached may be the one that makes others wait, as a batch does once it is full.
        if (Top.MissesLines && Top.Bound < HighBound)
            return Needed;
        return climbed < 2 || Top.Bound <= Math.Max(Aim, Reading.RoomyBound) ? Wanted : Trifling;
    }

    private string? Unsettled() =>
        rungs.Count == 1
            ? $"it could not be tested{declaration.Limits()}, as no search with another bound both ends and differs"
            : Reading.Growth() ?? Reading.Masking();

    /// <summary>
    /// Calls may have got to their greatest length just above the last rung but one, so one more rung goes between that and the top. The
    /// stretch above it is less than a doubling, and what grows with a capacity that doubles stands still for as long. So this is done
    /// only <see cref="ShortOfAim"/>, where the caller must go on to far higher bounds by other means.
    /// </summary>
    private void SplitTopRung()
    {
        var between = rungs.Count > 2 ? Build(Top, 5.0 / 8, long.MaxValue) : null;
        if (between is not null && between.Bound > rungs[^2].Bound && !between.IsSameSearchAs(Top))
            rungs.Insert(rungs.Count - 1, between);
    }

    private Rung? UnmergedRung(Waits own) =>
        tables.Merged > 0 && own.States <= MostUnmergedStates && rescaling.Bounds.Count > 0
            ? Search(declaration, mostMerged: 0, MostUnmergedStates)
            : null;

    // Merging local states changes which steps can be undone, so rungs are compared only if their tables are merged alike.
    private Rung? Build(Rung from, double factor, long mostStates) =>
        rescaling.Scaled(from.Declaration, factor) is { } scaled
        && Search(scaled, from.Merged, mostStates) is { } rung
        && rung.Merged == from.Merged
            ? rung
            : null;

    private Rung? Search(Declaration scaled, int mostMerged, long mostStates)
    {
        var rung = tables.Budget.Aside(mostStates, () =>
        {
            var other = tables.For(scaled, mostMerged);
            return RungOf(other, measure(other));
        });

        // Running out of time must not pass for the top of the ladder.
        tables.Budget.RequireTime();
        return rung;
    }

    private Rung RungOf(SearchTables searched, Waits waits) =>
        new(
            searched.Declaration,
            rescaling.LowestBoundOf(searched.Declaration),
            waits,
            new(waits.States, searched.Processes.Sum(table => table.Work)),
            searched.Merged,
            searched.HasCutOff,
            waits.BehindFixedCutOff is { } hidden && rescaling.FixedCutOff(searched) is { } cutOff
                ? $"{hidden}, perhaps only until {cutOff}"
                : null
        )
        {
            MissesLines = !new TakenEdges(searched).Evidence().Sites.IsSupersetOf(searched.Declaration.Definition.AccessSites),
        };
}
