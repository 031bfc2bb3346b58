namespace Doorway.Checker;

/// <summary>Finds what keeps a search from ending. In a finite search the tables are soon complete, however many states follow.</summary>
internal sealed class GrowthWatch(SearchTables tables)
{
    /// <summary>A table with fewer states explains nothing.</summary>
    private const int LeastStates = 16;
    private const int ManyStates = 256;
    private const int SmallCount = 8;
    private const int Quarters = 4;
    private const int SamplesPerQuarter = 12;

    /// <summary>By process, then by register, then for the monitors: the table's size, and the search's depth when it got that size.</summary>
    private readonly (int Size, int Depth)[] history = new (int, int)[tables.Processes.Length + tables.Registers.Length + 1];
    private int depth;

    /// <summary>The greatest depth at which any search has seen a table grow.</summary>
    private int deepestGrowth;
    private bool hasBegunAgain;

    /// <summary>Those of the current search.</summary>
    public MonitorTable? Monitors { get; set; }

    /// <summary>Set where a search is of a specification's own states, and leaves the tables empty.</summary>
    public CellGrowth? Cells { get; set; }

    /// <summary>Those of the current search, if it has any.</summary>
    public ChannelTable? Channels { get; set; }

    /// <summary>Whether the search is still short of the depth at which an earlier one made the tables grow.</summary>
    public bool IsCatchingUp => hasBegunAgain && depth <= deepestGrowth;

    public void Observe(int reached)
    {
        hasBegunAgain |= reached < depth;
        Cells?.Observe(reached);
        var processes = tables.Processes.Length;
        for (var k = 0; k < history.Length; k++)
        {
            var size =
                k < processes ? (tables.Processes[k].IsClosed ? 0 : tables.Processes[k].Nodes.Count)
                : k < history.Length - 1 ? tables.Registers[k - processes].Count
                : Monitors?.Count ?? 0;
            if (size != history[k].Size)
                deepestGrowth = Math.Max(deepestGrowth, reached);
            if (size != history[k].Size || reached < depth)
                history[k] = (size, size == history[k].Size ? 0 : reached);
        }

        depth = reached;
    }

    /// <summary>What grows and what to do about it, or null if nothing is seen to.</summary>
    public string? Describe()
    {
        var declaration = tables.Declaration;
        var processes = tables.Processes.Length;
        var variables = Enumerable
            .Range(0, processes)
            .Where(p => Grows(p) || IsOpenEnded(p))
            .OrderByDescending(p => history[p].Size)
            .Take(2)
            .SelectMany(Variables);
        var registers = declaration
            .Registers.Where(register => (register.Family.IsSeries || !register.Rules.IsEnumerable) && Grows(processes + register.Id))
            .DistinctBy(register => register.Family)
            .Select(Register)
            .OfType<string>();
        var cells = (Cells?.Growing(Plausible, IsRecent) ?? []).Select(name => $"the variable '{name}'");
        var culprits = registers.Take(2).Concat(variables.Concat(cells).Distinct().Take(2)).ToList();
        if (culprits.Count > 0)
            return $"{string.Join(" and ", culprits)} {(culprits.Count > 1 ? "keep" : "keeps")} growing; "
                + (
                    declaration.Formal is null
                        ? "take a bound from setup.SearchBound, and await CutOff() at it"
                        : "add a CONSTRAINT to the configuration"
                );
        if (Channels is { Longest: var longest } && longest > 2 * Plausible)
            return $"messages pile up, as many as {longest} from one process to another; send no more than a setup.SearchBound allows";
        return Grows(history.Length - 1) && declaration.JudgesBuiltIn(Property.Linearizability)
            ? $"the state of the specification{At(declaration.Definition.DeclaredAt)} keeps growing; "
                + "make the workload finite with setup.Workload"
            : null;
    }

    private static string At(Site site) => site.File is null ? "" : $" ({site})";

    /// <summary>Up to this value, a variable or a register may only be counting processes, or towards one of the parameters.</summary>
    private long Plausible =>
        tables
            .Declaration.Parameters.Select(each => tables.Declaration.ValueOf(each) ?? 0)
            .Append(tables.Processes.Length)
            .Append(SmallCount)
            .Max() + 1L;

    private bool Grows(int table) => history[table].Size >= LeastStates && IsRecent(history[table].Depth);

    // The random walks that probe for loops can carry a table far beyond the search, which then sees it stand still.
    private bool IsOpenEnded(int process) =>
        history[process].Size >= ManyStates && tables.Processes[process].Nodes[^1] is { Results: > 0, Edges.Count: 0 };

    private bool IsRecent(int reached) => reached * 4L >= depth * 3L && reached <= depth;

    // Those that are larger in each quarter of the table than in the one before.
    private IEnumerable<string> Variables(int process)
    {
        var table = tables.Processes[process];
        var nodes = table.Nodes.FindAll(node => node.Results > 0);
        Dictionary<LocalVariable, double[]> largest = [];
        for (var k = 0; k < Quarters * SamplesPerQuarter && nodes.Count > 0; k++)
        {
            foreach (
                var (variable, size) in table.ReplayTo(nodes[(int)((long)k * nodes.Count / (Quarters * SamplesPerQuarter))]).VariableSizes()
            )
            {
                largest.TryAdd(variable, new double[Quarters]);
                largest[variable][k / SamplesPerQuarter] = Math.Max(largest[variable][k / SamplesPerQuarter], size);
            }
        }

        return from each in largest
            where
                each.Value[1] > each.Value[0]
                && each.Value[2] >= each.Value[1]
                && each.Value[3] > each.Value[1]
                && each.Value[3] > Plausible
            orderby each.Value[^1] descending
            select $"the variable '{each.Key.Name}'{At(each.Key.Site)}";
    }

    private string? Register(DeclaredRegister register)
    {
        var writes =
            from edge in new TakenEdges(tables).All
            from e in edge.Edge.Step
            where e.OnRegister && e.Kind != EventKind.Read && e.Id == register.Id
            orderby e.Round descending, e.Written descending
            select e;
        return
            writes.DistinctBy(e => (e.Round, e.Written)).Take(LeastStates).ToList() is { Count: >= LeastStates / 2 } highest
            && Math.Max(highest[0].Round, highest[0].Written) > Plausible
            ? $"the register {register.Family.Name}{At(highest[0].Site)}"
            : null;
    }
}
