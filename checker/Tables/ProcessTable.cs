namespace Doorway.Checker;

/// <summary>A process's automaton, (local state, result) to (step, local state), filled in by replaying its code.</summary>
internal sealed class ProcessTable
{
    /// <summary>What one edge costs besides its replay, in replayed steps.</summary>
    private const int EdgeCost = 200;

    private readonly Instance instance;
    private readonly Purity purity;
    private readonly Budget budget;
    private readonly int id;
    private readonly Fingerprint fingerprint = new();
    private readonly Dictionary<long[], Node> known = new(ByContent.Comparer);
    private long work;

    public ProcessTable(Instance instance, int id, Purity purity, Budget budget)
    {
        (this.instance, this.id, this.purity, this.budget) = (instance, id, purity, budget);
        var process = new Process(instance, id);
        (Prologue, First) = (process.Prologue, Intern(process, null, 0));
    }

    public Event[] Prologue { get; }

    public Node First { get; }

    public List<Node> Nodes { get; private set; } = [];

    public bool IsMinimized { get; private set; }

    /// <summary>
    /// Tries every result in every state and, if that ends within <paramref name="mostWork"/>, merges the states that behave alike.
    /// </summary>
    public bool Close(long mostWork, int? observed)
    {
        for (var k = 0; k < Nodes.Count; k++)
        {
            foreach (var input in Nodes[k].Inputs())
            {
                if (work > mostWork)
                    return false;
                Follow(Nodes[k], input);
            }
        }

        (Nodes, IsMinimized) = (Minimizer.Minimize(Nodes, observed), true);
        return true;
    }

    public Edge Follow(Node node, long result)
    {
        // Only a read, an update and a choice tell the process anything.
        if (result != Node.FaultBegins && node.Results == 1)
            result = 0;
        if (node.Edges.TryGetValue(result, out var edge))
            return edge;
        budget.Check();
        var process = ReplayTo(node);
        try
        {
            var step = Take(process, result).ToArray();
            edge = new(step, Intern(process, node, result));
        }
        catch (BadInputException error)
        {
            edge = new([], null, error);
        }

        purity.RequireStaticsUnchanged();
        return node.Edges[result] = edge;
    }

    private static Span<Event> Take(Process process, long result) =>
        result == Node.FaultBegins ? process.TakeFault() : process.Take(result);

    private Process ReplayTo(Node goal)
    {
        var (process, lineage) = (new Process(instance, id), goal.Lineage());
        work += EdgeCost + lineage.Count;
        foreach (var node in lineage)
        {
            if (node.Parent is not null)
                Take(process, node.Via);
            if (process.IsStopped || !Event.AreAlike(process.Coming, node.Coming))
                throw Rehearsal.NotRepeatable(node.Next.Site, id);
        }

        if (goal.Unconfirmed is { } expected && !ByContent.Comparer.Equals(expected, fingerprint.Of(process)))
            throw Rehearsal.NotRepeatable(goal.Next.Site, id);
        goal.Unconfirmed = null;
        return process;
    }

    private Node Intern(Process process, Node? parent, long via)
    {
        var state = fingerprint.Of(process);
        if (known.TryGetValue(state, out var node))
            return node;
        Nodes.Add(known[state] = node = new(process, Nodes.Count, parent, via, state));
        return node;
    }
}
