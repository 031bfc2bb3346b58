using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>The states that a breadth-first search has found, by level. No parent is stored; it is found again in the level before.</summary>
internal sealed unsafe class StateStore : IDisposable
{
    public const int WorthThreads = 2000;

    private readonly ISuccessorFunction space;
    private readonly int words;
    private readonly Budget budget;
    private readonly SlabAllocator memory;
    private readonly SlabAllocator index;
    private readonly Shard[] shards;

    /// <summary>For each level, where it ends in each shard.</summary>
    private readonly List<int[]> levels = [];

    public StateStore(ISuccessorFunction space, Budget budget)
    {
        this.space = space;
        words = space.Words;
        this.budget = budget;
        memory = new(budget);
        index = new(budget);
        shards = new Shard[Shard.PerSearch];
        for (var k = 0; k < shards.Length; k++)
            shards[k] = new(words, memory, index);
    }

    public Shard[] Shards => shards;

    public int Levels => levels.Count;

    public long Count
    {
        get
        {
            var count = 0L;
            foreach (var shard in shards)
                count += shard.Count;
            return count;
        }
    }

    /// <summary>Ids lie below this. A few of them belong to no state.</summary>
    public int IdLimit => StateId.Of(0, shards.Max(shard => shard.Count));

    public ulong* this[int id] => shards[StateId.ShardOf(id)][StateId.PositionOf(id)];

    public bool Exists(int id) => StateId.PositionOf(id) < shards[StateId.ShardOf(id)].Count;

    /// <summary>Points each arc at its state, of <paramref name="count"/> known ones that lie end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resolve(ulong* states, int count, Span<Arc> arcs)
    {
        for (var k = 0; k < count; k++, states += words)
        {
            if (k + Prefetching.Lookahead < count)
            {
                var later = PackedState.Hash(states + Prefetching.Lookahead * words, words);
                shards[Shard.Of(later)].Prefetch(later);
            }

            arcs[k].Target = IdOf(states);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IdOf(ulong* state)
    {
        var hash = PackedState.Hash(state, words);
        return StateId.Of(Shard.Of(hash), shards[Shard.Of(hash)].Find(state, hash));
    }

    public void Add(ulong* state) => shards[Shard.Of(PackedState.Hash(state, words))].AddAll(state, 1);

    /// <summary>Empties a list of states that belong to one shard into it.</summary>
    public void Add(int shard, ref StateList states)
    {
        if (states.Count > 0)
            shards[shard].AddAll(states.Items, states.Count);
        states.Count = 0;
    }

    /// <summary>Makes a level of the states that were added since the last one. Returns where it begins and ends in each shard.</summary>
    public (int[] From, int[] To) CloseLevel()
    {
        levels.Add(Array.ConvertAll(shards, shard => shard.Count));
        return ([.. BeginningOf(levels.Count - 1)], levels[^1]);
    }

    public int DepthOf(int id)
    {
        var shard = StateId.ShardOf(id);
        var position = StateId.PositionOf(id);
        var low = 0;
        var high = levels.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = position < levels[middle][shard] ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>A state of a level from which one step leads to <paramref name="goal"/>, and that step.</summary>
    public (int Id, Choice Choice)? Predecessor(ulong* goal, int level)
    {
        var found = new (int Id, Choice Choice)?[Shard.PerSearch];
        var from = BeginningOf(level);
        var to = levels[level];
        budget.ForEach(Shard.PerSearch, to.Sum() - from.Sum() > WorthThreads, shard =>
        {
            for (var position = from[shard]; position < to[shard] && found[shard] is null; position++)
                if (space.ChoiceBetween(shards[shard][position], goal) is { } choice)
                    found[shard] = (StateId.Of(shard, position), choice);
        });
        return Array.Find(found, each => each is not null);
    }

    /// <summary>Frees the hash tables. From then on no state may be added, nor its id be asked for.</summary>
    public void DropIndex() => index.Dispose();

    public void Dispose()
    {
        memory.Dispose();
        index.Dispose();
    }

    private int[] BeginningOf(int level) => level == 0 ? new int[Shard.PerSearch] : levels[level - 1];
}
