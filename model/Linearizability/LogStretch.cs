namespace Doorway.Model;

/// <summary>Where an order of a log's calls can begin: a state, and the open calls that have taken effect, each with its result.</summary>
internal sealed record LogRoot<TCall, TResult>(
    AbstractState<TCall, TResult> State,
    (LoggedCall<TCall, TResult> Call, TResult Result)[] Done
);

/// <summary>
/// The calls that are open at some consecutive returns of a log, as an <see cref="OrderSearch"/> needs them. A call that has not returned
/// ends after all of them, so an order need not have it. Calls are tried in the order of their <see cref="LikelyMoments"/>.
/// </summary>
internal sealed class LogStretch<TCall, TResult>
{
    private readonly CallLog<TCall, TResult> log;
    private readonly AbstractStates<TCall, TResult> states;
    private readonly int first;
    private readonly int end;

    /// <summary>The stretch has the returns from <paramref name="first"/> on, and before <paramref name="end"/>.</summary>
    public LogStretch(CallLog<TCall, TResult> log, AbstractStates<TCall, TResult> states, int first, int end) =>
        (this.log, this.states, this.first, this.end) = (log, states, first, end);

    /// <summary>
    /// Searches from some roots. With a <paramref name="guess"/> at the calls' moments it tries only likely orders, so that failure proves
    /// nothing. Where it <paramref name="startsMidway"/>, calls that began before the stretch may have taken effect unknown to the roots.
    /// </summary>
    public Searched Search(IEnumerable<LogRoot<TCall, TResult>> roots, long mostMoves, MomentGuess? guess = null, bool startsMidway = false)
    {
        var usable = roots.Where(root => Array.TrueForAll(root.Done, each => each.Call.Admits(each.Result))).ToList();
        var calls = OpenCalls(guess);
        var numbers = calls.Index().ToDictionary(each => each.Item, each => each.Index);
        var doneInRoot = usable.SelectMany(root => root.Done).Select(each => each.Call).ToHashSet();

        Dictionary<(int, TCall, bool, TResult), int> kinds = [];
        int KindOf(LoggedCall<TCall, TResult> call, int number)
        {
            var alike = (states.Standing(call.Caller), call.Call, call.HasReturned, call.Result);
            return guess is not null || startsMidway && call.FirstReturn <= first || kinds.TryAdd(alike, number) ? number : kinds[alike];
        }

        // Times are the numbers of returns. Under a guess, a call that writes begins only at its likely moment.
        CallInterval IntervalOf(LoggedCall<TCall, TResult> call, int number) =>
            new(
                guess is { } likely && call.Moments.HasWritten && !doneInRoot.Contains(call)
                    ? FirstReturnAfter(call, likely)
                    : call.FirstReturn,
                call.HasReturned ? call.ReturnNumber : CallInterval.Never - 1,
                KindOf(call, number)
            );
        var order = new CallOrder(
            [.. calls.Select(IntervalOf)],
            [.. calls.Select(call => call.Moments.By(guess ?? MomentGuess.LastWrite) + (call.HasReturned ? 0 : long.MaxValue / 2))]
        );
        var effects = new Effects(states, calls, takesReadsAtOnce: guess is not null, mayHaveHappenedBy: startsMidway ? first : null);
        var starts = usable.ConvertAll(root => new OrderRoot(
            effects.NumberOf(root.State),
            [.. root.Done.Select(each => numbers.GetValueOrDefault(each.Call, -1)).Where(number => number >= 0)]
        ));
        var search = new OrderSearch(order, effects, starts) { Goal = end - first };
        return new(search.Run(mostMoves), first + search.Furthest, before => RootBefore(before, search, effects, calls, usable, starts));
    }

    private List<LoggedCall<TCall, TResult>> OpenCalls(MomentGuess? guess)
    {
        List<LoggedCall<TCall, TResult>> calls = [];
        for (var number = first; number < end; number++)
            foreach (var call in log[number].Open)
                if (Math.Max(first, call.FirstReturn) == number && (guess is null || call.HasReturned || call.Moments.HasWritten))
                    calls.Add(call);
        return calls;
    }

    /// <summary>The first return that comes after a call's likely moment.</summary>
    private int FirstReturnAfter(LoggedCall<TCall, TResult> call, MomentGuess guess)
    {
        var from = Math.Max(first, call.FirstReturn);
        return from + SortedTimes.CountWhile(log.End - from, k => log[from + k].Time < call.Moments.By(guess));
    }

    private (int Return, LogRoot<TCall, TResult> Root) RootBefore(
        int before,
        OrderSearch search,
        Effects effects,
        List<LoggedCall<TCall, TResult>> calls,
        List<LogRoot<TCall, TResult>> roots,
        List<OrderRoot> starts
    )
    {
        var (start, steps) = search.OrderTo(search.Best);
        var done = roots[starts.FindIndex(each => ReferenceEquals(each, start))].Done.ToList();
        var (state, passed) = (start.State, 0);
        foreach (var step in steps.TakeWhile(step => first + step.Passed <= before))
        {
            var call = calls[step.Call];
            var outcome = Array.Find(effects.Outcomes(state, step.Call), each =>
                call.Admits(each.Result) && effects.NumberOf(each.State) == step.State
            );
            done.Add((call, outcome.Result));
            (state, passed) = (step.State, step.Passed);
        }

        return (
            first + passed,
            new(effects[state], [.. done.Where(each => !each.Call.HasReturned || each.Call.ReturnNumber >= first + passed)])
        );
    }

    /// <param name="Outcome">Whether there is an order.</param>
    /// <param name="Furthest">The return that no order has got past.</param>
    /// <param name="RootBefore">The order that was found, up to about a given return, as the root of a later search.</param>
    public sealed record Searched(OrderOutcome Outcome, int Furthest, Func<int, (int Return, LogRoot<TCall, TResult> Root)> RootBefore);

    private sealed class Effects(
        AbstractStates<TCall, TResult> states,
        List<LoggedCall<TCall, TResult>> calls,
        bool takesReadsAtOnce,
        int? mayHaveHappenedBy
    ) : SpecifiedEffects<TCall, TResult>(states, calls)
    {
        public override bool MayHaveHappened(int call) => Calls[call].FirstReturn <= mayHaveHappenedBy;

        // A call that has written no register, and gets the right result now, is unlikely to gain by coming later.
        public override bool TryAtOnce(ref long state, int call)
        {
            if (!takesReadsAtOnce || Calls[call].Moments.HasWritten)
                return false;
            foreach (var (after, result) in Outcomes(state, call))
                if (after == this[state] && Calls[call].Admits(result))
                    return true;
            return false;
        }
    }
}
