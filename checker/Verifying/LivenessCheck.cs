namespace Doorway.Checker;

/// <summary>Decides deadlock freedom and lockout freedom, by fair cycles and by the waits that the bounds of the search end.</summary>
internal sealed class LivenessCheck(Searches searches, Verdicts verdicts, StepBoundCheck stepBounds)
{
    // Lockout freedom first: where it holds, so does deadlock freedom.
    private readonly List<string> open =
    [
        .. searches.Tables.Declaration.Properties.Where(Property.IsProgress).OrderByDescending(Liveness.AdmitsCompletions),
    ];

    /// <summary>Where the whole graph will be <paramref name="neededAnyway"/>, no reduced one is built beside it.</summary>
    public void Decide(bool neededAnyway)
    {
        if (open.Count == 0)
            return;
        ReducedSystem? reduced = null;
        if (searches.Reducer is { } reducer && searches.SmallGraph() is null)
        {
            reduced = neededAnyway || BoundLadder.IsNeeded(searches.Tables) ? null : reducer.ForLiveness();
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
    private static List<FairCycles> Starvation(StateGraph graph, string property)
    {
        var judged = FairCycles.Judged(graph);
        var starving = new FairCycles?[graph.Tables.Processes.Length];
        ForEachProcess(graph, p =>
            starving[p] = FairCycles.Within(graph, FairCycles.Starving(graph, property, p, judged)) is { States.Count: > 0 } cycles
                ? cycles
                : null
        );
        return [.. starving.OfType<FairCycles>()];
    }

    private static void ForEachProcess(StateGraph graph, Action<int> work) =>
        graph.Tables.Budget.ForEach(graph.Tables.Processes.Length, graph.IsWorthThreads, p =>
        {
            work(p);
            if (graph.IsWorthCollecting)
                GC.Collect();
        });

    /// <summary>
    /// The waits of each process, but for its calls of operations that surely return. Unless they can <paramref name="meetBounds"/>,
    /// their lengths do not matter.
    /// </summary>
    private static Waits WaitsOf(StateGraph graph, string property, Predicate<int> surelyReturns, bool meetBounds)
    {
        var judged = FairCycles.Judged(graph);
        var loops = graph.Tables.Loops();
        var waits = new Waits(graph.States.Count);
        ForEachProcess(graph, p =>
        {
            var starving = FairCycles.Starving(graph, property, p, graph.Where(p, node => !surelyReturns(node.Operation), judged));
            var components = new Components(graph, StrongFairness.WhileHeld(graph, starving, p, loops[p]));
            if (components.Fair.Count > 0 && new FairCycles(graph, components).States.Count > 0)
                waits.Failure = "a process can wait for ever";
            else if (meetBounds && components.Fair.Count > 0)
                waits.IsUnmeasured = true;
            else if (meetBounds)
                new LapCounter(graph, components, loops, p, isFair: true).AddTo(waits);
        });
        return waits;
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
        // The components that measure the waits also show that there is no fair cycle, which spares a search for those.
        var surelyReturns =
            BoundLadder.IsNeeded(graph.Tables) && !verdicts.Holds(Property.LockoutFreedom) ? stepBounds.SurelyReturns() : null;
        var meetBounds =
            surelyReturns is not null && (Liveness.AdmitsCompletions(property) || !new Rescaling(graph.Tables).ShowOnlyAtCompletions());
        var waits = surelyReturns is null ? null : WaitsOf(graph, property, surelyReturns, meetBounds);
        var isCleared = verdicts.Holds(Property.LockoutFreedom) || waits is { Failure: null };
        verdicts.Reduced(property, reductions);
        if (!isCleared && Starvation(graph, property) is { Count: > 0 } cycles)
        {
            Refute(graph, property, cycles);
            return;
        }

        verdicts.Set(property, verdicts.Unrefuted(property, JudgedEvidence.Of(graph), graph.States.Count, Reduction.Describe(reductions)));
        if (
            surelyReturns is null
            || !graph.Tables.Declaration.IsLock
                && Enumerable.Range(0, graph.Tables.Declaration.OperationsById.Count).All(surelyReturns.Invoke)
        )
            return;
        var ladder = new BoundLadder(graph.Tables, other =>
        {
            using var rung = new StateGraph(WholeSystem.Of(other));
            return WaitsOf(rung, property, surelyReturns, meetBounds);
        });
        verdicts.Earn(property, Liveness.AdmitsCompletions(property) ? "a starvation" : "a deadlock", graph.Tables, () =>
            ladder.Climb(() => waits)
        );
    }

    private void Refute(StateGraph graph, string property, List<FairCycles> starving)
    {
        Coins? coins = null;
        if (graph.HasCoin && !graph.Tables.HasStrongWaits)
        {
            // Beyond a cut-off there may be a loop that the coins cannot escape.
            var certain = starving.ConvertAll(cycles => cycles.Certain()).FindAll(cycles => cycles.States.Count > 0);
            (starving, coins) =
                certain.Count > 0 ? (certain, Coins.CannotEscape) : (starving, graph.HasCutOff ? (Coins?)null : Coins.Escape);
        }

        var (nearest, entry) = starving
            .Select(cycles => (Cycles: cycles, Entry: cycles.States.MinBy(graph.States.DepthOf)))
            .MinBy(each => graph.States.DepthOf(each.Entry));
        verdicts.Confirm(property, graph.RouteTo(entry, nearest.LoopFrom(entry)), coins);
    }
}
