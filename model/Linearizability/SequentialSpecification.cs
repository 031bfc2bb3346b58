namespace Doorway.Model;

/// <summary>What an object's calls would do if each were one step. Besides calls and returns, this is all that a checker needs.</summary>
/// <typeparam name="TState">The abstract state, which must be immutable.</typeparam>
/// <typeparam name="TCall">An operation with its argument. Equal calls must mean the same.</typeparam>
/// <typeparam name="TResult">What a call returns, compared by its own equality.</typeparam>
internal abstract class SequentialSpecification<TState, TCall, TResult>(TState initial, IEqualityComparer<TState> comparer)
    where TState : notnull
{
    public TState Initial => initial;

    public IEqualityComparer<TState> Comparer => comparer;

    /// <summary>Whether an outcome may turn on who calls. If not, equal calls of different callers are interchangeable.</summary>
    public virtual bool AsksCaller => true;

    /// <summary>Null unless it behaves as a stack or a queue, in all states that these calls could reach within their intervals.</summary>
    public virtual Container? AsContainer(IReadOnlyList<LoggedCall<TCall, TResult>> calls, IReadOnlyList<CallInterval> intervals) => null;

    /// <summary>
    /// Replaces the contents of <paramref name="outcomes"/> by each state and result that the call may lead to. There are none if it
    /// cannot happen in this state, and the return value may then say why.
    /// </summary>
    /// <exception cref="ProtocolException">The specification itself is wrong.</exception>
    public abstract Exception? Apply(TState state, int caller, TCall call, List<(TState Next, TResult Result)> outcomes);
}
