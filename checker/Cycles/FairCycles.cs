using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>
/// Finds the nodes of a graph that lie on a cycle which meets a list of fairness conditions. Such a cycle is what breaks a liveness
/// property, and all that a kind of fairness has to supply is its <see cref="CycleCondition{TArc}"/>.
/// <para>
/// Every cycle lies within one strongly connected component, and one cycle can pass all of a component's nodes and arcs. So a component
/// meets a weak condition if the action is taken or disabled anywhere in it, and if it does not, no part of it does. A strong condition
/// whose action a component never takes can be met only by avoiding the nodes where that is enabled. Those are removed, and what is left
/// is split into components again, until nothing is removed. No node or arc of a fair cycle is ever lost on the way. The method is that
/// of Emerson and Lei ("Modalities for model checking: branching time logic strikes back"), and of Lichtenstein and Pnueli ("Checking
/// that finite state concurrent programs satisfy their linear specification").
/// </para>
/// </summary>
internal sealed class FairCycles<TGraph, TArc>
    where TGraph : struct, IGraph<TArc>
{
    private readonly Budget? budget;
    private readonly CycleCondition<TArc>[] weak;
    private readonly CycleCondition<TArc>[] strong;

    /// <summary>Those that it has accepted are fair.</summary>
    private readonly Components<TGraph, TArc> components;

    /// <param name="graph">The arcs.</param>
    /// <param name="among">By node, whether a cycle may pass it.</param>
    /// <param name="conditions">They are tested in this order, so the cheap ones should come first.</param>
    /// <param name="budget">Is asked whether the memory suffices. A small graph needs none.</param>
    /// <param name="keepsAll">Whether <see cref="AllComponents"/> are wanted.</param>
    public FairCycles(
        TGraph graph,
        bool[] among,
        IReadOnlyList<CycleCondition<TArc>> conditions,
        Budget? budget = null,
        bool keepsAll = false
    )
    {
        this.budget = budget;
        weak = [.. conditions.Where(condition => !condition.IsStrong)];
        strong = [.. conditions.Where(condition => condition.IsStrong)];
        components = new(graph, among, budget, IsWeaklyFair, keepsOnlyAccepted: !keepsAll);
        AllComponents = keepsAll ? components : null;
        HasWeaklyFair = components.Accepted.Count > 0;
        while (Refined() is { } refined)
            components = refined;
        foreach (var component in components.Accepted)
            Nodes.AddRange(components[component]);
    }

    public TGraph Graph => components.Graph;

    /// <summary>Every node that lies on a fair cycle.</summary>
    public List<int> Nodes { get; } = [];

    /// <summary>Whether some cycle meets the weak conditions, whatever the strong ones say of it.</summary>
    public bool HasWeaklyFair { get; }

    /// <summary>The components of the graph as it was given, fair or not. Null unless they were asked for.</summary>
    public Components<TGraph, TArc>? AllComponents { get; }

    /// <summary>Whether an arc lies on a fair cycle, given that it leaves one of the <see cref="Nodes"/>.</summary>
    public bool IsOnCycle(int from, TArc arc) => components.IsInner(from, arc);

    /// <summary>
    /// A fair cycle from one of the <see cref="Nodes"/> back to it. Each leg is a shortest path to an arc that meets a further condition,
    /// and the last leads home. The whole need not be a shortest cycle.
    /// </summary>
    public List<(int From, TArc Arc)> LoopFrom(int entry)
    {
        // A strong condition whose action the component never takes is enabled nowhere in it.
        List<CycleCondition<TArc>> unmet =
        [
            .. weak.Where(condition => condition.IsEnabled(entry)),
            .. strong.Where(condition => IsTakenIn(condition, components, components[components.Of(entry)])),
        ];
        bool IsWanted(int from, TArc arc) =>
            unmet.Count == 0 ? Graph.TargetOf(arc) == entry : unmet.Exists(condition => Meets(condition, from, arc));
        List<(int From, TArc Arc)> loop = [];
        var at = entry;
        while (unmet.Count > 0 || at != entry || loop.Count == 0)
        {
            foreach (var (from, arc) in ShortestLeg(at, IsWanted))
            {
                loop.Add((from, arc));
                unmet.RemoveAll(condition => Meets(condition, from, arc));
                at = Graph.TargetOf(arc);
            }
        }

        return loop;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsTakenIn(CycleCondition<TArc> condition, Components<TGraph, TArc> found, ReadOnlySpan<int> nodes)
    {
        var graph = found.Graph;
        foreach (var node in nodes)
        foreach (var arc in graph.From(node))
            if (found.IsInner(node, arc) && condition.IsTaken(node, arc))
                return true;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsEnabledThroughout(CycleCondition<TArc> condition, ReadOnlySpan<int> nodes)
    {
        foreach (var node in nodes)
            if (!condition.IsEnabled(node))
                return false;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsWeaklyFair(Components<TGraph, TArc> found, ReadOnlySpan<int> nodes)
    {
        // If a persistent action is not taken in a component, it is enabled at all of its nodes or at none.
        foreach (var condition in weak)
            if (IsEnabledThroughout(condition, condition.IsPersistent ? nodes[..1] : nodes) && !IsTakenIn(condition, found, nodes))
                return false;
        return true;
    }

    /// <summary>The weakly fair components that are left without the nodes which a strong condition rules out. Null if there is no such node.</summary>
    private Components<TGraph, TArc>? Refined()
    {
        if (strong.Length == 0 || components.Accepted.Count == 0)
            return null;
        var kept = new bool[components.Size];
        var hasRemoved = false;
        foreach (var component in components.Accepted)
        {
            var neverTaken = Array.FindAll(strong, condition => !IsTakenIn(condition, components, components[component]));
            foreach (var node in components[component])
            {
                kept[node] = true;
                foreach (var condition in neverTaken)
                    kept[node] = kept[node] && !condition.IsEnabled(node);
                hasRemoved |= !kept[node];
            }
        }

        return hasRemoved ? new(Graph, kept, budget, IsWeaklyFair, keepsOnlyAccepted: true) : null;
    }

    /// <summary>Whether any cycle with this arc meets the condition.</summary>
    private bool Meets(CycleCondition<TArc> condition, int from, TArc arc) =>
        !condition.IsStrong && !condition.IsEnabled(Graph.TargetOf(arc)) || condition.IsTaken(from, arc);

    /// <summary>A shortest path within a component that ends with a wanted arc. There must be one.</summary>
    private Stack<(int From, TArc Arc)> ShortestLeg(int start, Func<int, TArc, bool> isWanted)
    {
        var graph = Graph;
        Dictionary<int, (int From, TArc Arc)> reachedBy = [];
        for (var frontier = new Queue<int>([start]); ; )
        {
            var node = frontier.Dequeue();
            foreach (var arc in graph.From(node))
            {
                if (!components.IsInner(node, arc))
                    continue;
                if (isWanted(node, arc))
                {
                    var path = new Stack<(int From, TArc Arc)>([(node, arc)]);
                    while (path.Peek().From != start)
                        path.Push(reachedBy[path.Peek().From]);
                    return path;
                }

                var target = graph.TargetOf(arc);
                if (target != start && reachedBy.TryAdd(target, (node, arc)))
                    frontier.Enqueue(target);
            }
        }
    }
}
