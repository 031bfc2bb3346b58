namespace Doorway.Model;

/// <summary>
/// What an object's operations would do if each were one step. Each meaning is a function of the state and the calling process.
/// An operation with <c>mostSteps</c> claims to be wait-free within that many accesses, coins and choices. Where a meaning throws as
/// an empty collection does, the operation cannot happen in that state, and waits for another.
/// </summary>
public sealed class Specification<TState> : IMachinery
    where TState : notnull
{
    private readonly Setup setup;
    private readonly Meanings<TState> target;

    internal Specification(Setup setup, Meanings<TState> target)
    {
        this.setup = setup;
        this.target = target;
    }

    /// <summary>An operation without argument or result.</summary>
    public Operation<None, None> Command(string name, Func<TState, int, TState> meaning, int? mostSteps = null) =>
        Define(name, Domain.None, Domain.None, meaning, mostSteps, (state, process, _, outcomes) =>
            outcomes.Add((meaning(state, process), 0))
        );

    /// <summary>An operation with an argument.</summary>
    public Operation<TArgument, None> Command<TArgument>(
        string name,
        Domain<TArgument> argument,
        Func<TState, int, TArgument, TState> meaning,
        int? mostSteps = null
    ) =>
        Define(name, argument, Domain.None, meaning, mostSteps, (state, process, code, outcomes) =>
            outcomes.Add((meaning(state, process, argument.Decode(code)), 0))
        );

    /// <summary>An operation with a result. It may change the state too.</summary>
    public Operation<None, TResult> Function<TResult>(
        string name,
        Domain<TResult> result,
        Func<TState, int, (TState, TResult)> meaning,
        int? mostSteps = null
    ) => Define(name, Domain.None, result, meaning, mostSteps, (state, process, _, outcomes) =>
        {
            var (next, answer) = meaning(state, process);
            outcomes.Add((next, result.Encode(answer)));
        });

    /// <summary>An operation with an argument and a result.</summary>
    public Operation<TArgument, TResult> Function<TArgument, TResult>(
        string name,
        Domain<TArgument> argument,
        Domain<TResult> result,
        Func<TState, int, TArgument, (TState, TResult)> meaning,
        int? mostSteps = null
    ) => Define(name, argument, result, meaning, mostSteps, (state, process, code, outcomes) =>
        {
            var (next, answer) = meaning(state, process, argument.Decode(code));
            outcomes.Add((next, result.Encode(answer)));
        });

    /// <summary>An operation that may have any of several outcomes, each a state and a result. Where it has none, it waits.</summary>
    public Operation<None, TResult> Relation<TResult>(
        string name,
        Domain<TResult> result,
        Func<TState, int, IEnumerable<(TState, TResult)>> outcomes,
        int? mostSteps = null
    ) =>
        Define(name, Domain.None, result, outcomes, mostSteps, (state, process, _, all) =>
            AddAll(name, outcomes(state, process), result, all)
        );

    /// <summary>The same, with an argument.</summary>
    public Operation<TArgument, TResult> Relation<TArgument, TResult>(
        string name,
        Domain<TArgument> argument,
        Domain<TResult> result,
        Func<TState, int, TArgument, IEnumerable<(TState, TResult)>> outcomes,
        int? mostSteps = null
    ) =>
        Define(name, argument, result, outcomes, mostSteps, (state, process, code, all) =>
            AddAll(name, outcomes(state, process, argument.Decode(code)), result, all)
        );

    private static void AddAll<TResult>(
        string name,
        IEnumerable<(TState, TResult)> outcomes,
        Domain<TResult> result,
        List<(TState, long)> all
    )
    {
        foreach (var (next, answer) in outcomes)
        {
            if (all.Count == Domain.EnumerableSize)
                throw new ProtocolException($"the specification gives {name} more than {all.Count:N0} outcomes in one state");
            all.Add((next, result.Encode(answer)));
        }
    }

    private Operation<TArgument, TResult> Define<TArgument, TResult>(
        string name,
        Domain<TArgument> argument,
        Domain<TResult> result,
        Delegate function,
        int? mostSteps,
        Meanings<TState>.Meaning meaning
    )
    {
        setup.Functions.Add(function);
        return setup.Operation(name, argument, result, mostSteps, id => target.Define(id, meaning, function));
    }
}
