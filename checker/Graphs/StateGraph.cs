using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Doorway.Checker;

/// <summary>An edge of the state graph.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 2)]
internal record struct Arc(int Target, byte Process, MoveTraits Traits)
{
    public readonly bool Has(MoveTraits traits) => (Traits & traits) != 0;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Arc> From(int id)
    {
        var (shard, position) = (id & Shard.PerSearch - 1, id >> Shard.Bits);
        return arcs[shard].AsSpan(offsets[shard][position]..offsets[shard][position + 1]);
    }

    /// <summary>Marks every id that belongs to a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool[] All()
    {
        var marks = new bool[Size];
        for (var id = 0; id < Size; id++) marks[id] = States.Exists(id);
        return marks;
    }

    /// <summary>Marks those states of <paramref name="among"/> in which the node of <paramref name="process"/> passes a test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe bool[] Where(int process, Func<Node, bool> test, bool[] among)
    {
        var passes = Automata.Processes[process].Nodes.Select(test).ToArray();
        if (!passes.Contains(false)) return among;
        var (marks, field) = (new bool[Size], States.Space.FieldOf(process));
        for (var id = 0; id < Size; id++) marks[id] = among[id] && passes[field.Read(States[id])];
        return marks;
    }

    public Choice ChoiceOf(int from, Arc arc) =>
        States.ChoiceBetween(from, arc.Target, move => move.Choice.Process == arc.Process && move.Traits == arc.Traits)!.Value;

    public void Dispose() => States.Dispose();

    // All successors first and then their ids, so that the look-ups can be prefetched.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Link(int shard)
    {
        var (words, budget) = (States.Space.Words, Automata.Budget);
        var next = stackalloc ulong[words];
        var linker = new Linker(budget);
        List<int> starts = new((Size >> Shard.Bits) + 1) { 0 };
        try
        {
            for (var id = shard; id < Size && States.Exists(id); id += Shard.PerSearch)
            {
                States.Space.Expand(States[id], next, words, ref linker);
                starts.Add(linker.Arcs.Count);
            }

            budget.Require((long)linker.Arcs.Count * sizeof(Arc));
            (arcs[shard], offsets[shard]) = ([.. linker.Arcs], [.. starts]);
            States.Resolve(linker.Targets.Items, linker.Targets.Count, arcs[shard]);
        }
        finally
        {
            linker.Targets.Free(words, budget);
        }
    }

    private struct Linker(Budget budget) : ISuccessors
    {
        public readonly List<Arc> Arcs = [];
        public StateList Targets;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public unsafe void Add(ulong* next, int words, in Move move)
        {
            Targets.Add(next, words, budget);
            Arcs.Add(new(0, (byte)move.Choice.Process, move.Traits));
        }

        public readonly void Found(List<Finding> findings, in Move move) { }
    }
}
