using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>The states of a finished search, with the arcs between them. A search keeps no arcs, so each state is expanded once more.</summary>
internal unsafe class SearchGraph : IDisposable
{
    /// <summary>What the searches for components need for each state.</summary>
    private const int BytesPerState = 16;

    private readonly Budget budget;
    private readonly SlabAllocator memory;

    /// <summary>By shard, the arcs of all its states.</summary>
    private readonly Arc*[] arcs = new Arc*[Shard.PerSearch];

    /// <summary>By shard and position, where among those a state's arcs begin. They end where those of the next begin.</summary>
    private readonly int* firstArcs;

    /// <param name="search">The graph disposes of it.</param>
    /// <param name="mayLoop">By field and value, false if no fair loop passes a state that has it. Such a state gets no arcs.</param>
    /// <exception cref="ErrorFoundException">The protocol's code goes wrong in some state.</exception>
    public SearchGraph(Exploration search, bool[][]? mayLoop = null)
    {
        Search = search;
        States = search.States;
        budget = Tables.Budget;
        memory = new(budget);
        try
        {
            search.Outcome().RequireNoError();
            Size = States.IdLimit;
            budget.Require((long)Size * BytesPerState);
            firstArcs = (int*)memory.Take(((long)Size + Shard.PerSearch) * sizeof(int));
            budget.ForEach(Shard.PerSearch, IsWorthThreads, shard => Link(shard, mayLoop ?? []));
            States.DropIndex();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public SearchTables Tables => Search.Source.Tables;

    public Exploration Search { get; }

    public StateStore States { get; }

    /// <summary>Ids lie below this.</summary>
    public int Size { get; }

    public bool IsWorthThreads => Size > 10_000;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Arc> From(int id)
    {
        var first = FirstArc(id);
        return new(arcs[StateId.ShardOf(id)] + *first, first[1] - *first);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PrefetchArcsOf(int id) => Prefetching.Load(arcs[StateId.ShardOf(id)] + *FirstArc(id));

    public Choice ChoiceOf(int from, Arc arc) => ChoicesOf(from, arc)[0];

    /// <summary>An arc names only its mover, so it stands for every step of that one which leads to the same state in the same way.</summary>
    public List<Choice> ChoicesOf(int from, Arc arc)
    {
        List<Choice> choices = [];
        Search.Space.ChoiceBetween(States[from], States[arc.Target], move =>
        {
            if (move.Choice.Mover == arc.Mover && new Arc(arc.Mover, move.Traits).Traits == arc.Traits)
                choices.Add(move.Choice);
            return false;
        });
        return choices;
    }

    public void Dispose()
    {
        Search.Dispose();
        memory.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int* FirstArc(int id) => firstArcs + StateId.ShardOf(id) * (StateId.PositionOf(Size) + 1L) + StateId.PositionOf(id);

    // All successors are listed before any id is looked up, so that the look-ups can be prefetched.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Link(int shard, bool[][] mayLoop)
    {
        var states = States.Shards[shard];
        var firsts = FirstArc(StateId.Of(shard, 0));
        var lists = new ArcLists();
        try
        {
            var linker = new Linker(&lists, firsts, Search.Source.Layout.Fields, mayLoop, budget);
            Search.Space.ExpandRange(states, 0, states.Count, ref linker);
            var count = lists.Arcs.Count;
            for (var position = states.Count; position <= StateId.PositionOf(Size); position++)
                firsts[position] = count;
            arcs[shard] = (Arc*)memory.Take((long)count * sizeof(Arc));
            for (var k = 0; k < count; k++)
                arcs[shard][k] = *(Arc*)(lists.Arcs.Items + k);
            States.Resolve(lists.Targets.Items, count, new(arcs[shard], count));
        }
        finally
        {
            lists.Targets.Free(Search.Space.Words, budget);
            lists.Arcs.Free(1, budget);
        }
    }

    /// <summary>They are outside the managed heap, where outgrown lists would lie about for as long as the graph takes to build.</summary>
    private struct ArcLists
    {
        /// <summary>Each word holds one arc, as yet without its target.</summary>
        public StateList Arcs;
        public StateList Targets;
    }

    /// <summary>It may be copied, so it only points to the lists, which must be freed even if the expansion throws.</summary>
    private readonly struct Linker(ArcLists* lists, int* firsts, BitField[] fields, bool[][] mayLoop, Budget budget) : IRangeSuccessors
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void MoveTo(int position) => firsts[position] = lists->Arcs.Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Wants(ulong* state)
        {
            for (var k = 0; k < mayLoop.Length; k++)
                if (!mayLoop[k][fields[k].Read(state)])
                    return false;
            return true;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ulong* next, int words, in Move move)
        {
            var word = 0UL;
            *(Arc*)&word = new(move.Choice.Mover, move.Traits);
            lists->Targets.Add(next, words, budget);
            lists->Arcs.Add(&word, 1, budget);
        }

        public void Found(List<Finding> findings, in Move move) { }
    }
}
