using System.Runtime.InteropServices;

namespace Doorway.Model;

/// <summary>A state of a specification that remembers where each call leads from it. Equal ones are nearly always the same object.</summary>
internal sealed class AbstractState<TCall, TResult>(object value)
{
    public object Value => value;

    public Dictionary<(int Caller, TCall Call), (AbstractState<TCall, TResult> State, TResult Result)[]> Outcomes { get; } = [];
}

/// <summary>A specification's states without their type, so that a search compares and hashes them by reference.</summary>
internal abstract class AbstractStates<TCall, TResult>
{
    /// <summary>How often the specification has been asked.</summary>
    public long Evaluations { get; protected set; }

    public abstract AbstractState<TCall, TResult> Of(object value);

    /// <summary>The same number for all callers that the specification cannot tell apart.</summary>
    public abstract int Standing(int caller);

    public abstract (AbstractState<TCall, TResult> State, TResult Result)[] Outcomes(
        AbstractState<TCall, TResult> state,
        int caller,
        TCall call
    );

    /// <summary>Every state that the calls can lead to in any order and number, or null if there are more than <paramref name="most"/>.</summary>
    public List<AbstractState<TCall, TResult>>? Closure(object initial, IReadOnlyCollection<(int Caller, TCall Call)> calls, int most)
    {
        List<AbstractState<TCall, TResult>> states = [Of(initial)];
        var seen = states.ToHashSet();
        for (var k = 0; k < states.Count && states.Count <= most; k++)
        {
            foreach (var (state, _) in calls.SelectMany(each => Outcomes(states[k], each.Caller, each.Call)))
                if (seen.Add(state))
                    states.Add(state);
        }

        return states.Count <= most ? states : null;
    }
}

internal sealed class AbstractStates<TState, TCall, TResult>(SequentialSpecification<TState, TCall, TResult> specification)
    : AbstractStates<TCall, TResult>
    where TState : notnull
{
    /// <summary>Beyond this many outcomes, all are forgotten.</summary>
    private const int MostRemembered = 200_000;

    private readonly Dictionary<TState, AbstractState<TCall, TResult>> known = new(specification.Comparer);
    private readonly List<AbstractState<TCall, TResult>> remembering = [];
    private readonly List<(TState State, TResult Result)> scratch = [];

    public override int Standing(int caller) => specification.AsksCaller ? caller : 0;

    public override AbstractState<TCall, TResult> Of(object value)
    {
        ref var state = ref CollectionsMarshal.GetValueRefOrAddDefault(known, (TState)value, out _);
        return state ??= new(value);
    }

    public override (AbstractState<TCall, TResult> State, TResult Result)[] Outcomes(
        AbstractState<TCall, TResult> state,
        int caller,
        TCall call
    )
    {
        caller = Standing(caller);
        if (state.Outcomes.TryGetValue((caller, call), out var outcomes))
            return outcomes;
        Evaluations++;
        if (Evaluations % MostRemembered == 0)
        {
            remembering.ForEach(each => each.Outcomes.Clear());
            remembering.Clear();
            known.Clear();
        }

        specification.Apply((TState)state.Value, caller, call, scratch);
        if (state.Outcomes.Count == 0)
            remembering.Add(state);
        return state.Outcomes[(caller, call)] = [.. scratch.Select(each => (Of(each.State), each.Result))];
    }
}
