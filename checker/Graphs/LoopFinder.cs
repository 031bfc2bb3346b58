namespace Doorway.Checker;

/// <summary>Spells out a loop within a strongly connected component.</summary>
internal sealed class LoopFinder(StateGraph graph, Components components)
{
    /// <summary>Each of the <paramref name="moving"/> takes a step in it, and each of the <paramref name="passing"/> one that is no failed wait. It is fair to the medium.</summary>
    public List<Choice> From(int entry, ProcessSet moving, ProcessSet passing = default)
    {
        List<Choice> loop = [];
        var at = entry;
        var neglected = graph.Medium.Ready(entry);
        bool IsOwed() => !moving.IsEmpty || !passing.IsEmpty || neglected.Count > 0;
        bool IsWanted(int from, Arc arc) =>
            !IsOwed()
                ? arc.Target == entry
                : arc.Mover.IsAmong(moving)
                    || arc.Mover.IsAmong(passing) && !arc.Has(MoveTraits.Blocked)
                    || neglected.Exists(queue => graph.Medium.Satisfies(queue, from, arc));
        while (IsOwed() || at != entry || loop.Count == 0)
        {
            foreach (var (from, arc) in Nearest(at, IsWanted))
            {
                loop.Add(graph.ChoiceOf(from, arc));
                moving = moving.Except(arc.Mover.Processes);
                neglected.RemoveAll(queue => graph.Medium.Satisfies(queue, from, arc));
                if (!arc.Has(MoveTraits.Blocked))
                    passing = passing.Except(arc.Mover.Processes);
                at = arc.Target;
            }
        }

        return loop;
    }

    // A shortest path within the component that ends with a wanted arc.
    private Stack<(int From, Arc Arc)> Nearest(int start, Func<int, Arc, bool> wanted)
    {
        Dictionary<int, (int From, Arc Arc)> reachedBy = [];
        for (var frontier = new Queue<int>([start]); ; )
        {
            var state = frontier.Dequeue();
            foreach (var arc in graph.From(state))
            {
                if (!components.IsInner(state, arc))
                    continue;
                if (wanted(state, arc))
                {
                    var path = new Stack<(int From, Arc Arc)>([(state, arc)]);
                    while (path.Peek().From != start)
                        path.Push(reachedBy[path.Peek().From]);
                    return path;
                }

                if (arc.Target != start && reachedBy.TryAdd(arc.Target, (state, arc)))
                    frontier.Enqueue(arc.Target);
            }
        }
    }
}
