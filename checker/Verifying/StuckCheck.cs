namespace Doorway.Checker;

/// <summary>
/// Looks for a state from which an object can make no more progress, though it has not finished. Whatever it claims then holds only
/// because nothing happens.
/// </summary>
internal sealed class StuckCheck(SearchTables tables, Verdicts verdicts, Func<StateGraph> whole)
{
    private readonly Declaration declaration = tables.Declaration;

    public void Decide()
    {
        // Most objects never wait, and need no graph.
        var taken = new TakenEdges(tables);
        if (!taken.CountToCutOff(IsIdle, sameRegister: false) && !taken.Loop(IsIdle))
            return;
        var graph = whole();
        var evidence = taken.Evidence();
        var (components, isDoomed) = Doomed(graph);
        var ends = Ends(graph, components, isDoomed).ToLookup(states => IsFinished(graph, states, evidence));
        verdicts.Serving = ends[true].Aggregate(new ProcessSet(), (serving, states) => new(serving.Bits | graph.MustMove(states[0]).Bits));
        if (ends[false].Any())
        {
            var (start, path, _) = graph.RouteTo(ends[false].SelectMany(states => states).MinBy(graph.States.DepthOf));
            verdicts.Stuck(Describe(new Recording(declaration, "check", start).Follow(path).Execution.Processes), start, path);
        }
        else if (!evidence.CutOff.IsEmpty && BoundLadder.OnGraphs(tables, WaitsOf).Climb(() => WaitsOf(graph)).Doubt is { } doubt)
            verdicts.MayBeStuck($"a cut-off may hide that all processes are stuck for good: {doubt}");
    }

    /// <summary>
    /// By component of the states before any cut-off or fault, whether no progress can follow it there. After a fault the processes may
    /// rightly be stuck, and only liveness says that they must not be.
    /// </summary>
    private static (Components<Subgraph, Arc>, bool[]) Doomed(StateGraph graph)
    {
        var components = new Subgraph(
            graph,
            [.. LivenessRegions.Judged(graph).Select((isJudged, id) => isJudged && !graph.Medium.HasFaulted(id))]
        ).Components();
        var isDoomed = new bool[components.Count];
        for (var k = 0; k < components.Count; k++)
        {
            isDoomed[k] = true;
            foreach (var state in components[k])
            foreach (var arc in graph.From(state))
                isDoomed[k] &=
                    graph.Medium.IsFault(arc)
                    || !arc.Has(MoveTraits.Progress) && (!components.Graph.Keeps(state, arc) || isDoomed[components.Of(arc.Target)]);
        }

        return (components, isDoomed);
    }

    private static bool IsFinal(StateGraph graph, Components<Subgraph, Arc> components, int component)
    {
        foreach (var state in components[component])
        foreach (var arc in graph.From(state))
            if (!components.IsInner(state, arc) && !graph.Medium.IsFault(arc))
                return false;
        return true;
    }

    /// <summary>The states of each component that no step leaves, and in which there is no progress.</summary>
    private static IEnumerable<int[]> Ends(StateGraph graph, Components<Subgraph, Arc> components, bool[] isDoomed) =>
        Enumerable.Range(0, components.Count).Where(k => isDoomed[k] && IsFinal(graph, components, k)).Select(k => components[k].ToArray());

    /// <summary>Whether in these states, which have the same processes running, nobody is left but servers.</summary>
    private static bool IsFinished(StateGraph graph, int[] states, Evidence evidence)
    {
        var running = graph.MustMove(states[0]);
        Node[] NodesOf(int process) => Array.ConvertAll(states, state => graph.NodeAt(state, process));
        var declaration = graph.Tables.Declaration;
        IEnumerable<Lookout> LookoutsOf(int process) =>
            NodesOf(process).Select(node => Lookout.Of(declaration, node.Next)).OfType<Lookout>();
        long StoredIn(int register) =>
            declaration.Registers[register].Family.IsSeries
                ? declaration.Defaults[register]
                : graph.Tables.Registers[register].Value(graph.Search.PartsOf(states[0])[declaration.Processes + register]);
        return running.IsEmpty
            || running.Count < graph.Tables.Processes.Length
                && Array.TrueForAll(running.ToArray(), p => Array.TrueForAll(NodesOf(p), node => node.Operation < 0))
                && Servers.Of(declaration).AreAllThatIsLeft(running, evidence, LookoutsOf, StoredIn);
    }

    private bool IsIdle(TakenEdge step) => (Transition.TraitsOf(step.Edge.Step, declaration) & MoveTraits.Progress) == 0;

    private Waits WaitsOf(StateGraph graph)
    {
        var taken = new TakenEdges(graph.Tables);
        var evidence = taken.Evidence();
        var (components, isDoomed) = Doomed(graph);

        // A cut-off at a constant is common in a workload, and hides nothing unless a wait counts towards it.
        var counts = taken.CountToCutOff(IsIdle, sameRegister: false) || taken.LoopWrites(IsIdle);
        var waits = new Waits(graph.States.Count) { BehindFixedCutOff = counts ? "they may go round a loop" : null };
        if (!Ends(graph, components, isDoomed).All(states => IsFinished(graph, states, evidence)))
            waits.Failure = "they can be";
        var doomed = components.Graph.States.Select(
            (isJudged, id) => isJudged && isDoomed[components.Of(id)] && !IsFinished(graph, [id], evidence)
        );
        new LapCounter(graph, new Subgraph(graph, [.. doomed]).Components(), graph.Tables.Loops(), waiter: null, Laps.All).AddTo(waits);
        return waits;
    }

    private string Describe(Automaton[] processes)
    {
        var plights = processes.Select(process =>
            process.IsStopped ? $"process {process.Id} has finished"
            : process.OperationId >= 0
                ? $"process {process.Id} never returns from {declaration.OperationsById[process.OperationId].Name} ({process.LastSite})"
            : $"process {process.Id} waits{(declaration.HasOperations ? " between calls" : "")} ({process.LastSite})"
        );
        return $"the processes can get stuck for good: {string.Join("; ", plights)}";
    }
}
