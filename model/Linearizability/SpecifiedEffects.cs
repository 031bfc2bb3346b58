namespace Doorway.Model;

/// <summary>The effects of calls under any <see cref="SequentialSpecification{TState,TCall,TResult}"/>, of which nothing else is known.</summary>
internal class SpecifiedEffects<TCall, TResult>(AbstractStates<TCall, TResult> states, IReadOnlyList<LoggedCall<TCall, TResult>> calls)
    : CallEffects
{
    /// <summary>What it costs to ask the specification, in moves.</summary>
    private const int EvaluationCost = 4;

    /// <summary>A guess, as a state may be of any type. Most are small, or share their parts with others.</summary>
    private const int BytesPerState = 400;

    private readonly Dictionary<AbstractState<TCall, TResult>, long> numbers = [];
    private readonly List<AbstractState<TCall, TResult>> byNumber = [];

    public override long Work => EvaluationCost * states.Evaluations;

    public override long Bytes => (long)BytesPerState * byNumber.Count;

    protected IReadOnlyList<LoggedCall<TCall, TResult>> Calls => calls;

    public AbstractState<TCall, TResult> this[long state] => byNumber[(int)state];

    public long NumberOf(AbstractState<TCall, TResult> state)
    {
        if (numbers.TryAdd(state, byNumber.Count))
            byNumber.Add(state);
        return numbers[state];
    }

    /// <summary>All that a call could lead to and return, whatever it did return.</summary>
    public (AbstractState<TCall, TResult> State, TResult Result)[] Outcomes(long state, int call) =>
        states.Outcomes(this[state], calls[call].Caller, calls[call].Call);

    public override void Apply(long state, int call, List<long> next)
    {
        foreach (var (after, result) in Outcomes(state, call))
            if (calls[call].Admits(result))
                next.Add(NumberOf(after));
    }
}
