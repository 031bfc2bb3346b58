using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Doorway.Checker;

/// <summary>
/// The strongly connected components among some nodes of a graph, numbered so that each comes after all that it leads to. The method is
/// Tarjan's ("Depth-first search and linear graph algorithms"), without recursion, and with one number for each node.
/// </summary>
internal sealed class Components<TGraph, TArc>
    where TGraph : struct, IGraph<TArc>
{
    private const int Unseen = 0;

    /// <summary>The mark of a node that was not to be searched, or whose component was dropped.</summary>
    private const int Outside = int.MinValue;

    private readonly Test? test;
    private readonly bool keepsOnlyAccepted;
    private readonly List<int> members = [];
    private readonly List<int> starts = [0];

    /// <summary>Tarjan's stack: the nodes that have been seen and are in no component yet.</summary>
    private readonly List<int> unfinished = [];

    /// <summary>
    /// By node: <see cref="Unseen"/>; while it is unfinished, its low link, which is positive; and then the complement of its component's
    /// number, or <see cref="Outside"/>.
    /// </summary>
    private readonly int[] marks;

    /// <param name="graph">The arcs.</param>
    /// <param name="among">By node, whether it is to be searched.</param>
    /// <param name="budget">Is asked whether the memory suffices. A small graph needs none.</param>
    /// <param name="test">Decides which of the components that have a cycle are <see cref="Accepted"/>.</param>
    /// <param name="keepsOnlyAccepted">Most components are single nodes, so it saves memory to drop the others.</param>
    public Components(TGraph graph, bool[] among, Budget? budget = null, Test? test = null, bool keepsOnlyAccepted = false)
    {
        Graph = graph;
        this.test = test;
        this.keepsOnlyAccepted = keepsOnlyAccepted;
        marks = new int[among.Length];
        if (!keepsOnlyAccepted)
        {
            members.Capacity = among.AsSpan().Count(true);
            starts.Capacity = members.Capacity + 1;
        }

        budget?.Require(0);
        Find(among);
    }

    /// <summary>Judges a component as soon as it is complete. <see cref="IsInner"/> then knows its arcs.</summary>
    public delegate bool Test(Components<TGraph, TArc> components, ReadOnlySpan<int> nodes);

    public TGraph Graph { get; }

    /// <summary>Nodes are numbered below this.</summary>
    public int Size => marks.Length;

    public int Count => starts.Count - 1;

    /// <summary>The components that have a cycle and have passed the test. Without a test there are none.</summary>
    public List<int> Accepted { get; } = [];

    public ReadOnlySpan<int> this[int component] => CollectionsMarshal.AsSpan(members)[starts[component]..starts[component + 1]];

    /// <summary>The component of a node that is in one.</summary>
    public int Of(int node) => ~marks[node];

    /// <summary>Whether an arc belongs to the graph and stays in its component.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsInner(int from, TArc arc) =>
        marks[from] == marks[Graph.TargetOf(arc)] && marks[from] != Outside && Graph.Admits(from, arc);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find(bool[] among)
    {
        var graph = Graph;
        var calls = new (int Node, int NextArc, int Visit, bool IsOnCycle)[64];
        var depth = 0;
        var visits = 0;
        for (var node = 0; node < marks.Length; node++)
            marks[node] = among[node] ? Unseen : Outside;
        for (var root = 0; root < marks.Length; root++)
        {
            if (marks[root] != Unseen)
                continue;
            for (var entering = root; entering >= 0 || depth > 0; )
            {
                if (entering >= 0)
                {
                    if (depth == calls.Length)
                        Array.Resize(ref calls, depth * 2);
                    marks[entering] = ++visits;
                    calls[depth++] = (entering, 0, visits, false);
                    foreach (var arc in graph.From(entering))
                        graph.Prefetch(graph.TargetOf(arc), ref marks[graph.TargetOf(arc)]);
                    unfinished.Add(entering);
                    entering = -1;
                }

                // The arc that led to a call is looked at again after it, which passes the low link up.
                ref var call = ref calls[depth - 1];
                for (var arcs = graph.From(call.Node); call.NextArc < arcs.Length; call.NextArc++)
                {
                    var arc = arcs[call.NextArc];
                    var target = graph.TargetOf(arc);
                    if (marks[target] < 0 || !graph.Admits(call.Node, arc))
                        continue;
                    if (marks[target] == Unseen)
                    {
                        entering = target;
                        break;
                    }

                    // An arc to an unfinished node stays within a component.
                    marks[call.Node] = Math.Min(marks[call.Node], marks[target]);
                    call.IsOnCycle = true;
                }

                if (entering >= 0)
                    continue;
                if (marks[call.Node] == call.Visit)
                    Close(call.Node, call.IsOnCycle);
                depth--;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Close(int root, bool hasCycle)
    {
        var component = CollectionsMarshal.AsSpan(unfinished);
        component = component[(component[^1] == root ? component.Length - 1 : component.LastIndexOf(root))..];
        foreach (var node in component)
            marks[node] = ~Count;
        var isAccepted = hasCycle && test is not null && test(this, component);
        if (isAccepted)
            Accepted.Add(Count);
        if (isAccepted || !keepsOnlyAccepted)
        {
            for (var k = component.Length - 1; k >= 0; k--)
                members.Add(component[k]);
            starts.Add(members.Count);
        }
        else
        {
            foreach (var node in component)
                marks[node] = Outside;
        }

        CollectionsMarshal.SetCount(unfinished, unfinished.Count - component.Length);
    }
}
