namespace Doorway.Checker;

/// <summary>Decides a protocol's own liveness properties, each on a graph whose states tell whether it owes.</summary>
internal sealed class TemporalCheck(SearchTables tables, Verdicts verdicts)
{
    public void Decide()
    {
        foreach (var claim in tables.Declaration.JudgedStateClaims.Where(claim => claim.IsTemporal))
            Decide(claim);
    }

    private static TemporalMonitor ObserverOf(Declaration declaration, StateClaim claim) =>
        new(declaration, declaration.Defaults, declaration.OwnProperty(claim.Name)!);

    private static List<int> Resting(StateGraph graph, bool[] owing) =>
        [.. Enumerable.Range(0, graph.Size).Where(id => owing[id] && graph.MustMove(id).IsEmpty && graph.Medium.IsIdle(id))];

    private static Waits WaitsOf(StateGraph graph)
    {
        var judged = FairCycles.Judged(graph);
        var owing = graph.Owing(judged);
        var components = new Components(graph, new(owing));
        var waits = new Waits(graph.States.Count) { BehindFixedCutOff = "what it demands may be put off" };
        if (Resting(graph, owing).Count > 0 || new FairCycles(graph, components).States.Count > 0)
            waits.Failure = "what it demands can be put off for ever";
        else if (components.Fair.Count > 0)
            waits.IsUnmeasured = true;
        else
            new LapCounter(graph, components, graph.Tables.Loops(), waiter: null, isFair: true).AddTo(waits);
        return waits;
    }

    private static Route? Counterexample(StateGraph graph, StateClaim claim)
    {
        var judged = FairCycles.Judged(graph);
        var owing = graph.Owing(judged);
        if (Resting(graph, owing) is { Count: > 0 } resting)
            return graph.RouteTo(resting.MinBy(graph.States.DepthOf), loop: []);
        var cycles = FairCycles.Within(graph, new(Liveness.MustOweThroughout(claim) ? owing : judged));
        if (cycles.States.FindAll(id => owing[id]) is not { Count: > 0 } entries)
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
        if (!Liveness.MustOweThroughout(claim) && Rescaling.HasBounds(tables))
            return new($"it speaks of how executions go on for ever, and some stop at a bound{new Rescaling(tables).Remedy}");
        return BoundLadder.OnGraphs(tables, WaitsOf, rung => ObserverOf(rung, claim)).Climb(() => WaitsOf(graph));
    }
}
