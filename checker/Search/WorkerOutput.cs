using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>
/// What monitors have found in the step <paramref name="Last"/> from the state <paramref name="State"/>, or, without a step, in that state
/// as a beginning.
/// </summary>
internal sealed record SearchFinding(List<Finding> Findings, int State, Choice? Last);

/// <summary>What one thread has produced from its part of a batch: successors by shard, and its first finding.</summary>
internal sealed unsafe class WorkerOutput(int words, Budget budget)
{
    private readonly Budget budget = budget;

    public StateList[] Lists { get; } = new StateList[Shard.PerSearch];

    public SearchFinding? FirstFinding { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddAll(ReadOnlySpan<ulong> states)
    {
        fixed (ulong* first = states)
            for (var state = first; state < first + states.Length; state += words)
                Lists[Shard.Of(PackedState.Hash(state, words))].Add(state, words, budget);
    }

    public void Free()
    {
        foreach (ref var list in Lists.AsSpan())
            list.Free(words, budget);
    }

    /// <summary>Sorts the successors of states from one shard into the worker's lists.</summary>
    public struct Sorter(WorkerOutput worker, int shard) : IRangeSuccessors
    {
        private readonly StateList[] lists = worker.Lists;

        /// <summary>The id of the state being expanded.</summary>
        private int from;

        public readonly bool Wants(ulong* state) => true;

        public void MoveTo(int position) => from = StateId.Of(shard, position);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Add(ulong* next, int words, in Move move) =>
            lists[Shard.Of(PackedState.Hash(next, words))].Add(next, words, worker.budget);

        public readonly void Found(List<Finding> findings, in Move move) => worker.FirstFinding ??= new(findings, from, move.Choice);
    }
}
