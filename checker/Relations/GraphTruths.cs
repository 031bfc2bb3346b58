namespace Doorway.Checker;

/// <summary>What the atoms of temporal formulas say of the states and steps of a graph.</summary>
internal sealed class GraphTruths(SearchGraph graph, RelationSystem system)
{
    /// <summary>By test and state: 0 unknown, 1 true, -1 false.</summary>
    private readonly Dictionary<StateTest, sbyte[]> known = new(ReferenceEqualityComparer.Instance);

    public bool IsTrue(Temporal atom, int from, int to) =>
        atom.IsNegated != (atom.Test is StateTest test ? IsTrue(test, from) : IsTrue((StepTest)atom.Test!, from, to));

    public bool IsTrue(StateTest test, int state)
    {
        if (!known.TryGetValue(test, out var truths))
            known[test] = truths = new sbyte[graph.Size];
        if (truths[state] == 0)
            truths[state] = (sbyte)(system.TreeOf(test).Of(graph.Search.PartsOf(state)) ? 1 : -1);
        return truths[state] > 0;
    }

    public bool IsTrue(StepTest test, int from, int to)
    {
        graph.Tables.Budget.Check();
        to = system.View is not null && system.JumpsFrom(graph.Search.PartsOf(from)) ? from : to;
        var (now, next) = (system.StateOf(graph.Search.PartsOf(from)), system.StateOf(graph.Search.PartsOf(to)));
        return test(cell => now[cell], cell => now[cell] == next[cell] ? null : next[cell]);
    }
}
