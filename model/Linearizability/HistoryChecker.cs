namespace Doorway.Model;

/// <summary>
/// Decides whether one history of calls and returns is linearizable, in the sense of Herlihy and Wing, "Linearizability: A Correctness
/// Condition for Concurrent Objects": whether each call can be given a moment between its beginning and its return, so that in the
/// order of those moments the sequential specification gives the results that were seen. A call that never returns may take effect or not.
/// <para>
/// While the history has few explanations, an <see cref="ExplanationChecker{TState,TCall,TResult}"/> keeps them all, and so objects at the
/// very return that is wrong. When they become too many, an <see cref="OrderFinder{TCall,TResult}"/> takes over for good, and looks for one
/// order in a log, a little late. The explanations at the beginning of the log stand for all that came before it, so the change loses
/// nothing. Either way a violation is reported only if no order exists; where that cannot be shown, the checker says that it gave up.
/// </para>
/// </summary>
internal sealed class HistoryChecker<TState, TCall, TResult>
    where TState : notnull
{
    /// <summary>With so few callers, or so few explanations, no log is needed yet.</summary>
    private const int FewCallers = 4;
    private const int FewExplanations = 16;

    /// <summary>The log is judged after this many returns, and as many behind, so that the results of overlapping calls are known.</summary>
    private const int Stride = 128;
    private const int LongestUnusedLog = 10_000;
    private const int MostKindsOfCall = 5000;

    private readonly SequentialSpecification<TState, TCall, TResult> specification;
    private readonly int callers;
    private readonly ExplanationChecker<TState, TCall, TResult> exact;
    private readonly ItemRefuter<TState, TCall, TResult>? byItems;
    private AbstractStates<TState, TCall, TResult>? states;
    private CallLog<TCall, TResult>? log;
    private List<LogRoot<TCall, TResult>> roots = [];
    private OrderFinder<TCall, TResult>? finder;
    private bool hasFailed;

    /// <summary>Every call that has been made, if the log began with the history and they are few.</summary>
    private HashSet<(int Caller, TCall Call)>? kindsOfCall;

    /// <summary>There may be any number of <paramref name="callers"/>. They are numbered from 0, and each has at most one call pending.</summary>
    public HistoryChecker(SequentialSpecification<TState, TCall, TResult> specification, int callers, int mostExplanations)
    {
        this.specification = specification;
        this.callers = callers;
        exact = new(specification, callers, mostExplanations);
        if (callers <= FewCallers)
            return;
        kindsOfCall = [];
        byItems = specification.AsksCaller ? null : new(specification);
        StartLog();
    }

    /// <summary>Whether a <see cref="Hint"/> can be of use yet. Once true, it stays so.</summary>
    public bool UsesHints => log is not null;

    public void Call(int caller, TCall call)
    {
        log?.Begin(caller, call);
        byItems?.Add(log!.OpenCall(caller)!);
        kindsOfCall?.Add((states!.Standing(caller), call));
        if (kindsOfCall?.Count > MostKindsOfCall)
            kindsOfCall = null;
        if (finder is null)
            exact.Call(caller, call);
    }

    /// <summary>
    /// Says that a caller's pending call has just accessed shared memory. Hints are optional. They decide only which orders are tried
    /// first, so a wrong one can make the checker slow or give up, and never makes it wrong.
    /// </summary>
    public void Hint(int caller, AccessHint access) => log?.Access(caller, access);

    /// <summary>
    /// Returns the history's first failure, once that shows, which may be some returns after the one that it is about. The failure has the
    /// <paramref name="mark"/> of that return. Nothing is judged after it.
    /// </summary>
    public HistoryFailure<TCall, TResult>? Return(int caller, TResult result, long mark = 0)
    {
        if (hasFailed)
            return null;
        log?.Return(caller, result, mark);
        var failure = finder is null ? KeepAll(caller, result, mark) : JudgeIfDue();
        hasFailed = failure is not null;
        return failure;
    }

    /// <summary>Judges the last returns, as the history has ended.</summary>
    public HistoryFailure<TCall, TResult>? Finish() => hasFailed ? null : finder?.Judge(log!.End, AllStates);

    private HistoryFailure<TCall, TResult>? KeepAll(int caller, TResult result, long mark)
    {
        var failure = exact.Return(caller, result, mark);
        if (failure is { Kind: HistoryFailureKind.TooManyExplanations } && log is not null)
        {
            finder = new(log, states!, roots, near => byItems?.Refute(near));
            return null;
        }

        if (failure is not null)
            return failure;
        var areMany = exact.Explanations.Count > FewExplanations;
        if (log is null && areMany)
            StartLog();
        else if (log is not null && log.End - log.First > (areMany ? LongestUnusedLog : Stride))
            Rebase();
        return null;
    }

    private HistoryFailure<TCall, TResult>? JudgeIfDue() =>
        log!.End % Stride == 0 && log.End - Stride > log.First ? finder!.Judge(log.End - Stride, AllStates) : null;

    /// <summary>Every state that the calls so far could lead to, or null if those are unknown or more than <paramref name="most"/>.</summary>
    private List<AbstractState<TCall, TResult>>? AllStates(int most)
    {
        try
        {
            return kindsOfCall is null ? null : states!.Closure(specification.Initial, kindsOfCall, most);
        }
        catch (ProtocolException)
        {
            // The specification need not be ready for orders that this history rules out.
            return null;
        }
    }

    private void StartLog()
    {
        log = new(callers);
        states = new(specification);
        foreach (var caller in exact.Pending)
            log.Begin(caller, exact.CallOf(caller));
        Rebase();
    }

    // The explanations stand for all that has happened, so the log can begin here.
    private void Rebase()
    {
        log!.DropBefore(log.End);
        var all = exact.Explanations;
        var pending = exact.Pending.ToArray();
        roots =
        [
            .. from k in Enumerable.Range(0, all.Count)
            let done = pending.Where(caller => all.Effects(k)[caller].HasHappened)
            select new LogRoot<TCall, TResult>(
                states!.Of(all.State(k)),
                [.. done.Select(caller => (log.OpenCall(caller)!, all.Effects(k)[caller].Result))]
            ),
        ];
    }
}
