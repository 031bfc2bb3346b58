namespace Doorway.Checker;

/// <summary>Every step of the protocol, as its tables have it. It marks the edges that it hands out as taken by itself.</summary>
/// <param name="tables">The protocol.</param>
/// <param name="movers">If given, the others stay where they begin.</param>
internal class WholeSystem(SearchTables tables, int[]? movers = null) : TransitionSystem(tables)
{
    /// <summary>A guess for a table that is filled in during the search.</summary>
    private const int OpenTableSize = 1 << 16;

    public override int[] Movers => movers ?? base.Movers;

    public override IEnumerable<long> Sizes =>
        [
            .. Tables.Processes.Select(table => table.IsClosed ? table.Nodes.Count : OpenTableSize),
            .. Tables.Registers.Select(table => table.Expected),
        ];

    /// <summary>With the steps of the medium, if that has any.</summary>
    public static WholeSystem Of(SearchTables tables) =>
        tables.Declaration.Surroundings is { } around ? new SurroundingsSystem(tables, around)
        : tables.Parts.Length > 0 ? new MediumSystem(tables)
        : new WholeSystem(tables);

    public override List<Node> Nodes(int process) => Tables.Processes[process].Nodes;

    public override Node NodeAt(int process, int node) => Tables.Processes[process].Blocks.At(node)?.Node ?? Nodes(process)[node];

    public override int[] RegistersAt(int process, int node) =>
        Tables.Processes[process].Blocks.At(node) is { } stage
            ? [stage.Register ?? NoRegister]
            : [Nodes(process)[node] is { Results: > 0, Next: { OnRegister: true, Id: var register } } ? register : NoRegister];

    public override IEnumerable<Transition> Transitions(int process, int node, int register, int registerState)
    {
        var blocks = Tables.Processes[process].Blocks;
        var stage = blocks.At(node);

        // Not NodeAt: a system with a medium numbers its stages otherwise, and has already translated this one.
        var from = stage?.Node ?? Nodes(process)[node];
        var results =
            stage is not null ? stage.Outcomes
            : register == NoRegister ? from.Inputs().Where(input => input >= 0)
            : Tables.Registers[register].Results(registerState, from.Next);
        var steps = (from.CanFault && !StageId.IsStage(node) ? results.Append(Node.FaultBegins) : results).Select(result =>
            Access(Follow(process, from, result), registerState)
        );
        return stage?.Register is null
            ? steps
            : steps.Append(Transition.ToStage(process, blocks.After(node, Tables.Registers[register].Value(registerState))));
    }

    // The initial states of a specification are not all combinations of its registers' values.
    public override IEnumerable<int[]> Beginnings() =>
        Tables.Declaration.Formal?.AllStarts(Tables.Declaration).Select(BeginningAt) ?? base.Beginnings();

    public override Event[] Prologue(int[] beginning)
    {
        if (Tables.Declaration.Fault == Fault.Transient)
            return [.. Tables.Processes.SelectMany((table, p) => Start.Introduce(p, table.Nodes[beginning[p]].Section))];
        return [.. FreeValues(beginning, _ => true), .. Tables.Processes.SelectMany(table => table.Prologue)];
    }

    public override Route RouteOf(int[] beginning, List<Choice> prefix, List<Choice>? loop = null, List<Choice>? afterwards = null) =>
        new(
            StartOf(beginning),
            [.. prefix, .. loop ?? [], .. afterwards ?? []],
            loop is null ? null : new(prefix.Count + 1, prefix.Count + loop.Count)
        );

    protected override int[][] Options() => [.. Tables.Processes.Select(FirstNodes), .. Tables.Declaration.Registers.Select(FirstStates)];

    protected override int[] BeginningWith(int[] picked) => picked;

    /// <summary>The edge for a result, which then counts as taken.</summary>
    public Edge Take(int process, Node from, long result)
    {
        var edge = Tables.Processes[process].Follow(from, result);
        if (edge.Step.Length == 0)
            throw edge.Error!;
        edge.TakenBy = this;
        return edge;
    }

    /// <summary>The step of the process's code, without what its access does to a register.</summary>
    public Transition Follow(int process, Node from, long result)
    {
        var edge = Take(process, from, result);
        Event[] step = [.. edge.Step];
        ref var action = ref step[Event.ActionOf(step)];
        if (action.OnRegister)
            action.Value = result;
        return new(
            result == Node.FaultBegins ? new(process, 0, IsFault: true) : new(process, from.IsBlock ? action.Value : result),
            step,
            (edge.Target ?? from).Id,
            0,
            Effects(step)
        );
    }

    private Transition Access(Transition transition, int registerState) =>
        transition with
        {
            RegisterAfter = transition.Step[Event.ActionOf(transition.Step)] is { OnRegister: true } action
                ? Tables.Registers[action.Id].After(registerState, action)
                : registerState,
        };

    /// <summary>What a step does to other fields than its process's and that of the register which it accesses.</summary>
    protected virtual RegisterEffect[]? Effects(Event[] step)
    {
        if (!Array.Exists(step, e => e.Kind is EventKind.Release or EventKind.Atomic))
            return null;
        RegisterEffect[] effects =
        [
            .. from e in step
            from register in e.Kind == EventKind.Release ? e.Released
            : e.Kind == EventKind.Write && e.Has(EventTraits.InBlock) ? [e.Id]
            : []
            select new RegisterEffect(register, state => Tables.Registers[register].After(state, e)),
        ];
        return effects.Length > 0 ? effects : null;
    }

    private int[] BeginningAt(Start start) =>
        [
            .. Tables.Processes.Select(table => table.First.Id),
            .. Tables.Registers.Select((table, register) => table.Holding(start.Registers[register])),
            .. Tables.Parts.Select(_ => PartTable.First),
        ];

    private Start StartOf(int[] beginning) =>
        new(
            [.. Tables.Registers.Select((table, register) => table.Value(beginning[Tables.Processes.Length + register]))],
            Tables.Declaration.Fault == Fault.Transient
                ? [.. Tables.Processes.Select((table, p) => table.Nodes[beginning[p]].Lineage().Skip(1).Select(node => node.Via).ToArray())]
                : null
        );

    private int[] FirstNodes(ProcessTable table) =>
        Tables.Declaration.Fault == Fault.Transient
            ? [.. table.Nodes.Where(node => node.Results > 0 && Start.CanStartAt(node.Section, node.Next.Kind)).Select(node => node.Id)]
            : [table.First.Id];

    private int[] FirstStates(DeclaredRegister register) =>
        Start.IsFree(Tables.Declaration, register)
            ? [.. Enumerable.Range(0, (int)register.Rules.Size).Select(value => Tables.Registers[register.Id].Holding(value))]
            : [Released(register, Tables.Registers[register.Id].Holding(register.Initial!.Value))];

    private int Released(DeclaredRegister register, int state)
    {
        foreach (var table in Tables.Processes)
        foreach (var note in table.Prologue)
            if (note.Kind == EventKind.Release && note.Id == register.Family.First)
                state = Tables.Registers[register.Id].After(state, note);
        return state;
    }
}
