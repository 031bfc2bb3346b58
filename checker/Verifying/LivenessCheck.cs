namespace Doorway.Checker;

/// <summary>Decides deadlock freedom and lockout freedom, by fair cycles and by the waits that the bounds of the search end.</summary>
internal sealed class LivenessCheck(Searches searches, Verdicts verdicts, StepBoundCheck stepBounds)
{
    // Lockout freedom first: where it holds, so does deadlock freedom.
    private readonly List<string> open =
    [
        .. searches
            .Tables.Declaration.Judged.Where(property => property.Kind == PropertyKind.Progress)
            .OrderByDescending(property => property.ForbidsStarvation)
            .Select(property => property.Name),
    ];

    /// <summary>Where the whole graph will be <paramref name="neededAnyway"/>, no reduced one is built beside it.</summary>
    public void Decide(bool neededAnyway)
    {
        if (open.Count == 0)
            return;
        ReducedSystem? reduced = null;
        if (searches.Reducer is { } reducer && searches.SmallGraph() is null)
        {
            reduced = neededAnyway || Rescaling.HasBounds(searches.Tables) ? null : reducer.ForLiveness();
            Probe(reduced);
        }

        if (open.Count == 0)
            return;
        using var own = reduced is null ? null : new StateGraph(reduced);
        reduced?.MarkTaken();
        foreach (var property in open)
            Decide(own ?? searches.Graph, property, reduced?.Reductions ?? []);
    }

    /// <summary>The fair cycles of each process that has some.</summary>
    private static List<FairCycles<Subgraph, Arc>> Starvation(StateGraph graph, string property)
    {
        var judged = LivenessRegions.Judged(graph);
        var starving = new FairCycles<Subgraph, Arc>?[graph.Tables.Processes.Length];
        ForEachProcess(graph, p =>
            starving[p] = LivenessRegions.Starving(graph, property, p, judged).FairCycles() is { Nodes.Count: > 0 } cycles ? cycles : null
        );
        return [.. starving.OfType<FairCycles<Subgraph, Arc>>()];
    }

    private static void ForEachProcess(StateGraph graph, Action<int> work) =>
        graph.Tables.Budget.ForEach(graph.Tables.Processes.Length, graph.IsWorthThreads, p =>
        {
            work(p);
            if (graph.IsWorthCollecting)
                GC.Collect();
        });

    /// <summary>
    /// The waits of each process, but for its calls of operations that surely return. Without <paramref name="laps"/> to count,
    /// they cannot meet the bounds, and their lengths do not matter.
    /// </summary>
    private static Waits WaitsOf(StateGraph graph, string property, Predicate<int> surelyReturns, Laps? laps)
    {
        var judged = LivenessRegions.Judged(graph);
        var loops = graph.Tables.Loops();
        var waits = new Waits(graph.States.Count);
        ForEachProcess(graph, p =>
        {
            var starving = LivenessRegions.Starving(graph, property, p, graph.Where(p, node => !surelyReturns(node.Operation), judged));
            var cycles = LivenessRegions.WhileHeld(starving, p, loops[p]).FairCycles(keepsAll: true);
            if (cycles.Nodes.Count > 0)
                waits.Failure = "a process can wait for ever";
            else if (laps is not null && cycles.HasWeaklyFair)
                waits.IsUnmeasured = true;
            else if (laps is { } counted)
                new LapCounter(graph, cycles.AllComponents!, loops, p, counted).AddTo(waits);
        });
        return waits;
    }

    /// <summary>What to count on each rung. A later round may give up or be cut off where the first does not, so no rung speaks for a higher one.</summary>
    private static Func<SearchTables, Laps?> LapsThatMeetBounds(SearchTables tables, bool isStarvation)
    {
        var rescaling = new Rescaling(tables);
        if (tables.Declaration.Surroundings is { HasHandlers: true } && rescaling.OnlyCountOperations(tables))
            return rung =>
                rung != tables && !rescaling.OnlyCountOperations(rung) ? Laps.All
                : isStarvation ? Laps.Operations
                : null;
        if (isStarvation || !rescaling.ShowOnlyAtCompletions(tables))
            return _ => Laps.All;
        return rung => rung == tables || rescaling.ShowOnlyAtCompletions(rung) ? null : Laps.All;
    }

    // Whether coins can escape a loop depends on states that a probe may lack.
    private void Probe(ReducedSystem? reduced)
    {
        using var probe = new LoopProbe((TransitionSystem?)reduced ?? new WholeSystem(searches.Tables));
        foreach (var property in probe.Graph.HasCoin ? [] : open.ToList())
        {
            if (Starvation(probe.Graph, property) is not { Count: > 0 } cycles)
                continue;
            open.Remove(property);
            verdicts.Reduced(property, [.. reduced?.Reductions ?? [], Reduction.Probing]);
            Refute(probe.Graph, property, cycles);
        }
    }

    private void Decide(StateGraph graph, string property, string[] reductions)
    {
        verdicts.Reduced(property, reductions);
        if (graph.Tables.Declaration.Judged.Any(each => each.ForbidsStarvation && verdicts.Holds(each.Name)))
            SetUnrefuted(graph, property, reductions);
        else if (Rescaling.HasBounds(graph.Tables))
            DecideBehindBounds(graph, property, reductions);
        else if (!TryToRefute(graph, property))
            SetUnrefuted(graph, property, reductions);
    }

    private void DecideBehindBounds(StateGraph graph, string property, string[] reductions)
    {
        var surelyReturns = stepBounds.SurelyReturns();
        var isStarvation = graph.Tables.Declaration.Describe(property).ForbidsStarvation;
        var lapsOn = LapsThatMeetBounds(graph.Tables, isStarvation);
        Waits Measure(StateGraph rung) => WaitsOf(rung, property, surelyReturns, lapsOn(rung.Tables));

        // The components that measure the waits also show that there is no fair cycle, which spares a search for those.
        var waits = Measure(graph);
        if (waits.Failure is not null && TryToRefute(graph, property))
            return;
        SetUnrefuted(graph, property, reductions);
        var declaration = graph.Tables.Declaration;
        if (!declaration.IsLock && Enumerable.Range(0, declaration.OperationsById.Length).All(surelyReturns.Invoke))
            return;
        verdicts.Earn(property, isStarvation ? "a starvation" : "a deadlock", graph.Tables, () =>
            BoundLadder.OnGraphs(graph.Tables, Measure).Climb(() => waits)
        );
    }

    private void SetUnrefuted(StateGraph graph, string property, string[] reductions) =>
        verdicts.Set(property, verdicts.Unrefuted(property, JudgedEvidence.Of(graph), graph.States.Count, Reduction.Describe(reductions)));

    private bool TryToRefute(StateGraph graph, string property)
    {
        var cycles = Starvation(graph, property);
        if (cycles.Count > 0)
            Refute(graph, property, cycles);
        return cycles.Count > 0;
    }

    private void Refute(StateGraph graph, string property, List<FairCycles<Subgraph, Arc>> starving)
    {
        Coins? coins = null;
        if (graph.HasCoin && !graph.Tables.HasStrongWaits)
        {
            // Beyond a cut-off there may be a loop that the coins cannot escape.
            var certain = starving
                .ConvertAll(cycles => cycles.Graph.EndComponents().Graph.FairCycles())
                .FindAll(cycles => cycles.Nodes.Count > 0);
            (starving, coins) =
                certain.Count > 0 ? (certain, Coins.CannotEscape) : (starving, graph.HasCutOff ? (Coins?)null : Coins.Escape);
        }

        var (nearest, entry) = starving
            .Select(cycles => (Cycles: cycles, Entry: cycles.Nodes.MinBy(graph.States.DepthOf)))
            .MinBy(each => graph.States.DepthOf(each.Entry));
        verdicts.Confirm(property, graph.RouteTo(entry, nearest.LoopFrom(entry)), coins);
    }
}
