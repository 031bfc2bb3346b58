namespace Doorway.Checker;

/// <summary>
/// Merges local states that no sequence of results can tell apart, by partition refinement. That removes dead variables, and with
/// them every difference between a Debug and a Release build.
/// </summary>
internal static class Minimizer
{
    /// <summary>
    /// Returns the first node of each class, numbered from 0, with edges that lead only among them. If only some kinds of
    /// note are <paramref name="observed"/>, the others, and the sections that they lead to, make no difference.
    /// </summary>
    public static List<Node> Minimize(List<Node> nodes, int? observed)
    {
        List<long> signature = [];
        Event[] Visible(Event[] events) =>
            observed is null
                ? events
                : Array.FindAll(events, e => e.IsAction || e.CompletesOperation || (observed >> (int)e.Kind & 1) != 0);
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

        List<Node> kept = [];
        foreach (var node in nodes)
            if (classes[node.Id] == kept.Count)
                kept.Add(node);
        foreach (var node in kept)
        foreach (var edge in node.Edges.Values)
            if (edge.Target is not null)
                edge.Target = kept[classes[edge.Target.Id]];
        for (var k = 0; k < kept.Count; k++)
            kept[k].Id = k;
        return kept;
    }

    private static int[] Classify(List<Node> nodes, List<long> signature, Action<Node> sign, out int count)
    {
        var (names, classes) = (new Numbering(), new int[nodes.Count]);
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
