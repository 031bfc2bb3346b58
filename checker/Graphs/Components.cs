using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>A part of the graph: some states, and the arcs between them without the <paramref name="Barred"/> traits.</summary>
internal sealed record Subgraph(bool[] States, MoveTraits Barred = MoveTraits.None)
{
    /// <summary>If set, only this process's arcs are barred.</summary>
    public int? Only { get; init; }

    /// <summary>By state, processes whose arcs are left out altogether.</summary>
    public ProcessSet[]? Stilled { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Keeps(int from, Arc arc) =>
        States[arc.Target] && !(arc.Has(Barred) && (Only is null || Only == arc.Process)) && Stilled?[from].Contains(arc.Process) != true;
}

/// <summary>The strongly connected components of a subgraph, by Tarjan's algorithm. Each comes after all that it leads to.</summary>
internal sealed class Components
{
    private readonly StateGraph graph;
    private readonly int[] members;
    private readonly List<int> starts = [0];

    /// <summary>By state: 0 unseen; above 0 the lowest visit it leads back to; below 0 the complement of its component.</summary>
    private readonly int[] marks;

    public Components(StateGraph graph, Subgraph part)
    {
        (this.graph, Part, marks, members) = (graph, part, new int[graph.Size], new int[graph.Size]);
        graph.Automata.Budget.Require(0);
        Find();
    }

    public Subgraph Part { get; }

    public int Count => starts.Count - 1;

    public ReadOnlySpan<int> this[int component] => members.AsSpan(starts[component]..starts[component + 1]);

    /// <summary>Whether an arc belongs to the subgraph and stays in its component.</summary>
    public bool IsInner(int from, Arc arc) => marks[from] == marks[arc.Target] && Part.Keeps(from, arc);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find()
    {
        // Unfinished states are stacked at the far end of `members`, which finished ones fill from the near end.
        var (calls, depth, visits, open) = (new (int State, int NextArc, int Visit)[64], 0, 0, members.Length);
        for (var root = 0; root < marks.Length; root++)
        {
            if (!Part.States[root] || marks[root] != 0) continue;
            for (var entering = root; entering >= 0 || depth > 0;)
            {
                if (entering >= 0)
                {
                    if (depth == calls.Length) Array.Resize(ref calls, depth * 2);
                    calls[depth++] = (entering, 0, marks[entering] = ++visits);
                    (members[--open], entering) = (entering, -1);
                }

                ref var call = ref calls[depth - 1];
                for (var arcs = graph.From(call.State); call.NextArc < arcs.Length; call.NextArc++)
                {
                    var arc = arcs[call.NextArc];
                    if (!Part.Keeps(call.State, arc)) continue;
                    if (marks[arc.Target] == 0)
                    {
                        entering = arc.Target;
                        break;
                    }

                    if (marks[arc.Target] > 0) marks[call.State] = Math.Min(marks[call.State], marks[arc.Target]);
                }

                if (entering >= 0) continue;
                if (marks[call.State] == call.Visit) open = Close(call.State, open);
                depth--;
            }
        }
    }

    private int Close(int root, int open)
    {
        var end = starts[^1];
        for (var member = -1; member != root;)
        {
            members[end++] = member = members[open++];
            marks[member] = ~Count;
        }

        starts.Add(end);
        return open;
    }
}
