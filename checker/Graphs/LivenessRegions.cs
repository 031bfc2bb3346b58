namespace Doorway.Checker;

/// <summary>The parts of a state graph in which a fair cycle would break liveness.</summary>
internal static class LivenessRegions
{
    /// <summary>The states that liveness speaks of.</summary>
    public static bool[] Judged(StateGraph graph)
    {
        var judged = graph.All();
        for (var p = 0; p < graph.Tables.Processes.Length; p++)
            judged = graph.Where(p, node => Liveness.Admits(node.Section, starves: false), judged);
        return judged;
    }

    /// <summary>Where <paramref name="process"/> starves, in a way that would break <paramref name="property"/> if it went on.</summary>
    public static Subgraph Starving(StateGraph graph, string property, int process, bool[] judged) =>
        new(
            graph,
            graph.Where(process, node => Liveness.Admits(node.Section, starves: true), judged),
            graph.Tables.Declaration.Describe(property).ForbidsStarvation ? MoveTraits.None : MoveTraits.Completes
        );

    /// <summary>
    /// A subgraph without the states in which the <paramref name="waiter"/> is able to pass a strong wait that is in none of its loops.
    /// It can pass that only once, so from some point on an endless wait of its has no such state.
    /// </summary>
    public static Subgraph WhileHeld(Subgraph part, int waiter, CodeLoops loops)
    {
        var graph = part.Whole;
        if (!graph.Tables.HasStrongWaits)
            return part;
        var passesOnce = graph.Where(waiter, node => node.IsStrongWait && !loops.Lines.Contains(Line.Of(node)), part.States);
        return part with
        {
            States = [.. part.States.Select((isIn, state) => isIn && !(passesOnce[state] && graph.CanPassStrongWait(state, waiter)))],
        };
    }
}
