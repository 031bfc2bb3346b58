namespace Doorway.Model;

/// <summary>
/// What an object's operations would do if each were one step. Each meaning is a function of the state and the calling process.
/// An operation with <c>mostSteps</c> claims to be wait-free within that many accesses, coins and choices.
/// </summary>
public sealed class Specification<TState> : IMachinery
    where TState : notnull
{
    private readonly Setup setup;
    private readonly SequentialObject<TState> target;

    internal Specification(Setup setup, SequentialObject<TState> target) => (this.setup, this.target) = (setup, target);

    /// <summary>An operation without argument or result.</summary>
    public Operation<None, None> Command(string name, Func<TState, int, TState> meaning, int? mostSteps = null) =>
        Command(name, OperationInfo.Nothing, (state, process, _) => meaning(state, process), mostSteps);

    /// <summary>An operation with an argument.</summary>
    public Operation<TArgument, None> Command<TArgument>(
        string name,
        Domain<TArgument> argument,
        Func<TState, int, TArgument, TState> meaning,
        int? mostSteps = null
    ) => Function(name, argument, OperationInfo.Nothing, (state, process, given) => (meaning(state, process, given), default), mostSteps);

    /// <summary>An operation with a result. It may change the state too.</summary>
    public Operation<None, TResult> Function<TResult>(
        string name,
        Domain<TResult> result,
        Func<TState, int, (TState, TResult)> meaning,
        int? mostSteps = null
    ) => Function(name, OperationInfo.Nothing, result, (state, process, _) => meaning(state, process), mostSteps);

    /// <summary>An operation with an argument and a result.</summary>
    public Operation<TArgument, TResult> Function<TArgument, TResult>(
        string name,
        Domain<TArgument> argument,
        Domain<TResult> result,
        Func<TState, int, TArgument, (TState, TResult)> meaning,
        int? mostSteps = null
    ) => setup.Operation(name, argument, result, mostSteps, id => target.Meanings[id] = (state, process, code) =>
            {
                var (next, answer) = meaning(state, process, argument.Decode(code));
                return (next, result.Encode(answer));
            });
}

internal interface ISpecification
{
    PropertyMonitor NewMonitor(Instance instance);
}

/// <summary>A specification over codes.</summary>
internal sealed class SequentialObject<TState>(TState initial) : ISpecification
    where TState : notnull
{
    public TState Initial => initial;

    public IEqualityComparer<TState> Comparer { get; } = StateComparer<TState>.Create();

    /// <summary>By operation: state, process and argument give the next state and the result.</summary>
    public Dictionary<int, Func<TState, int, long, (TState, long)>> Meanings { get; } = [];

    public PropertyMonitor NewMonitor(Instance instance) => new LinearizabilityMonitor<TState>(instance, this);
}
