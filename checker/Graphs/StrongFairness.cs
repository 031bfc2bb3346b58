namespace Doorway.Checker;

/// <summary>
/// Under strong fairness a process cannot stay at a wait while it is again and again able to pass. It is able where its wait
/// cannot fail.
/// </summary>
internal static class StrongFairness
{
    /// <summary>
    /// What is left of weakly fair components. Where a process never passes, the states in which it could are taken out, and the rest
    /// may fall apart or hold further such processes.
    /// </summary>
    public static Components Refine(StateGraph graph, Components components)
    {
        while (components.Fair.Count > 0)
        {
            var kept = new bool[graph.Size];
            var isStable = true;
            foreach (var component in components.Fair)
            {
                var held = graph.MustMove(components[component][0]).Except(Passing(graph, components, component));
                foreach (var state in components[component])
                    isStable &= kept[state] = !IsSomeAble(graph, state, held);
            }

            if (isStable)
                break;
            components = new(graph, components.Part with { States = kept }, keepsOnlyFair: true);
        }

        return components;
    }

    /// <summary>
    /// A subgraph without the states in which the <paramref name="waiter"/> is able to pass a strong wait that is in none of its loops.
    /// It can pass that only once, so from some point on an endless wait of its has no such state.
    /// </summary>
    public static Subgraph WhileHeld(StateGraph graph, Subgraph part, int waiter, CodeLoops loops)
    {
        if (!graph.Tables.HasStrongWaits)
            return part;
        var passesOnce = graph.Where(waiter, node => node.IsStrongWait && !loops.Lines.Contains(Line.Of(node)), part.States);
        return part with
        {
            States =
            [
                .. part.States.Select((isIn, state) => isIn && !(passesOnce[state] && IsSomeAble(graph, state, ProcessSet.Of(waiter)))),
            ],
        };
    }

    /// <summary>Those that can do more than fail a wait without leaving the component.</summary>
    public static ProcessSet Passing(StateGraph graph, Components components, int component)
    {
        var passing = new ProcessSet();
        foreach (var state in components[component])
        foreach (var arc in graph.From(state))
            if (!arc.Has(MoveTraits.Blocked) && components.IsInner(state, arc))
                passing.Bits |= arc.Mover.Processes.Bits;
        return passing;
    }

    private static bool IsSomeAble(StateGraph graph, int state, ProcessSet among)
    {
        foreach (var arc in graph.From(state))
            if (arc.Has(MoveTraits.Blocked))
                among = among.Except(arc.Mover.Processes);
        foreach (var p in among)
            if (graph.Search.NodeOf(state, p).IsStrongWait)
                return true;
        return false;
    }
}
