namespace Doorway.Checker;

/// <summary>
/// Merges local states that no sequence of results can tell apart, by partition refinement. That removes dead variables, and with
/// them every difference between a Debug and a Release build.
/// </summary>
internal static class Minimizer
{
    /// <summary>
    /// Returns a copy of the first node of each class, numbered from 0, with edges that lead only among them. If only some kinds of
    /// note are <paramref name="observed"/>, the others, and the sections that they lead to, make no difference.
    /// </summary>
    public static List<Node> Minimize(List<Node> nodes, EventKindSet? observed)
    {
        List<long> signature = [];
        Event[] Visible(Event[] events) =>
            observed is null
                ? events
                : Array.FindAll(events, e =>
                    e.IsAction || e.CompletesOperation || e.Kind == EventKind.Call || observed.Value.Contains(e.Kind)
                );
        var classes = Classify(
            nodes,
            signature,
            node =>
            {
                if (observed is null || node.Section.IsStopped())
                    signature.AddRange((long)node.Section, node.Label, node.Operation, node.CanFault ? 1 : 0);
                Event.Spell(Visible(node.Coming), signature);
                foreach (var input in node.Inputs())
                    Event.Spell(Visible(node.Edges[input].Step), signature);
            },
            out var count
        );
        for (var before = 0; before != count; )
        {
            before = count;
            classes = Classify(
                nodes,
                signature,
                node =>
                {
                    signature.Add(classes[node.Id]);
                    foreach (var input in node.Inputs())
                        signature.Add(node.Edges[input].Target is { } target ? classes[target.Id] : -1);
                },
                out count
            );
        }

        List<Node> firsts = [];
        foreach (var node in nodes)
            if (classes[node.Id] == firsts.Count)
                firsts.Add(node);
        var kept = firsts.ConvertAll(node => node.Renumbered(classes[node.Id]));
        foreach (var node in nodes)
            node.Merged = kept[classes[node.Id]];
        foreach (var node in firsts)
        foreach (var (input, edge) in node.Edges)
            node.Merged!.Edges[input] = new(edge.Step, edge.Target?.Merged, edge.Error);
        return kept;
    }

    private static int[] Classify(List<Node> nodes, List<long> signature, Action<Node> sign, out int count)
    {
        var names = new Numbering();
        var classes = new int[nodes.Count];
        foreach (var node in nodes)
        {
            signature.Clear();
            sign(node);
            classes[node.Id] = names.Of(signature);
        }

        count = names.Count;
        return classes;
    }
}
