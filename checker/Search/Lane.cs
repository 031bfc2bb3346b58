using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>What one thread has produced from its part of a batch: successors by shard, and its first objection.</summary>
internal sealed unsafe class Lane(int words, Budget budget)
{
    private readonly Budget budget = budget;

    public StateList[] Lists { get; } = new StateList[Shard.PerSearch];

    public Objection? Objection { get; private set; }

    public void Free()
    {
        foreach (ref var list in Lists.AsSpan())
            list.Free(words, budget);
    }

    public struct Sorter(Lane lane) : ISuccessors
    {
        private readonly StateList[] lists = lane.Lists;

        /// <summary>The id of the state being expanded.</summary>
        public int From;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Add(ulong* next, int words, in Move move) =>
            lists[Shard.Of(Packed.Hash(next, words))].Add(next, words, lane.budget);

        public readonly void Found(List<Finding> findings, in Move move) => lane.Objection ??= new(findings, From, move.Choice);
    }
}
