namespace Doorway.Checker;

/// <summary>The evidence for liveness, which judges no state after a cut-off. What completes only there has not been seen to complete.</summary>
internal static class JudgedEvidence
{
    public static Evidence Of(StateGraph graph)
    {
        var taken = new TakenEdges(graph.Tables);
        if (!graph.HasCutOff)
            return taken.Evidence();
        var judged = LivenessRegions.Judged(graph);
        var completesFrom = Array.ConvertAll(graph.Tables.Processes, table => new bool[table.Nodes.Count]);
        for (var state = 0; state < graph.Size; state++)
            foreach (var arc in judged[state] ? graph.From(state) : [])
                if (arc.Has(MoveTraits.Completes))
                    completesFrom[arc.Mover.Number][graph.NodeOf(state, arc.Mover.Number)] = true;
        return taken.Evidence(step => completesFrom[step.Process][(step.From.Merged ?? step.From).Id]);
    }
}
