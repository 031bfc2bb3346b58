using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>
/// The states of a spread search whose hashes give them to one owner. It works in rounds, on one thread at a time; what arrives in one
/// round is taken in at the start of the next.
/// </summary>
internal sealed unsafe class SearchPart : IDisposable
{
    /// <summary>Bounds what is in the mail, which is outside the limit on memory.</summary>
    private const int WordsPerRound = 1 << 20;

    private const int StatesPerTurn = 256;

    private readonly int number;
    private readonly Budget budget;
    private readonly RemoteMoves source = new();
    private readonly StateSpace space;
    private readonly StateStore states;
    private readonly StateMail mail;
    private readonly WorkerOutput own;

    /// <summary>For even and for odd rounds, as a quicker part may be sending those of the next.</summary>
    private readonly WorkerOutput[] inboxes;

    private readonly Lock receiving = new();
    private readonly Lock working = new();

    /// <summary>States of the current level that wait for an answer.</summary>
    private List<int> postponed = [];
    private (int[] Done, int[] End) level = (new int[Shard.PerSearch], new int[Shard.PerSearch]);
    private PartFailure? failure;

    /// <param name="plan">What all parts are told.</param>
    /// <param name="number">Which of them this is.</param>
    /// <param name="budget">Its own.</param>
    /// <param name="send">Takes a part, a round and states.</param>
    public SearchPart(PartPlan plan, int number, Budget budget, Func<int, int, ulong[], Task> send)
    {
        this.number = number;
        this.budget = budget;
        var orbits = plan.Orbits is var (offsets, classes, maps) ? new Orbits(plan.Processes, offsets, classes, maps) : null;
        space = new(new([.. plan.Bits]), plan.Processes, plan.Movers, orbits, source);
        states = new(space, budget);
        mail = new(plan.Owners.Length, space.Words, send);
        own = new(space.Words, budget);
        inboxes = [new(space.Words, budget), new(space.Words, budget)];
    }

    /// <summary>Any thread may call it.</summary>
    public void Receive(int round, ulong[] arrived)
    {
        lock (receiving)
        {
            try
            {
                if (failure is null)
                    inboxes[round % 2].AddAll(arrived);
            }
            catch (LimitException limit)
            {
                failure = PartFailure.Of(limit);
            }
        }
    }

    public PartReport Work(RoundOrder order)
    {
        lock (working)
        {
            try
            {
                return failure is not null ? Report(0, null) with { Failure = failure }
                    : order.Goal is null ? Advance(order)
                    : Report(0, Predecessor(order.Goal, order.Level));
            }
            catch (LimitException limit)
            {
                return Report(0, null) with { Failure = PartFailure.Of(limit) };
            }
        }
    }

    /// <summary>Waits for the round that is going on.</summary>
    public void Dispose()
    {
        lock (working)
            lock (receiving)
            {
                failure = new("its part of the search was given up");
                states.Dispose();
                Array.ForEach([own, .. inboxes], lists => lists.Free());
            }
    }

    private PartReport Report(long expanded, ulong[]? found) =>
        new(
            states.Count,
            budget.Memory,
            expanded,
            postponed.Count == 0 && level.Done.AsSpan().SequenceEqual(level.End),
            [.. source.Questions],
            found
        );

    private ulong[]? Predecessor(ulong[] goal, int depth)
    {
        fixed (ulong* packed = goal)
            return states.Predecessor(packed, depth) is var (id, _) ? CopyOf(id) : null;
    }

    private ulong[] CopyOf(int id) => new Span<ulong>(states[id], space.Words).ToArray();

    private PartReport Advance(RoundOrder order)
    {
        source.Learn(order.Answers);
        for (var shard = 0; shard < Shard.PerSearch; shard++)
        {
            states.Add(shard, ref own.Lists[shard]);
            states.Add(shard, ref inboxes[(order.Round - 1) % 2].Lists[shard]);
        }

        if (order.BeginsLevel)
            level = states.CloseLevel();
        mail.Round = order.Round;
        var sorter = new Sorter(this);
        var again = postponed;
        postponed = [];
        foreach (var id in again)
            Expand(id, 1, ref sorter);

        for (var before = -1L; sorter.Expanded > before && sorter.Words + postponed.Count < WordsPerRound && sorter.Found is null; )
        {
            before = sorter.Expanded;
            for (var shard = 0; shard < Shard.PerSearch; shard++)
            {
                var count = Math.Min(StatesPerTurn, level.End[shard] - level.Done[shard]);
                Expand(StateId.Of(shard, level.Done[shard]), count, ref sorter);
                level.Done[shard] += count;
            }
        }

        mail.SendRest(arrival => arrival.GetAwaiter().GetResult());
        budget.Require(0);
        return Report(sorter.Expanded, sorter.Found is { } found ? CopyOf(found) : null);
    }

    // The state with this id, and those after it in its shard.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(int first, int count, ref Sorter sorter)
    {
        var words = space.Words;
        var next = stackalloc ulong[words];
        for (var k = 0; k < count; k++)
        {
            var id = sorter.From = first + k * Shard.PerSearch;
            if (words == 1)
                space.Expand(states[id], next, 1, ref sorter);
            else
                space.Expand(states[id], next, words, ref sorter);
            if (space.LacksAnswer)
                postponed.Add(id);
            space.LacksAnswer = false;
        }

        sorter.Expanded += count;
    }

    private struct Sorter(SearchPart part) : ISuccessors
    {
        public int From;
        public int? Found;
        public long Expanded;
        public long Words;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ulong* next, int words, in Move move)
        {
            if (part.space.LacksAnswer)
                return;
            Words += words;
            var hash = PackedState.Hash(next, words);
            var owner = part.mail.OwnerOf(hash);
            if (owner == part.number)
                part.own.Lists[Shard.Of(hash)].Add(next, words, part.budget);
            else
                part.mail.Add(owner, next);
        }

        void ISuccessors.Found(List<Finding> findings, in Move move) => Found ??= From;
    }
}
