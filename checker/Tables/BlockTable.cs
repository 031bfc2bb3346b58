namespace Doorway.Checker;

/// <summary>What a block was given: its choices, and the values of the registers that it may look at.</summary>
internal sealed record BlockInput(long Choice, Dictionary<int, long> Values)
{
    public long? Read(int register) => Values.TryGetValue(register, out var value) ? value : null;
}

/// <summary>
/// A block at a node, once some registers are known. Either it needs the <paramref name="Register"/> next, or it has its
/// <paramref name="Outcomes"/>.
/// </summary>
internal sealed record BlockStage(Node Node, Dictionary<int, long> Values, int? Register, long[] Outcomes);

/// <summary>
/// The atomic blocks of one process, as trees that look at one register at a time. A search can then remember a block as it does any
/// access. A stage is known by its <see cref="StageId"/>, and no state holds one.
/// </summary>
internal sealed class BlockTable(ProcessTable table)
{
    private readonly List<BlockStage> stages = [];
    private readonly Dictionary<Node, (Automaton Process, BlockStage First)> roots = [];
    private readonly Dictionary<(int From, long Value), int> children = [];

    /// <summary>Null for a node whose action is no block.</summary>
    public BlockStage? At(int number)
    {
        if (StageId.IsStage(number))
            return stages[StageId.IndexOf(number)];
        if (table.Nodes[number] is not { IsBlock: true } node)
            return null;
        if (!roots.TryGetValue(node, out var root))
        {
            var process = table.ReplayTo(node);
            roots[node] = root = (process, StageOf(node, process, []));
        }

        return root.First;
    }

    /// <summary>The stage that follows when the register that one needs holds this value.</summary>
    public int After(int number, long value)
    {
        if (children.TryGetValue((number, value), out var known))
            return known;
        var (node, values, register, _) = At(number)!;
        stages.Add(StageOf(node, roots[node].Process, new(values) { [register!.Value] = value }));
        return children[(number, value)] = StageId.Of(stages.Count - 1);
    }

    private static BlockStage StageOf(Node node, Automaton process, Dictionary<int, long> values)
    {
        var given = new BlockInput(0, values);
        var runs = process.Outcomes(given.Read);
        if (runs is [{ Lacks: { } register }])
            return new(node, values, register, []);
        var first = node.BlockInputs.Count;
        node.BlockInputs.AddRange(runs.Select(run => given with { Choice = run.Choice }));
        return new(node, values, null, [.. runs.Select((_, k) => (long)first + k)]);
    }
}
