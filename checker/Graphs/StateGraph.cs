namespace Doorway.Checker;

/// <summary>An edge of the state graph.</summary>
[System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential, Pack = 2)]
internal readonly record struct Arc(int Target, byte Process, MoveTraits Traits)
{
    public bool Has(MoveTraits traits) => (Traits & traits) != 0;
}

/// <summary>All reachable states, without monitors, and the edges between them.</summary>
internal sealed class StateGraph : IDisposable
{
    /// <summary>What the graph and a search for its components need for each state.</summary>
    private const int BytesPerState = 48;

    private readonly Arc[][] arcs = new Arc[Shard.PerSearch][];

    /// <summary>By shard and position, where a state's arcs begin.</summary>
    private readonly int[][] offsets = new int[Shard.PerSearch][];

    public StateGraph(Automata automata)
    {
        Automata = automata;
        States = Exploration.Run(automata, [], automata.Beginnings(), keepsStutter: true);
        try
        {
            Size = States.IdLimit;
            automata.Budget.Require((long)Size * BytesPerState);
            automata.Budget.ForEach(Shard.PerSearch, Size > 10_000, Link);
        }
        catch
        {
            States.Dispose();
            throw;
        }
    }

    public Automata Automata { get; }

    public Exploration States { get; }

    /// <summary>Ids lie below this.</summary>
    public int Size { get; }

    public ReadOnlySpan<Arc> From(int id)
    {
        var (shard, position) = (id & Shard.PerSearch - 1, id >> Shard.Bits);
        return arcs[shard].AsSpan(offsets[shard][position]..offsets[shard][position + 1]);
    }

    /// <summary>Marks the states that pass a test.</summary>
    public bool[] Where(Func<int, bool> test)
    {
        var marks = new bool[Size];
        for (var id = 0; id < Size; id++) marks[id] = States.Exists(id) && test(id);
        return marks;
    }

    public Choice ChoiceOf(int from, Arc arc) => States.ChoiceBetween(from, arc.Target, move => move.Choice.Process == arc.Process && move.Traits == arc.Traits)!.Value;

    public void Dispose() => States.Dispose();

    private unsafe void Link(int shard)
    {
        var next = stackalloc ulong[States.Space.Words];
        var linker = new Linker(States, []);
        List<int> starts = [0];
        for (var id = shard; id < Size && States.Exists(id); id += Shard.PerSearch)
        {
            States.Space.Expand(States[id], next, ref linker);
            starts.Add(linker.Arcs.Count);
        }

        Automata.Budget.Require((long)linker.Arcs.Count * sizeof(Arc));
        (arcs[shard], offsets[shard]) = ([.. linker.Arcs], [.. starts]);
    }

    private readonly record struct Linker(Exploration States, List<Arc> Arcs) : ISuccessors
    {
        public unsafe void Add(ulong* next, in Move move) => Arcs.Add(new(States.IdOf(next), (byte)move.Choice.Process, move.Traits));

        public void Found(List<Finding> findings, in Move move) { }
    }
}
