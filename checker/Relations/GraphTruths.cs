namespace Doorway.Checker;

/// <summary>What the atoms of temporal formulas say of the states and steps of a graph.</summary>
internal sealed class GraphTruths(SearchGraph graph, RelationSystem system)
{
    /// <summary>By test and state, what has been found so far.</summary>
    private readonly Dictionary<StateTest, Truth[]> known = new(ReferenceEqualityComparer.Instance);

    private enum Truth : byte
    {
        Unknown,
        True,
        False,
    }

    public bool IsTrue(Temporal atom, int from, int to) =>
        atom.IsNegated != (atom.Test is StateTest test ? IsTrue(test, from) : IsTrue((StepTest)atom.Test!, from, to));

    public bool IsTrue(StateTest test, int state)
    {
        if (!known.TryGetValue(test, out var truths))
            known[test] = truths = new Truth[graph.Size];
        if (truths[state] == Truth.Unknown)
            truths[state] = system.TreeOf(test).Of(graph.Search.PartsOf(state)) ? Truth.True : Truth.False;
        return truths[state] == Truth.True;
    }

    public bool IsTrue(StepTest test, int from, int to)
    {
        graph.Tables.Budget.Check();

        // To a formula, a jump to a representative is a step that changes nothing.
        to = system.View is not null && system.JumpsFrom(graph.Search.PartsOf(from)) ? from : to;
        var (now, next) = (system.StateOf(graph.Search.PartsOf(from)), system.StateOf(graph.Search.PartsOf(to)));
        return test(cell => now[cell], cell => now[cell] == next[cell] ? null : next[cell]);
    }
}
