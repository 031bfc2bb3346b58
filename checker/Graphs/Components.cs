using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Doorway.Checker;

/// <summary>The strongly connected components of a subgraph, by Tarjan's algorithm. Each comes after all that it leads to.</summary>
internal sealed class Components
{
    private readonly StateGraph graph;
    private readonly bool keepsOnlyFair;
    private readonly List<int> members = [];
    private readonly List<int> starts = [0];

    /// <summary>The states that have been seen and are in no component yet.</summary>
    private readonly List<int> unfinished = [];

    /// <summary>
    /// By state: 0 unseen; above 0 the lowest visit it leads back to; below 0 the complement of its component, or outside the
    /// subgraph.
    /// </summary>
    private readonly int[] marks;

    /// <summary>An arc from a component that is being closed stays in it if it leads to any state that is unfinished.</summary>
    private readonly Func<int, Arc, bool> isWithinUnfinished;

    /// <summary>Most components are single states. To save memory, one that <paramref name="keepsOnlyFair"/> drops all but the <see cref="Fair"/>.</summary>
    public Components(StateGraph graph, Subgraph part, bool keepsOnlyFair = false)
    {
        this.graph = graph;
        this.keepsOnlyFair = keepsOnlyFair;
        Part = part;
        marks = new int[graph.Size];
        isWithinUnfinished = (from, arc) => marks[arc.Target] > 0 && part.Admits(from, arc);
        if (!keepsOnlyFair)
            starts.Capacity = 1 + (members.Capacity = part.States.AsSpan().Count(true));
        graph.Tables.Budget.Require(0);
        Find();
    }

    /// <summary>The components in which an execution can stay for ever while every process that must move does, and so does the medium.</summary>
    public List<int> Fair { get; } = [];

    public Subgraph Part { get; }

    public int Count => starts.Count - 1;

    public ReadOnlySpan<int> this[int component] => CollectionsMarshal.AsSpan(members)[starts[component]..starts[component + 1]];

    /// <summary>The components in which the scheduler can stay however the coins fall: it never flips a coin that might lead out.</summary>
    public static Components Traps(StateGraph graph, Subgraph part)
    {
        var stilled = new ProcessSet[graph.Size];
        while (true)
        {
            var found = new Components(graph, part with { Stilled = stilled });
            var changed = false;
            for (var state = 0; state < graph.Size; state++)
            {
                if (!part.States[state])
                    continue;
                foreach (var arc in graph.From(state))
                {
                    if (!arc.Has(MoveTraits.Coin) || arc.Mover.IsAmong(stilled[state]) || found.IsInner(state, arc))
                        continue;
                    stilled[state].Add(arc.Mover.Number);
                    changed = true;
                }
            }

            if (!changed)
                return found;
        }
    }

    /// <summary>The component of a state of the subgraph.</summary>
    public int Of(int state) => ~marks[state];

    /// <summary>Whether an arc belongs to the subgraph and stays in its component.</summary>
    public bool IsInner(int from, Arc arc) => marks[from] == marks[arc.Target] && Part.Keeps(from, arc);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Find()
    {
        var calls = new (int State, int NextArc, int Visit, ProcessSet Movers, bool HasArc)[64];
        var depth = 0;
        var visits = 0;
        for (var state = 0; state < marks.Length; state++)
            marks[state] = Part.States[state] ? 0 : int.MinValue;
        for (var root = 0; root < marks.Length; root++)
        {
            if (marks[root] != 0)
                continue;
            for (var entering = root; entering >= 0 || depth > 0; )
            {
                if (entering >= 0)
                {
                    if (depth == calls.Length)
                        Array.Resize(ref calls, depth * 2);
                    calls[depth++] = (entering, 0, marks[entering] = ++visits, default, false);
                    foreach (var arc in graph.From(entering))
                    {
                        Prefetching.Load(ref marks[arc.Target]);
                        graph.PrefetchArcsOf(arc.Target);
                    }

                    unfinished.Add(entering);
                    entering = -1;
                }

                ref var call = ref calls[depth - 1];
                for (var arcs = graph.From(call.State); call.NextArc < arcs.Length; call.NextArc++)
                {
                    var arc = arcs[call.NextArc];
                    if (marks[arc.Target] < 0 || !Part.Admits(call.State, arc))
                        continue;
                    if (marks[arc.Target] == 0)
                    {
                        entering = arc.Target;
                        break;
                    }

                    // An arc to an unfinished state stays within a component.
                    marks[call.State] = Math.Min(marks[call.State], marks[arc.Target]);
                    call.Movers.Bits |= arc.Mover.Processes.Bits;
                    call.HasArc = true;
                }

                if (entering >= 0)
                    continue;
                if (marks[call.State] == call.Visit)
                    Close(call.State, call.Movers, call.HasArc);
                else
                    calls[depth - 2].Movers.Bits |= call.Movers.Bits;
                depth--;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Close(int root, ProcessSet moving, bool hasArc)
    {
        var component = CollectionsMarshal.AsSpan(unfinished);
        component = component[(component[^1] == root ? component.Length - 1 : component.LastIndexOf(root))..];

        // A process that takes no step in a component is in one section throughout, so any state will tell.
        var isFair = hasArc && graph.MustMove(root).Except(moving).IsEmpty && graph.Medium.IsFair(component, isWithinUnfinished);
        var isKept = isFair || !keepsOnlyFair;
        if (isFair)
            Fair.Add(Count);
        for (var k = component.Length - 1; k >= 0; k--)
        {
            marks[component[k]] = isKept ? ~Count : int.MinValue;
            if (isKept)
                members.Add(component[k]);
        }

        CollectionsMarshal.SetCount(unfinished, unfinished.Count - component.Length);
        if (isKept)
            starts.Add(members.Count);
    }
}
