namespace Doorway.Checker;

/// <summary>
/// What closed tables say without a search: who reads and writes each register, which values it might hold, and which edges those
/// values lead along. It may have too much, and never too little.
/// </summary>
internal sealed class RegisterUse
{
    private readonly Declaration declaration;
    private readonly HashSet<long>[] known;

    public RegisterUse(SearchTables tables)
    {
        declaration = tables.Declaration;
        var count = declaration.Registers.Length;
        Readers = new ProcessSet[count];
        Writers = new ProcessSet[count];
        known = [.. declaration.Registers.Select(_ => new HashSet<long>())];
        Values = [.. declaration.Registers.Select(_ => new List<long>())];
        foreach (var register in declaration.Registers)
            Add(register.Id, register.Initial);

        // A new value opens new edges, so all processes are walked again until no edge is new.
        for (var before = -1; before < Edges.Count; )
        {
            before = Edges.Count;
            Array.ForEach(tables.Processes, Walk);
        }
    }

    public ProcessSet[] Readers { get; }

    public ProcessSet[] Writers { get; }

    public List<long>[] Values { get; }

    public HashSet<Edge> Edges { get; } = [];

    /// <summary>False if some edge is an error in comparing states, which has no step to study.</summary>
    public bool IsComplete { get; private set; } = true;

    public bool Has(EventKind kind) => Edges.Any(edge => Array.Exists(edge.Step, e => e.Kind == kind));

    /// <summary>The inputs that an execution might give a process at this node.</summary>
    public IEnumerable<long> Inputs(Node node) =>
        node is not { Results: > 0, Next: { Kind: EventKind.Read or EventKind.Update, Id: var register } } ? node.Inputs()
        : node.CanFault ? Values[register].Prepend(Node.FaultBegins)
        : Values[register];

    private void Walk(ProcessTable table)
    {
        var isSeen = new bool[table.Nodes.Count];
        isSeen[table.First.Id] = true;
        for (var left = new Stack<Node>([table.First]); left.TryPop(out var node); )
        {
            foreach (var input in Inputs(node).ToArray())
            {
                var edge = node.Edges[input];
                if (Edges.Add(edge))
                    Study(edge);
                if (edge.Target is not { } target || isSeen[target.Id])
                    continue;
                isSeen[target.Id] = true;
                left.Push(target);
            }
        }
    }

    private void Study(Edge edge)
    {
        IsComplete &= edge.Step.Length > 0;
        if (edge.Step.Length == 0 || edge.Action is not { OnRegister: true } access)
            return;
        if (access.Kind is EventKind.Read or EventKind.Update)
            Readers[access.Id].Add(access.Process);
        if (access.Kind == EventKind.Read)
            return;
        Writers[access.Id].Add(access.Process);
        Add(access.Id, declaration.Registers[access.Id].Rules.Kind == RegisterKind.Safe ? null : access.Written);
    }

    // Notes that a register may hold a value or, if none is given, any value.
    private void Add(int register, long? value)
    {
        var size = declaration.Registers[register].Rules.Size;
        for (var each = value ?? 0; each <= (value ?? size - 1) && known[register].Count < size; each++)
            if (known[register].Add(each))
                Values[register].Add(each);
    }
}
