using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>All reachable states of a system, and the edges from those that it says may lie on a loop.</summary>
internal sealed unsafe class StateGraph : IDisposable
{
    /// <summary>What the searches for components need for each state.</summary>
    private const int BytesPerState = 16;

    private readonly SlabAllocator memory;
    private readonly BitField[] fields;

    /// <summary>By process and node, whether fairness demands a step.</summary>
    private readonly bool[][] mustMove;

    private readonly bool[][] mayLoop;

    /// <summary>By shard, the arcs of all its states.</summary>
    private readonly Arc*[] arcs = new Arc*[Shard.PerSearch];

    /// <summary>By shard and position, where among those a state's arcs begin. They end where those of the next begin.</summary>
    private readonly int* firstArcs;

    /// <summary>The <paramref name="beginnings"/> are the system's, unless given. The state of an <paramref name="observer"/> is part of each.</summary>
    /// <exception cref="ErrorFoundException">The protocol's code goes wrong in some state.</exception>
    public StateGraph(TransitionSystem system, Func<Exploration, IEnumerable<int[]>>? beginnings = null, TemporalMonitor? observer = null)
    {
        System = system;
        memory = new(Tables.Budget);
        Search = Exploration.Run(system, observer is null ? [] : [observer], beginnings, keepsStutter: true);
        States = Search.States;
        fields = Search.Source.Layout.Fields;
        mustMove =
        [
            .. Tables.Processes.Select(
                (_, p) => system.Nodes(p).ConvertAll(node => Liveness.MustMove(Tables.Declaration, node.Section)).ToArray()
            ),
        ];
        mayLoop = [.. Tables.Processes.Select((_, p) => system.MayLoop(p))];
        try
        {
            Search.Outcome().RequireNoError();
            Size = States.IdLimit;
            Tables.Budget.Require((long)Size * BytesPerState);
            firstArcs = (int*)memory.Take(((long)Size + Shard.PerSearch) * sizeof(int));
            Tables.Budget.ForEach(Shard.PerSearch, IsWorthThreads, Link);
            States.DropIndex();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public TransitionSystem System { get; }

    public SearchTables Tables => System.Tables;

    public Exploration Search { get; }

    public StateStore States { get; }

    public bool HasCutOff => Search.Source.SawCutOff;

    public bool HasCoin => Search.Source.SawCoin;

    /// <summary>Ids lie below this.</summary>
    public int Size { get; }

    public bool IsWorthThreads => Size > 10_000;

    /// <summary>Whether the arrays of one search for components should be freed before the next takes as much again.</summary>
    public bool IsWorthCollecting => Size > 1_000_000;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Arc> From(int id)
    {
        var first = FirstArc(id);
        return new(arcs[StateId.ShardOf(id)] + *first, first[1] - *first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchArcsOf(int id) => Prefetching.Load(arcs[StateId.ShardOf(id)] + *FirstArc(id));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NodeOf(int id, int process) => fields[process].Read(States[id]);

    /// <summary>Marks every id that belongs to a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool[] All()
    {
        var marks = new bool[Size];
        for (var id = 0; id < Size; id++)
            marks[id] = States.Exists(id);
        return marks;
    }

    /// <summary>Marks those states of <paramref name="among"/> in which the node of <paramref name="process"/> passes a test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool[] Where(int process, Func<Node, bool> test, bool[] among)
    {
        var passes = System.Nodes(process).Select(test).ToArray();
        if (!passes.Contains(false))
            return among;
        var marks = new bool[Size];
        var field = fields[process];
        for (var id = 0; id < Size; id++)
            marks[id] = among[id] && passes[field.Read(States[id])];
        return marks;
    }

    /// <summary>Marks those states of <paramref name="among"/> in which the observer's property has a pending obligation.</summary>
    public bool[] Pending(bool[] among)
    {
        var source = Search.Source;
        return
        [
            .. among.Select(
                (isAmong, id) => isAmong && TemporalMonitor.IsPendingIn(source.Monitors.Saved(source.Layout.Monitors.Read(States[id])))
            ),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MustMove(int id, int process) => mustMove[process][NodeOf(id, process)];

    public ProcessSet MustMove(int id)
    {
        var processes = new ProcessSet();
        for (var p = 0; p < mustMove.Length; p++)
            if (MustMove(id, p))
                processes.Add(p);
        return processes;
    }

    /// <summary>Whether the process is at a strong wait that cannot fail in this state.</summary>
    public bool CanPassStrongWait(int id, int process)
    {
        foreach (var arc in From(id))
            if (arc.Has(MoveTraits.Blocked) && arc.Mover == Mover.Process(process))
                return false;
        return Search.NodeOf(id, process).IsStrongWait;
    }

    public int StateOfPart(int id, int part) => fields[Tables.FieldOfPart(part)].Read(States[id]);

    public PartStep[] StepsOfPart(int id, int part) => Tables.Parts[part].StepsFrom(StateOfPart(id, part));

    /// <summary>The numbers of the parts of the medium that have a step to take.</summary>
    public ProcessSet BusyParts(int id)
    {
        var busy = new ProcessSet();
        for (var part = 0; part < Tables.Parts.Length; part++)
            if (StepsOfPart(id, part).Length > 0)
                busy.Add(part);
        return busy;
    }

    public Choice ChoiceOf(int from, Arc arc) =>
        Search
            .Space.ChoiceBetween(States[from], States[arc.Target], move => move.Choice.Mover == arc.Mover && move.Traits == arc.Traits)!
            .Value;

    /// <summary>A shortest way to a state, then perhaps a loop from there, and what comes afterwards.</summary>
    public Route RouteTo(int id, List<(int From, Arc Arc)>? loop = null, List<Choice>? afterwards = null)
    {
        var (beginning, prefix) = Search.PathTo(id);
        return System.RouteOf(Search.PartsOf(beginning), prefix, loop?.ConvertAll(step => ChoiceOf(step.From, step.Arc)), afterwards);
    }

    public void Dispose()
    {
        Search.Dispose();
        memory.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int* FirstArc(int id) => firstArcs + StateId.ShardOf(id) * (StateId.PositionOf(Size) + 1L) + StateId.PositionOf(id);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayLoop(ulong* state)
    {
        for (var p = 0; p < mayLoop.Length; p++)
            if (!mayLoop[p][fields[p].Read(state)])
                return false;
        return true;
    }

    // All successors first and then their ids, so that the look-ups can be prefetched.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Link(int shard)
    {
        var words = Search.Space.Words;
        var budget = Tables.Budget;
        var next = stackalloc ulong[words];
        var linker = new Linker(budget);
        try
        {
            for (var position = 0; position <= StateId.PositionOf(Size); position++)
            {
                FirstArc(shard)[position] = linker.Arcs.Count;
                if (position < States.Shards[shard].Count && MayLoop(States.Shards[shard][position]))
                    Search.Space.Expand(States.Shards[shard][position], next, words, ref linker);
            }

            var count = linker.Arcs.Count;
            arcs[shard] = (Arc*)memory.Take((long)count * sizeof(Arc));
            for (var k = 0; k < count; k++)
                arcs[shard][k] = *(Arc*)(linker.Arcs.Items + k);
            States.Resolve(linker.Targets.Items, count, new(arcs[shard], count));
        }
        finally
        {
            linker.Targets.Free(words, budget);
            linker.Arcs.Free(1, budget);
        }
    }

    // Outside the managed heap, where outgrown lists would lie about for as long as the graph takes to build.
    private struct Linker(Budget budget) : ISuccessors
    {
        /// <summary>One in each word.</summary>
        public StateList Arcs;
        public StateList Targets;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ulong* next, int words, in Move move)
        {
            var word = 0UL;
            *(Arc*)&word = new(move.Choice.Mover, move.Traits);
            Targets.Add(next, words, budget);
            Arcs.Add(&word, 1, budget);
        }

        public readonly void Found(List<Finding> findings, in Move move) { }
    }
}
