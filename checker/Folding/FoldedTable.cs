namespace Doorway.Checker;

/// <summary>
/// A process whose hidden steps are folded into the visible ones after them, with one node for all places that then behave alike.
/// As a choice is hidden, one result can lead along several edges.
/// </summary>
internal sealed class FoldedTable
{
    /// <summary>About a second's worth of hidden steps to follow.</summary>
    private const long MostWork = 20_000_000;

    /// <summary>By place of the graph, its node, if a visible step leads there or the process begins there.</summary>
    private readonly Dictionary<int, int> nodeOf = [];

    /// <summary>By place, the number of the last call of <see cref="Around"/> that came to it.</summary>
    private readonly int[] visits;
    private readonly List<int> around = [];
    private int walks;

    private FoldedTable(LocalGraph graph)
    {
        Graph = graph;
        visits = new int[graph.Steps.Count];
    }

    public LocalGraph Graph { get; }

    /// <summary>By node, one of the process's own table that is in the same kind of section.</summary>
    public List<Node> Nodes { get; } = [];

    /// <summary>By node, its edges in sorted order.</summary>
    public List<FoldedEdge[]> Edges { get; } = [];

    /// <summary>Folds a graph. Returns null if that takes too long.</summary>
    public static FoldedTable? Of(LocalGraph graph, View view)
    {
        var table = new FoldedTable(graph);
        OrderedDictionary<int, FoldedEdge[]> stops = new(
            graph.Firsts.Values.Select(place => KeyValuePair.Create(place, Array.Empty<FoldedEdge>()))
        );
        HashSet<FoldedEdge> edges = [];
        var work = 0L;
        for (var k = 0; k < stops.Count; k++, edges.Clear())
        {
            foreach (var place in table.Around(stops.GetAt(k).Key))
            {
                work += graph.Steps[place].Length;
                foreach (var step in graph.Steps[place])
                {
                    if (step.Shown == LocalStep.Hidden)
                        continue;
                    stops.TryAdd(step.Target, [], out var target);
                    edges.Add(new(step.Shown, target));
                }
            }

            if (work > MostWork)
                return null;
            stops.SetAt(k, [.. edges]);
        }

        return table.Merge([.. stops.Keys], [.. stops.Values], view) ? table : null;
    }

    /// <summary>Where the process begins, given the values that it knows.</summary>
    public int? FirstNode(Valuation known) => Graph.Firsts.TryGetValue(known, out var place) ? nodeOf[place] : null;

    /// <summary>The hidden steps and the visible one by which the process can follow an edge from a place of that edge's node.</summary>
    public Stack<LocalStep> Unfold(int from, FoldedEdge edge)
    {
        Dictionary<int, (int From, LocalStep Step)> reachedBy = [];
        for (var left = new Queue<int>([from]); ; )
        {
            var place = left.Dequeue();
            foreach (var step in Graph.Steps[place])
            {
                if (step.Shown == LocalStep.Hidden && step.Target != from && reachedBy.TryAdd(step.Target, (place, step)))
                    left.Enqueue(step.Target);
                if (step.Shown != edge.Shown || nodeOf[step.Target] != edge.Target)
                    continue;
                var steps = new Stack<LocalStep>([step]);
                for (; place != from; place = reachedBy[place].From)
                    steps.Push(reachedBy[place].Step);
                return steps;
            }
        }
    }

    /// <summary>Marks the edges of the process's own table that lie behind those which a search took from each node.</summary>
    public void MarkTaken(Func<int, FoldedEdge, bool> wasTaken)
    {
        var seen = Graph.Firsts.Values.ToHashSet();
        for (var left = new Stack<int>(seen); left.TryPop(out var stop); )
        {
            foreach (var place in Around(stop))
            foreach (var step in Graph.Steps[place])
            {
                if (step.Shown != LocalStep.Hidden && !wasTaken(nodeOf[stop], new(step.Shown, nodeOf[step.Target])))
                    continue;
                Mark(Graph.NodeAt(place), step.Inputs ?? [step.Input]);
                if (step.Shown != LocalStep.Hidden && seen.Add(step.Target))
                    left.Push(step.Target);
            }
        }
    }

    private void Mark(Node node, ReadOnlySpan<long> inputs)
    {
        foreach (var input in inputs)
        {
            var edge = node.Edges[input];
            edge.TakenBy = this;
            node = edge.Target!;
        }
    }

    /// <summary>The places that hidden steps lead to, and the place itself. The next call overwrites the list.</summary>
    private List<int> Around(int place)
    {
        around.Clear();
        around.Add(place);
        visits[place] = ++walks;
        for (var k = 0; k < around.Count; k++)
        {
            foreach (var step in Graph.Steps[around[k]])
            {
                if (step.Shown != LocalStep.Hidden || visits[step.Target] == walks)
                    continue;
                visits[step.Target] = walks;
                around.Add(step.Target);
            }
        }

        return around;
    }

    // Makes one node of all places that behave alike. It fails only if the hashes of the refinement collide.
    private bool Merge(int[] stops, List<FoldedEdge[]> edges, View view)
    {
        var kinds = Array.ConvertAll(stops, place => view.KindOf(Graph.NodeAt(place).Section));
        var classes = Refinement.Classes(kinds, edges);
        SortedSet<FoldedEdge> merged = [];
        for (var k = 0; k < stops.Length; k++, merged.Clear())
        {
            foreach (var edge in edges[k])
                merged.Add(edge with { Target = classes[edge.Target] });
            var node = nodeOf[stops[k]] = classes[k];
            if (node == Nodes.Count)
            {
                Nodes.Add(Graph.NodeAt(stops[k]));
                Edges.Add([.. merged]);
            }
            else if (view.KindOf(Nodes[node].Section) != kinds[k] || !merged.SequenceEqual(Edges[node]))
                return false;
        }

        return true;
    }
}
