namespace Doorway.Checker;

/// <summary>
/// For each state of a subgraph, how many accesses one process makes before it takes a barred arc, which ends its operation. The
/// scheduler maximizes. Coins are the scheduler's too for <see cref="Most"/>, and fair for <see cref="Expected"/>.
/// </summary>
internal sealed class AccessCosts(StateGraph graph, Subgraph part)
{
    private const double Precision = 1e-12;

    private readonly Components<Subgraph, Arc> components = part.Components();
    private readonly int process = part.Only!.Value;

    public double[] Most()
    {
        var costs = new double[graph.Size];
        for (var k = 0; k < components.Count; k++)
        {
            var most = Spins(components, k) ? double.PositiveInfinity : 0;
            foreach (var state in components[k])
            foreach (var arc in graph.From(state))
                most = Math.Max(most, Through(state, arc, costs));
            foreach (var state in components[k])
                costs[state] = most;
        }

        return costs;
    }

    /// <summary>
    /// Finds the greatest expected costs by value iteration, a component at a time. They are infinite in an end component that has an
    /// access.
    /// </summary>
    public double[] Expected()
    {
        var costs = new double[graph.Size];
        var ends = part.EndComponents();
        for (var k = 0; k < ends.Count; k++)
            if (Spins(ends, k))
                foreach (var state in ends[k])
                    costs[state] = double.PositiveInfinity;
        for (var k = 0; k < components.Count; k++)
        {
            for (var rising = true; rising; graph.Tables.Budget.Check())
            {
                rising = false;
                foreach (var state in components[k])
                    rising |= Improve(state, costs);
            }
        }

        return costs;
    }

    private double Through(int from, Arc arc, double[] costs) => (Counts(arc) ? 1 : 0) + (part.Keeps(from, arc) ? costs[arc.Target] : 0);

    private bool Counts(Arc arc) => arc.Mover == Mover.Process(process) && arc.Has(MoveTraits.Accesses);

    private bool Spins(Components<Subgraph, Arc> all, int component)
    {
        foreach (var state in all[component])
        foreach (var arc in graph.From(state))
            if (Counts(arc) && all.IsInner(state, arc))
                return true;
        return false;
    }

    private bool Improve(int state, double[] costs)
    {
        var before = costs[state];
        var arcs = graph.From(state);
        for (var k = 0; k < arcs.Length; k++)
        {
            var cost = Through(state, arcs[k], costs);
            if (arcs[k].Has(MoveTraits.Coin))
            {
                // The next arc is the coin's other side.
                k++;
                cost = (cost + Through(state, arcs[k], costs)) / 2;
            }

            costs[state] = Math.Max(costs[state], cost);
        }

        return costs[state] > before * (1 + Precision);
    }
}
