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
        bool IsIdle(TakenEdge step) => (Transition.TraitsOf(step.Edge.Step, declaration) & MoveTraits.Progress) == 0;
        var taken = new TakenEdges(tables);
        var counts = taken.CountToCutOff(IsIdle);
        if (!counts && !taken.Loop(IsIdle))
            return;
        var graph = whole();
        var evidence = taken.Evidence();
        var (components, isDoomed) = Doomed(graph);
        var stuck = Enumerable
            .Range(0, components.Count)
            .Where(k => isDoomed[k] && IsFinal(graph, components, k) && !IsFinished(graph, components[k].ToArray(), evidence))
            .SelectMany(k => components[k].ToArray())
            .ToList();
        if (stuck.Count > 0)
        {
            var (start, path, _) = graph.RouteTo(stuck.MinBy(graph.States.DepthOf));
            verdicts.Stuck(Describe(new Recording(declaration, "check", start).Follow(path).Execution.Processes), start, path);
        }
        else if (!evidence.CutOff.IsEmpty)
        {
            // A cut-off at a constant is common in a workload, and hides nothing unless a wait counts towards it.
            var ladder = new BoundLadder(graph, DoomedWaits) { TrustsFixed = !counts && !taken.LoopWrites(IsIdle) };
            if (ladder.Doubt(DoomedWaits(graph)) is { } doubt)
                verdicts.MayBeStuck($"a cut-off may hide that all processes are stuck for good: {doubt}");
        }
    }

    /// <summary>By component of the states before any cut-off, whether no progress can follow it there.</summary>
    private static (Components, bool[]) Doomed(StateGraph graph)
    {
        var components = new Components(graph, new(FairCycles.Judged(graph)));
        var isDoomed = new bool[components.Count];
        for (var k = 0; k < components.Count; k++)
        {
            isDoomed[k] = true;
            foreach (var state in components[k])
            foreach (var arc in graph.From(state))
                isDoomed[k] &= !arc.Has(MoveTraits.Progress) && (!components.Part.Keeps(state, arc) || isDoomed[components.Of(arc.Target)]);
        }

        return (components, isDoomed);
    }

    private static bool IsFinal(StateGraph graph, Components components, int component)
    {
        foreach (var state in components[component])
        foreach (var arc in graph.From(state))
            if (!components.IsInner(state, arc))
                return false;
        return true;
    }

    private static Waits DoomedWaits(StateGraph graph)
    {
        var (components, isDoomed) = Doomed(graph);
        var waits = new Waits();
        var states = components.Part.States.Select((isJudged, id) => isJudged && isDoomed[components.Of(id)]).ToArray();
        waits.Measure(graph, new(graph, new(states)), null);
        return waits;
    }

    private bool IsFinished(StateGraph graph, int[] states, Evidence evidence)
    {
        var running = graph.MustMove(states[0]);
        Node[] NodesOf(int process) => Array.ConvertAll(states, state => graph.Search.NodeOf(state, process));
        Site? OnlyLineOf(int process) => NodesOf(process).Select(node => node.Next.Site).Distinct().ToList() is [var line] ? line : null;
        var isFinished =
            running.IsEmpty
            || Array.TrueForAll(running.ToArray(), p => Array.TrueForAll(NodesOf(p), node => node.Operation < 0))
                && Servers.Of(declaration).AreAllThatIsLeft(running, evidence, OnlyLineOf);
        if (isFinished)
            verdicts.Serving = new(verdicts.Serving.Bits | running.Bits);
        return isFinished;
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
