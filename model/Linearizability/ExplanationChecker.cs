namespace Doorway.Model;

/// <summary>
/// Decides linearizability return by return, by keeping every explanation of the history so far. An explanation is an abstract state,
/// together with the results of those pending calls that have already taken effect.
/// <para>
/// Calls take effect as late as possible: only a return makes any do so, and the returning call goes last. That loses no order, as a
/// call that would come after it can as well take effect at the next return. So after each return the history is linearizable exactly if
/// an explanation is left, and nothing else of the past is needed, which lets a search keep them in its states. This is the just-in-time
/// linearization of Lowe, "Testing for Linearizability". The explanations can be exponentially many in the pending calls.
/// </para>
/// </summary>
internal sealed class ExplanationChecker<TState, TCall, TResult>
    where TState : notnull
{
    private readonly SequentialSpecification<TState, TCall, TResult> specification;
    private readonly int mostExplanations;
    private readonly List<(TState Next, TResult Result)> outcomes = [];
    private readonly TCall[] calls;
    private readonly bool[] isPending;
    private Explanations<TState, TResult> current;
    private Explanations<TState, TResult> next;

    /// <summary>The <paramref name="callers"/> are numbered from 0, and each has at most one call pending.</summary>
    public ExplanationChecker(SequentialSpecification<TState, TCall, TResult> specification, int callers, int mostExplanations)
    {
        this.specification = specification;
        this.mostExplanations = mostExplanations;
        calls = new TCall[callers];
        isPending = new bool[callers];
        current = new(callers, specification.Comparer);
        next = new(callers, specification.Comparer);
        current.Add(specification.Initial, new Effect<TResult>[callers], 0, default);
    }

    public Explanations<TState, TResult> Explanations => current;

    /// <summary>The callers whose calls have not returned, in ascending order.</summary>
    public IEnumerable<int> Pending => Enumerable.Range(0, calls.Length).Where(IsPending);

    public bool IsPending(int caller) => isPending[caller];

    public TCall CallOf(int caller) => calls[caller];

    /// <summary>Drops all calls and explanations, so that saved ones can be put in their place.</summary>
    public void Clear()
    {
        Array.Clear(isPending);
        current.Clear();
    }

    public void Call(int caller, TCall call)
    {
        isPending[caller] = true;
        calls[caller] = call;
    }

    /// <summary>Returns null if the history is still linearizable. A failure carries the <paramref name="mark"/>.</summary>
    public HistoryFailure<TCall, TResult>? Return(int caller, TResult result, long mark = 0)
    {
        isPending[caller] = false;
        next.Clear();

        // The set grows while it is gone through, by the explanations in which other pending calls take effect first.
        for (var k = 0; k < current.Count; k++)
        {
            FindOutcomes(k, caller);
            foreach (var (after, answer) in outcomes)
                if (EqualityComparer<TResult>.Default.Equals(answer, result))
                    next.Add(after, current.Effects(k), caller, default);
            if (current.Effects(k)[caller].HasHappened)
                continue;
            LetOthersGoFirst(k);
            if (current.Count > mostExplanations)
                return new(HistoryFailureKind.TooManyExplanations, caller, calls[caller], result, mark);
        }

        if (next.Count == 0)
            return Unexplained(caller, result, mark);
        (current, next) = (next, current);
        return null;
    }

    private void LetOthersGoFirst(int k)
    {
        for (var other = 0; other < isPending.Length; other++)
        {
            if (!isPending[other] || current.Effects(k)[other].HasHappened)
                continue;
            FindOutcomes(k, other);
            foreach (var (after, answer) in outcomes)
                current.Add(after, current.Effects(k), other, new(HasHappened: true, answer));
        }
    }

    /// <summary>Fills <see cref="outcomes"/> for a call in one explanation, and returns the specification's refusal, if any.</summary>
    private Exception? FindOutcomes(int k, int caller)
    {
        var effect = current.Effects(k)[caller];
        if (!effect.HasHappened)
            return specification.Apply(current.State(k), caller, calls[caller], outcomes);
        outcomes.Clear();
        outcomes.Add((current.State(k), effect.Result));
        return null;
    }

    private HistoryFailure<TCall, TResult> Unexplained(int caller, TResult result, long mark)
    {
        HashSet<TResult> allowed = [];
        Exception? refusal = null;
        for (var k = 0; k < current.Count; k++)
        {
            refusal = FindOutcomes(k, caller) ?? refusal;
            allowed.UnionWith(outcomes.Select(outcome => outcome.Result));
        }

        return new(HistoryFailureKind.NoExplanation, caller, calls[caller], result, mark) { Allowed = allowed, Refusal = refusal };
    }
}
