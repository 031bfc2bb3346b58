namespace Doorway.Model;

/// <summary>Where an order of calls can begin: a state, and the open calls that have taken effect, each with its result.</summary>
internal sealed record OrderRoot<TCall, TResult>(
    AbstractState<TCall, TResult> State,
    (LoggedCall<TCall, TResult> Call, TResult Result)[] Done
);

internal enum OrderOutcome
{
    Found,
    None,
    GaveUp,
}

/// <summary>
/// Looks for one order that explains a log, depth first. The method is that of Wing and Gong, "Testing and Verifying Concurrent Objects",
/// with the memory of failed positions that Lowe adds in "Testing for Linearizability".
/// <para>
/// The search stands before a return, and lets open calls take effect until the returning one has. Its path is always a legal order of
/// the calls so far, so it can go on when the log grows. It tries calls in the order of their <see cref="LikelyMoments"/>. With a
/// <paramref name="guess"/> at those it tries only likely orders, so that failure proves nothing; without one it tries all.
/// </para>
/// </summary>
internal sealed class OrderSearch<TCall, TResult>(
    CallLog<TCall, TResult> log,
    AbstractStates<TCall, TResult> states,
    List<OrderRoot<TCall, TResult>> roots,
    int first,
    MomentGuess? guess
)
{
    /// <summary>What it costs to ask the specification, in moves.</summary>
    private const int EvaluationCost = 8;

    // Moves are tried by rank. A call that has returned and changes the state has its moment for a rank, which lies between these.
    private const long RankOfSkip = -1;
    private const long RankOfRead = 0;
    private const long LeastRankOfPending = long.MaxValue / 2;

    private readonly HashSet<Position> failed = [];
    private readonly List<Frame> path = [];
    private readonly int first = first;
    private int root;

    /// <summary>Whether calls that began before the first return may already have taken effect, unknown to the roots.</summary>
    public bool StartsMidway { get; init; }

    /// <summary>The return that no order has got past.</summary>
    public int Furthest { get; private set; } = first;

    /// <summary>Goes on to the return numbered <paramref name="end"/>, taking back what the latest results may have changed.</summary>
    public OrderOutcome Solve(int end, long moves)
    {
        while (path.Count > 0 && path[^1].At.Return >= log.Unsettled)
            path.RemoveAt(path.Count - 1);
        if (path.Count > 0)
            path[^1] = Expand(path[^1].At);
        var evaluationsBefore = states.Evaluations;
        for (var made = 1L; made + EvaluationCost * (states.Evaluations - evaluationsBefore) < moves; made++)
        {
            Position? next;
            if (path.Count > 0)
                next = NextOf(path[^1]);
            else if (root < roots.Count)
                next = Begin(roots[root]);
            else
                return OrderOutcome.None;
            if (next is null && path.Count > 0)
            {
                failed.Add(path[^1].At);
                path.RemoveAt(path.Count - 1);
                continue;
            }

            var settled = next is null ? (Position?)null : Pass(next.Value, end);
            Furthest = Math.Max(Furthest, settled?.Return ?? 0);
            if (settled?.Return >= end)
                return OrderOutcome.Found;
            if (settled is { } position && !failed.Contains(position))
                path.Add(Expand(position));
            else if (path.Count == 0)
                root++;
        }

        return OrderOutcome.GaveUp;
    }

    /// <summary>The order that was found, up to about the given return, as the root of a later search.</summary>
    public (int Return, OrderRoot<TCall, TResult> Root)? OrderBefore(int before)
    {
        var depth = path.FindLastIndex(frame => frame.At.Return <= before);
        if (depth < 0)
            return null;
        var at = path[depth].At;
        var taken = roots[root]
            .Done.Concat(path.Take(depth).Select(frame => (frame.Moves[frame.Next - 1].Call, frame.Moves[frame.Next - 1].Result)));
        return (
            at.Return,
            new(at.State, [.. taken.Where(each => at.Done.Contains(each.Call.Caller) && log[at.Return].Open.Contains(each.Call))])
        );
    }

    private static Position? NextOf(Frame frame)
    {
        if (frame.Next == frame.Moves.Count)
            return null;
        var move = frame.Moves[frame.Next++];
        return new(frame.At.Return, move.State, frame.At.Done.With(move.Call.Caller));
    }

    private Position? Begin(OrderRoot<TCall, TResult> start) =>
        Array.TrueForAll(start.Done, each => each.Call.Admits(each.Result))
            ? new(first, start.State, start.Done.Aggregate(new CallerSet(), (set, each) => set.With(each.Call.Caller)))
            : null;

    // Passes the returns whose calls have taken effect.
    private Position Pass(Position at, int end)
    {
        var (number, state, done) = at;
        for (; number < end && done.Contains(log[number].Call.Caller); number++)
            done = done.Without(log[number].Call.Caller);
        return new(number, state, done);
    }

    private Frame Expand(Position at)
    {
        var now = log[at.Return];
        var frame = new Frame(at);
        if (StartsMidway && now.Call.FirstReturn <= first)
            frame.Moves.Add(new(now.Call, at.State, default!, RankOfSkip));
        foreach (var call in now.Open)
        {
            var moment = call.Moments.By(guess ?? MomentGuess.LastWrite);
            var isLikely = call == now.Call || (call.Moments.HasWritten ? moment <= now.Time : call.HasReturned);
            if (at.Done.Contains(call.Caller) || guess is not null && !isLikely)
                continue;
            foreach (var (state, result) in states.Outcomes(at.State, call.Caller, call.Call))
            {
                if (!call.Admits(result))
                    continue;
                var onlyReads = !call.Moments.HasWritten && state == at.State;
                var rank =
                    !call.HasReturned ? LeastRankOfPending + moment
                    : onlyReads ? RankOfRead
                    : moment;
                frame.Moves.Add(new(call, state, result, rank));
            }
        }

        frame.Moves.Sort((a, b) => a.Rank.CompareTo(b.Rank));

        // A call that only reads, and gets the right result now, is unlikely to gain by coming later.
        if (guess is not null && frame.Moves is [{ Rank: RankOfRead }, _, ..])
            frame.Moves.RemoveRange(1, frame.Moves.Count - 1);
        return frame;
    }

    /// <summary>A point of the search: before a return, in a state, with those of the open calls that have taken effect.</summary>
    private readonly record struct Position(int Return, AbstractState<TCall, TResult> State, CallerSet Done);

    /// <summary>A call takes effect, with this result and the state after it.</summary>
    private readonly record struct Move(LoggedCall<TCall, TResult> Call, AbstractState<TCall, TResult> State, TResult Result, long Rank);

    private sealed class Frame(Position at)
    {
        public Position At => at;

        public List<Move> Moves { get; } = [];

        public int Next { get; set; }
    }
}
