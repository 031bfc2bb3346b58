namespace Doorway.Checker;

/// <summary>Folded tables, up to symmetry. A choice's result is the position of an edge among those of its node.</summary>
internal sealed class ReducedSystem(Folded folded, SymmetryGroup? group = null) : TransitionSystem(folded.View.Tables)
{
    private readonly View view = folded.View;
    private readonly HashSet<(int Process, int Node, FoldedEdge Edge)> taken = [];
    private readonly Dictionary<(int Register, long Value), int> holding = [];

    public Folded Folded => folded;

    public SymmetryGroup? Group => group;

    public override int[] Movers => view.Movers.ToArray();

    public override Orbits? Orbits { get; } = group?.OrbitsOf(folded.Tables.Length);

    /// <summary>The reductions that it applies, as a report names them.</summary>
    public string[] Reductions =>
        [
            Reduction.Folding,
            .. Orbits?.Maps.Length > Orbits?.FirstFlip ? [Reduction.ValueSymmetry] : Array.Empty<string>(),
            .. group?.Classes.Length > 0 ? [Reduction.ProcessSymmetry] : Array.Empty<string>(),
        ];

    public override IEnumerable<long> Sizes =>
        [
            .. folded.Tables.Select(table => table?.Nodes.Count ?? 1),
            .. Tables.Registers.Select(
                (table, register) =>
                    view.Keeps(register) ? Math.Max(table.Count, table.Expected + (view.Declaration.Fault == Fault.Fail ? 1 : 0)) : 1
            ),
        ];

    public override List<Node> Nodes(int process) => folded.Tables[process]!.Nodes;

    // No fair loop passes a node from which the process must move and has only finite ways to go, as when it shuts down.
    public override bool[] MayLoop(int process)
    {
        var edges = folded.Tables[process]!.Edges;
        var ends = new bool[edges.Count];
        for (var changed = true; changed; )
        {
            changed = false;
            for (var node = ends.Length - 1; node >= 0; node--)
            {
                if (ends[node] || !Array.TrueForAll(edges[node], edge => ends[edge.Target]))
                    continue;
                ends[node] = true;
                changed = true;
            }
        }

        return
        [
            .. Nodes(process)
                .Select(
                    (node, k) =>
                        Liveness.Admits(node.Section, starves: false) && !(ends[k] && Liveness.MustMove(view.Declaration, node.Section))
                ),
        ];
    }

    public override int[] RegistersAt(int process, int node) =>
        [.. folded.Tables[process]!.Edges[node].Select(edge => StepOf(process, edge).Register).Distinct().DefaultIfEmpty(NoRegister)];

    public override IEnumerable<Transition> Transitions(int process, int node, int register, int registerState)
    {
        foreach (var (position, edge) in folded.Tables[process]!.Edges[node].Index())
        {
            var step = StepOf(process, edge);
            if (
                step.Register != register
                || register != NoRegister && !Tables.Registers[register].Results(registerState, step.Access).Contains(step.Access.Value)
            )
                continue;
            taken.Add((process, node, edge));
            var after = register == NoRegister ? registerState : Tables.Registers[register].After(registerState, step.Access);
            yield return new(
                new(process, position),
                step.Events,
                edge.Target,
                after,
                step.Sets.Length == 0 ? null : Array.ConvertAll(step.Sets, EffectOf)
            );
        }
    }

    public override Event[] Prologue(int[] beginning) =>
        [.. FreeValues(beginning, view.Keeps), .. Movers.SelectMany(p => Tables.Processes[p].Prologue)];

    public override Route RouteOf(int[] beginning, List<Choice> prefix, List<Choice>? loop = null, List<Choice>? afterwards = null) =>
        new Unfolding(this, beginning).Follow(prefix, loop);

    public VisibleStep StepOf(int process, FoldedEdge edge) => folded.Tables[process]!.Graph.Visible[edge.Shown];

    /// <summary>Marks in the protocol's own tables what the search has done, and all mirror images of that.</summary>
    public void MarkTaken()
    {
        var symmetries = group?.Members.OfType<Symmetry>().ToArray() ?? [];
        for (var left = new Stack<(int, int, FoldedEdge)>(taken); left.TryPop(out var move); )
            foreach (var image in symmetries.Select(symmetry => symmetry.Of(move, group!.Offsets)).Where(taken.Add))
                left.Push(image);
        foreach (var p in view.Movers)
            folded.Tables[p]!.MarkTaken((node, edge) => taken.Contains((p, node, edge)));
    }

    protected override int[][] Options() =>
        [
            .. view.Declaration.Registers.Select(register =>
                register.Initial is null && (view.Keeps(register.Id) || Movers.Any(p => view.Knows(p, register.Id)))
                    ? Enumerable.Range(0, (int)register.Rules.Size).ToArray()
                    : [(int)(register.Initial ?? 0)]
            ),
        ];

    protected override int[] BeginningWith(int[] picked) =>
        [
            .. folded.Tables.Select(table => table?.FirstNode(table.Graph.Known.Of(register => picked[register])) ?? 0),
            .. picked.Select((value, register) => view.Keeps(register) ? Holding(register, value) : 0),
        ];

    private int Holding(int register, long value) =>
        holding.TryGetValue((register, value), out var state)
            ? state
            : holding[(register, value)] = Tables.Registers[register].Holding(value);

    private RegisterEffect EffectOf((int Register, long? Value) set)
    {
        var state = set.Value is { } value ? Holding(set.Register, value) : Tables.Registers[set.Register].Garbled;
        return new(set.Register, _ => state);
    }
}
