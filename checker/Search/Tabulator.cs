namespace Doorway.Checker;

/// <summary>Turns a system's transitions, and its monitors' reactions, into changes of packed states.</summary>
internal sealed unsafe class Tabulator(TransitionSystem system, MonitorTable monitors, StateLayout layout, bool keepsStutter)
    : ISearchSource,
        IMoveSource
{
    private readonly int processes = system.Tables.Processes.Length;

    public TransitionSystem System => system;

    public SearchTables Tables => system.Tables;

    public StateLayout Layout => layout;

    public StateSpace Space => field ??= new(layout, processes, system.Movers, system.Orbits, this);

    public ISuccessorFunction Successors => field ??= system is SurroundingsSystem around ? new SurroundingsSpace(this, around) : Space;

    public Lock Gate => system.Tables.Gate;

    public MonitorTable Monitors => monitors;

    public bool SawCutOff { get; private set; }

    public bool SawCoin { get; private set; }

    /// <summary>A step that changes nothing else then ends a pause, or shows that its process cannot move.</summary>
    private bool CountsPauses => system.Tables.Declaration.Surroundings is { MaxPause: not null };

    /// <summary>Runs a search, and again with a wider layout for as long as a table outgrows its field.</summary>
    /// <param name="system">What is searched.</param>
    /// <param name="monitors">Who watches.</param>
    /// <param name="keepsStutter">A move that changes nothing matters to fairness, and to nothing else.</param>
    /// <param name="search">The search itself.</param>
    public static T Feed<T>(TransitionSystem system, List<PropertyMonitor> monitors, bool keepsStutter, Func<Tabulator, T> search)
    {
        var table = new MonitorTable(monitors);
        system.Tables.Progress.Growth?.Monitors = table;
        return StateLayout.Fit(system.Sizes, !table.IsEmpty, layout => search(new(system, table, layout, keepsStutter)));
    }

    public IEnumerable<int[]> Beginnings() => system.Beginnings();

    public Route RouteOf(int[] beginning, List<Choice> prefix, List<Choice>? loop = null) => system.RouteOf(beginning, prefix, loop);

    /// <summary>Shows the monitors a beginning's prologue, and packs the state that stands for it and its mirror images.</summary>
    public List<Finding>? Pack(int[] parts, ulong* state)
    {
        layout.Pack(parts, state);
        var reaction = monitors.IsEmpty
            ? null
            : monitors.React(MonitorTable.Blank, monitors.Observe(system.Prologue(parts), evenIfNothing: true)!);
        if (reaction is not null)
            state[layout.Monitors.Word] ^= layout.Monitors.Change(0, reaction.Next);
        Space.Reduce(state);
        return reaction?.Findings;
    }

    public int[] RegistersAt(int process, int node)
    {
        SawCutOff |= process < processes && system.NodeAt(process, node).Section == Section.CutOff;
        return system.RegistersAt(process, node);
    }

    public Move[] Moves(int process, int node, int register, int registerState)
    {
        system.Tables.Budget.Check();
        List<Move> moves = [];
        HashSet<Move> distinct = [];
        foreach (var transition in system.Transitions(process, node, register, registerState))
        {
            if (transition.IsToStage)
            {
                moves.Add(Move.ToStage(transition.Target));
                continue;
            }

            var move = MoveOf(process, node, transition, register, registerState);
            var isCoin = (move.Traits & MoveTraits.Coin) != 0;

            SawCoin |= isCoin;
            if (Keeps(move) && (distinct.Add(move with { Choice = default }) || isCoin))
                moves.Add(move);
        }

        return [.. moves];
    }

    /// <summary>Whether a move matters to this search.</summary>
    public bool Keeps(in Move move) =>
        keepsStutter || CountsPauses || move is not { NodeChange: 0, RegisterChange: 0, Observed: null, Effects: null };

    public Move MoveOf(int process, int node, in Transition transition, int register = TransitionSystem.NoRegister, int registerState = 0)
    {
        var nodeField = layout.Fields[process];
        var registerField = register == TransitionSystem.NoRegister ? default : layout.Fields[processes + register];
        return new(
            nodeField.Word,
            nodeField.Change(system.InState(process, node), transition.Target),
            registerField.Word,
            registerField.Change(registerState, transition.RegisterAfter),
            monitors.Observe(transition.Step),
            transition.Effects,
            Transition.TraitsOf(transition.Step, system.Tables.Declaration),
            transition.Choice
        );
    }

    Reaction IMoveSource.React(int state, ObservedStep observed)
    {
        system.Tables.Budget.Check();
        return monitors.React(state, observed);
    }

    int? IMoveSource.After(RegisterEffect effect, int registerState) => effect.After(registerState);

    int? IMoveSource.Swapped(int state, int swap) => monitors.Swapped(state, ProcessSwap.Numbered(swap, processes));
}
