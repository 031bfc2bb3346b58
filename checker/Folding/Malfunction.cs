namespace Doorway.Checker;

/// <summary>One way out of a malfunction: the inputs, their last edge, and the values that they leave in the process's registers.</summary>
internal sealed record MalfunctionExit(long[] Inputs, Edge Last, long[] Values);

/// <summary>
/// A failed process's garbage and resets, as one state in which its registers read as anything. That is exact: whatever a read
/// returns, the process could have written just before, and it could make all its resets at once.
/// </summary>
internal sealed class Malfunction
{
    private const int MostWays = 100_000;
    private const long Unwritten = -1;

    private Malfunction(DeclaredRegister[] owned) => Owned = owned;

    public DeclaredRegister[] Owned { get; }

    /// <summary>The inputs that write one value, and lead back to where the malfunction began.</summary>
    public Dictionary<(int Register, long Value), long[]> Garbage { get; } = [];

    public List<MalfunctionExit> Exits { get; } = [];

    /// <summary>
    /// Returns null unless the table shows that from <paramref name="first"/> the process only writes garbage and then resets its
    /// registers.
    /// </summary>
    public static Malfunction? From(Node first, DeclaredRegister[] owned)
    {
        var found = new Malfunction(owned);
        HashSet<long[]> seen = new(ContentComparer.Comparer);
        Queue<(Node Node, long[] Written, long[] Inputs)> ways = new([(first, Array.ConvertAll(owned, _ => Unwritten), [])]);
        while (ways.TryDequeue(out var way))
        {
            foreach (var input in way.Node.Inputs())
            {
                var edge = way.Node.Edges[input];
                if (edge.Target is not { } target || After(edge.Action, way.Written, owned) is not { } written || seen.Count > MostWays)
                    return null;
                var leaves = target.Section != Section.Malfunctioning;
                if (leaves ? written.Contains(Unwritten) : edge.Step.Length > 1)
                    return null;
                if (!seen.Add([target.Id, .. written]))
                    continue;
                long[] inputs = [.. way.Inputs, input];
                if (leaves)
                    found.Exits.Add(new(inputs, edge, written));
                else if (target != first)
                    ways.Enqueue((target, written, inputs));
                else if (written.Index().Where(each => each.Item != Unwritten).ToList() is [var (place, value)])
                    found.Garbage[(owned[place].Id, value)] = inputs;
            }
        }

        return found.Garbage.Count == owned.Sum(register => register.Rules.Size) ? found : null;
    }

    // Null for an action that is neither a choice nor a write to one of the registers.
    private static long[]? After(Event action, long[] written, DeclaredRegister[] owned)
    {
        if (action.Kind == EventKind.Choose)
            return written;
        var place = Array.FindIndex(owned, register => register.Id == action.Id);
        if (place < 0 || action.Kind is not (EventKind.Write or EventKind.BeginWrite or EventKind.EndWrite))
            return null;
        long[] after = [.. written];
        after[place] = action.Written;
        return after;
    }
}
