using System.Numerics;

namespace Doorway.Checker;

/// <summary>A place in the code. It leaves out the register, so that a loop which walks along an array comes back to the same one.</summary>
internal readonly record struct Line(Site Site, EventKind Kind)
{
    public static Line Of(Node node) => node.Results > 0 ? new(node.Next.Site, node.Next.Kind) : default;
}

/// <summary>
/// The loops of one process, as far as searches have taken them: the lines that it can come back to within one operation, which a fault ends too.
/// A failed wait is no turn of a loop, nor is any other step that changes nothing at all.
/// </summary>
internal sealed class CodeLoops
{
    private readonly Node first;
    private readonly ILookup<Node, Edge> edges;

    /// <summary>For each line of a loop that no local state can go round for ever, how often the line can be passed in one stay there.</summary>
    private readonly Dictionary<(Line Line, bool BeforeCutOff), int[]> passes = [];

    /// <summary>The nodes that are a cut-off, or can lead to one before their operation completes.</summary>
    private readonly HashSet<Node> nearCutOff;

    public CodeLoops(ProcessTable table)
    {
        first = table.First;
        edges = (
            from node in table.Nodes
            from edge in node.Edges.Values
            where
                edge is { TakenBy: not null, Target: not null }
                && (edge.Target != node || Array.Exists(edge.Step, e => e.HasEffect || e.CompletesOperation))
            select (node, edge)
        ).ToLookup(each => each.node, each => each.edge);
        var sources = (from node in edges from edge in node where !EndsOperation(edge) select (From: node.Key, To: edge.Target!)).ToLookup(
            move => move.To,
            move => move.From
        );
        var cutOffs = table.Nodes.FindAll(node => node.Section == Section.CutOff);
        nearCutOff = [.. cutOffs, .. Reachable(cutOffs, sources)];
        var successors = (
            from node in edges
            from edge in node
            where Continues(edge)
            select (From: Line.Of(node.Key), To: Line.Of(edge.Target!))
        )
            .Distinct()
            .ToLookup(move => move.From, move => move.To);
        List<Line> lines = [.. successors.Select(line => line.Key).Union(successors.SelectMany(targets => targets))];
        var numbers = lines.Index().ToDictionary(each => each.Item, each => each.Index);
        var graph = new SuccessorLists([.. lines.Select(line => successors[line].Select(next => numbers[next]).ToArray())]);
        var components = new Components<SuccessorLists, int>(graph, [.. lines.Select(_ => true)], test: (_, _) => true);
        foreach (var (number, line) in lines.Index())
        {
            var component = components.Of(number);
            if (!components.Accepted.Contains(component) || Lines.Contains(line))
                continue;

            // A loop's lines are listed in the order in which they are reached from its first.
            var loop = Reachable([line], successors).Where(other => components.Of(numbers[other]) == component).ToHashSet();
            Lines.AddRange(loop);
            CountPasses(loop);
        }
    }

    /// <summary>Every line that is in some loop.</summary>
    public List<Line> Lines { get; } = [];

    /// <summary>
    /// The numbers of times that the process can pass a line of a loop in one operation, whatever the others do; or only in those
    /// that it is cut off in. Null if its own state sets no limit to that.
    /// </summary>
    public int[]? PassesOf(Line line, bool beforeCutOff = false) => passes.GetValueOrDefault((line, beforeCutOff));

    /// <summary>Whether the line is in a loop that is not a scan of one length, and so may be a retry.</summary>
    public bool MayRetry(Line line) => Lines.Contains(line) && (PassesOf(line) is not [_] || PassesOf(line, beforeCutOff: true) is not []);

    private static bool EndsOperation(Edge edge) =>
        Array.Exists(edge.Step, e => e.CompletesOperation || e.Withdraws && e.Kind != EventKind.Leave);

    private static bool Continues(Edge edge) => edge.Target!.IsAlive && !EndsOperation(edge) && !edge.Action.Has(EventTraits.Blocked);

    /// <summary>All that can be reached in one move or more.</summary>
    private static HashSet<T> Reachable<T>(IEnumerable<T> from, ILookup<T, T> successors)
    {
        HashSet<T> reached = [];
        for (var left = new Stack<T>(from); left.TryPop(out var here); )
            foreach (var next in successors[here])
                if (reached.Add(next))
                    left.Push(next);
        return reached;
    }

    private static int[] Members(BigInteger set) => [.. Enumerable.Range(0, (int)set.GetBitLength()).Where(k => !(set >> k).IsEven)];

    private void CountPasses(HashSet<Line> loop)
    {
        bool IsInLoop(Node node) => node.IsAlive && loop.Contains(Line.Of(node));
        bool Stays(Edge edge) => Continues(edge) && IsInLoop(edge.Target!);
        var nodes = edges.Select(node => node.Key).Where(IsInLoop).ToList();
        if (InOrder(nodes, Stays) is not { } order)
            return;
        var entries = from node in edges from edge in node where !IsInLoop(node.Key) || !Continues(edge) select edge.Target!;
        var starts = entries.Append(first).Where(IsInLoop).ToHashSet();
        foreach (var line in loop)
        {
            // Bit k of a set of counts stands for k passes.
            var counts = starts.ToDictionary(node => node, _ => BigInteger.One);
            var (totals, totalsBeforeCutOff) = (BigInteger.Zero, BigInteger.Zero);
            foreach (var node in order)
            {
                var after = counts.GetValueOrDefault(node, BigInteger.One) << (Line.Of(node) == line ? 1 : 0);
                foreach (var edge in edges[node].Where(Stays))
                    counts[edge.Target!] = counts.GetValueOrDefault(edge.Target!) | after;
                if (!edges[node].Any() || !edges[node].All(Stays))
                    totals |= after;
                if (edges[node].Any(edge => !Stays(edge) && !EndsOperation(edge) && nearCutOff.Contains(edge.Target!)))
                    totalsBeforeCutOff |= after;
            }

            passes[(line, false)] = Members(totals);
            passes[(line, true)] = Members(totalsBeforeCutOff);
        }
    }

    /// <summary>The nodes and their targets, each before all that it leads to by edges that <paramref name="count"/>. Null if there is a cycle.</summary>
    private List<Node>? InOrder(List<Node> nodes, Func<Edge, bool> count)
    {
        var waysIn = nodes.SelectMany(node => edges[node]).Where(count).CountBy(edge => edge.Target!).ToDictionary();
        var order = nodes.FindAll(node => !waysIn.ContainsKey(node));
        for (var k = 0; k < order.Count; k++)
        {
            foreach (var target in edges[order[k]].Where(count).Select(edge => edge.Target!))
            {
                waysIn[target]--;
                if (waysIn[target] == 0)
                    order.Add(target);
            }
        }

        return waysIn.Values.All(left => left == 0) ? order : null;
    }
}
