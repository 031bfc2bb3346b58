namespace Doorway.Checker;

/// <summary>Decides a protocol's own liveness properties, each on a graph whose states tell whether it has a pending obligation.</summary>
internal sealed class TemporalCheck(SearchTables tables, Verdicts verdicts)
{
    public void Decide()
    {
        foreach (var claim in tables.Declaration.JudgedStateClaims.Where(claim => claim.IsTemporal))
            Decide(claim);
    }

    private static TemporalMonitor ObserverOf(Declaration declaration, StateClaim claim) =>
        new(declaration, declaration.Defaults, declaration.OwnProperty(claim.Name)!);

    private static List<int> Resting(StateGraph graph, bool[] pending) =>
        [.. Enumerable.Range(0, graph.Size).Where(id => pending[id] && graph.MustMove(id).IsEmpty && graph.Medium.Busy(id).IsEmpty)];

    private static Waits WaitsOf(StateGraph graph)
    {
        var judged = LivenessRegions.Judged(graph);
        var pending = graph.Pending(judged);
        var cycles = new Subgraph(graph, pending).FairCycles(keepsAll: true);
        var waits = new Waits(graph.States.Count) { BehindFixedCutOff = "what it demands may be put off" };
        if (Resting(graph, pending).Count > 0 || cycles.Nodes.Count > 0)
            waits.Failure = "what it demands can be put off for ever";
        else if (cycles.HasWeaklyFair)
            waits.IsUnmeasured = true;
        else
            new LapCounter(graph, cycles.AllComponents!, graph.Tables.Loops(), waiter: null, Laps.All).AddTo(waits);
        return waits;
    }

    private static Route? Counterexample(StateGraph graph, StateClaim claim)
    {
        var judged = LivenessRegions.Judged(graph);
        var pending = graph.Pending(judged);
        if (Resting(graph, pending) is { Count: > 0 } resting)
            return graph.RouteTo(resting.MinBy(graph.States.DepthOf), loop: []);
        var cycles = new Subgraph(graph, Liveness.MustStayPending(claim) ? pending : judged).FairCycles();
        if (cycles.Nodes.FindAll(id => pending[id]) is not { Count: > 0 } entries)
            return null;
        var entry = entries.MinBy(graph.States.DepthOf);
        return graph.RouteTo(entry, cycles.LoopFrom(entry));
    }

    private void Decide(StateClaim claim)
    {
        var observer = ObserverOf(tables.Declaration, claim);
        using var graph = new StateGraph(WholeSystem.Of(tables), observer: observer);
        if (Counterexample(graph, claim) is { } route)
        {
            verdicts.Confirm(claim.Name, route);
            return;
        }

        var evidence = JudgedEvidence.Of(graph);
        observer.AddEvidence(evidence);
        verdicts.Set(claim.Name, verdicts.Unrefuted(claim.Name, evidence, graph.States.Count, ""));
        verdicts.Earn(claim.Name, "a violation", tables, () => Climb(graph, claim));
    }

    private Climb Climb(StateGraph graph, StateClaim claim)
    {
        // What is false again and again need not be false for long, so there is no wait to measure.
        if (!Liveness.MustStayPending(claim) && Rescaling.HasBounds(tables))
            return new($"it speaks of how executions go on for ever, and some stop at a bound{new Rescaling(tables).Remedy}");
        return BoundLadder.OnGraphs(tables, WaitsOf, rung => ObserverOf(rung, claim)).Climb(() => WaitsOf(graph));
    }
}
