namespace Doorway.Checker;

/// <summary>
/// A directed graph whose nodes are numbered from 0. It is implemented by structs, so that the runtime compiles each search anew for
/// each kind of graph, and inlines these calls.
/// </summary>
internal interface IGraph<TArc>
{
    /// <summary>The arcs that leave a node. Only those that it <see cref="Admits"/> belong to the graph.</summary>
    ReadOnlySpan<TArc> From(int node);

    bool Admits(int from, TArc arc);

    int TargetOf(TArc arc);

    /// <summary>A hint that a search will soon read the node's arcs, and its own <paramref name="mark"/> for the node.</summary>
    void Prefetch(int node, ref int mark);
}

/// <summary>A small graph, given as the successors of each node.</summary>
internal readonly struct SuccessorLists(int[][] successors) : IGraph<int>
{
    public ReadOnlySpan<int> From(int node) => successors[node];

    public bool Admits(int from, int arc) => true;

    public int TargetOf(int arc) => arc;

    public void Prefetch(int node, ref int mark) { }
}
