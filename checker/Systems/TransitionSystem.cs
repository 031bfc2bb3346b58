namespace Doorway.Checker;

/// <summary>
/// A protocol's tables as a search runs on them. The parts of a state are a node for each process, then a state for each register, and then one for each
/// part of the medium. All but the beginnings are asked for under <see cref="SearchTables.Gate"/>.
/// </summary>
internal abstract class TransitionSystem(SearchTables tables)
{
    /// <summary>In place of a register, for steps that access none.</summary>
    public const int NoRegister = -1;

    public SearchTables Tables => tables;

    /// <summary>The parts that take steps. Where a method here speaks of a process, it is given one of these.</summary>
    public virtual int[] Movers => [.. Enumerable.Range(0, tables.Processes.Length)];

    /// <summary>If set, a search keeps one state of all that are alike.</summary>
    public virtual Orbits? Orbits => null;

    /// <summary>By part, a guess at how many values it takes.</summary>
    public abstract IEnumerable<long> Sizes { get; }

    /// <summary>By number, a node of the process's table that is in the same kind of section.</summary>
    public abstract List<Node> Nodes(int process);

    /// <summary>The node with this number, or the one whose block has a stage with it.</summary>
    public virtual Node NodeAt(int process, int node) => Nodes(process)[node];

    /// <summary>The number that a state has for the process there.</summary>
    public int InState(int process, int node) => StageId.IsStage(node) ? NodeAt(process, node).Id : node;

    /// <summary>By node, false if no fair loop can pass it. A graph then needs no arcs there.</summary>
    public virtual bool[] MayLoop(int process) => [.. Nodes(process).Select(_ => true)];

    /// <summary>The registers that the steps from a node access.</summary>
    public abstract int[] RegistersAt(int process, int node);

    public abstract IEnumerable<Transition> Transitions(int process, int node, int register, int registerState);

    /// <summary>What monitors must see before the first step.</summary>
    public abstract Event[] Prologue(int[] beginning);

    /// <summary>The execution behind a search's choices: a prefix, perhaps a loop, and what comes afterwards.</summary>
    public abstract Route RouteOf(int[] beginning, List<Choice> prefix, List<Choice>? loop = null, List<Choice>? afterwards = null);

    /// <summary>The parts of every state in which an execution can begin.</summary>
    public virtual IEnumerable<int[]> Beginnings()
    {
        var options = Options();
        if (Array.Exists(options, option => option.Length == 0))
            yield break;

        // Counts through the combinations as an odometer does.
        var picks = new int[options.Length];
        for (var turning = 0; turning < options.Length; )
        {
            yield return BeginningWith([.. options.Select((option, k) => option[picks[k]])]);
            for (turning = 0; turning < options.Length; turning++)
            {
                picks[turning] = (picks[turning] + 1) % options[turning].Length;
                if (picks[turning] > 0)
                    break;
            }
        }
    }

    public IEnumerable<int[]> RandomBeginnings(Rng rng)
    {
        for (var options = Options(); Array.TrueForAll(options, option => option.Length > 0); )
            yield return BeginningWith(Array.ConvertAll(options, option => option[rng.Below(option.Length)]));
    }

    /// <summary>A write for each of some registers that may start with any value, which tells monitors that value.</summary>
    protected IEnumerable<Event> FreeValues(int[] beginning, Func<int, bool> among) =>
        from register in tables.Declaration.Registers
        where Start.IsFree(tables.Declaration, register) && among(register.Id)
        select Event.OfAccess(
            EventKind.Write,
            process: 0,
            register.Id,
            tables.Registers[register.Id].Value(beginning[tables.Processes.Length + register.Id])
        );

    /// <summary>For each thing that is open about a beginning, what it can be.</summary>
    protected abstract int[][] Options();

    protected abstract int[] BeginningWith(int[] picked);
}
