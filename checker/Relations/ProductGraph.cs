using System.Runtime.InteropServices;

namespace Doorway.Checker;

/// <summary>An edge of a product. <paramref name="Arc"/> is its place among the arcs of its state, or <see cref="ProductGraph.Stutter"/>.</summary>
internal readonly record struct ProductEdge(int From, int To, int Arc, Eventualities Unfulfilled);

/// <summary>
/// The product of a state graph and a tableau. A node is a state, and the tableau's node for what must be true from there on. Any state
/// may also be repeated, as TLA+ allows stuttering. Nodes are numbered breadth first.
/// </summary>
internal readonly struct ProductGraph : IGraph<ProductEdge>
{
    /// <summary>In place of an arc: the state stays as it is.</summary>
    public const int Stutter = -1;

    private const int NoEdge = -1;

    private readonly List<(int State, int InTableau, int ReachedBy)> nodes = [];
    private readonly List<ProductEdge> edges = [];
    private readonly List<int> firstEdges = [0];

    public ProductGraph(SearchGraph graph, Tableau tableau, GraphTruths truths)
    {
        // By the tableau's node and by state, one more than the number of the product's node, so that 0 stands for none.
        var numbers = new int[tableau.Branches.Count][];
        var found = nodes;
        int NodeOf(int state, int inTableau, int reachedBy)
        {
            numbers[inTableau] ??= new int[graph.Size];
            ref var number = ref numbers[inTableau][state];
            if (number == 0)
            {
                found.Add((state, inTableau, reachedBy));
                number = found.Count;
            }

            return number - 1;
        }

        for (var state = 0; state < graph.Size; state++)
            if (graph.States.Exists(state) && graph.States.DepthOf(state) == 0)
                NodeOf(state, 0, NoEdge);
        for (var node = 0; node < nodes.Count; node++)
        {
            graph.Tables.Budget.Check();
            var (state, inTableau, _) = nodes[node];
            var arcs = graph.From(state);
            foreach (var (atoms, next, unfulfilled) in tableau.Branches[inTableau])
            {
                for (var arc = Stutter; arc < arcs.Length; arc++)
                {
                    var target = arc == Stutter ? state : arcs[arc].Target;
                    var k = 0;
                    while (k < atoms.Length && truths.IsTrue(atoms[k], state, target))
                        k++;
                    if (k == atoms.Length && (arc == Stutter || target != state))
                        edges.Add(new(node, NodeOf(target, next, edges.Count), arc, unfulfilled));
                    else if (k < atoms.Length && atoms[k].Test is StateTest)
                        break; // An atom that is false of the state is so on all of its arcs.
                }
            }

            firstEdges.Add(edges.Count);
        }
    }

    public int Count => nodes.Count;

    public int StateOf(int node) => nodes[node].State;

    public ReadOnlySpan<ProductEdge> From(int node) => CollectionsMarshal.AsSpan(edges)[firstEdges[node]..firstEdges[node + 1]];

    public bool Admits(int from, ProductEdge arc) => true;

    public int TargetOf(ProductEdge arc) => arc.To;

    public void Prefetch(int node, ref int mark) { }

    /// <summary>A shortest way from a beginning.</summary>
    public List<ProductEdge> PathTo(int node)
    {
        List<ProductEdge> path = [];
        for (; nodes[node].ReachedBy != NoEdge; node = path[^1].From)
            path.Add(edges[nodes[node].ReachedBy]);
        path.Reverse();
        return path;
    }
}
