namespace Doorway.Model;

/// <summary>A sequential specification whose operations are C# functions, which are watched for side effects.</summary>
internal sealed class Meanings<TState> : SequentialObject<TState>
    where TState : notnull
{
    private readonly DeclarationBuilder owner;
    private readonly Action requireCapturesUnchanged;
    private readonly StateComparer<TState> states;
    private readonly bool statesMayChange = StateComparer<TState>.MayChange();
    private readonly Dictionary<int, Delegate> functions = [];
    private Meaning?[] meanings = [];
    private bool asksCaller;

    public Meanings(DeclarationBuilder owner, TState initial, StateComparer<TState> states, Action requireCapturesUnchanged)
        : base(initial, states.Quickest)
    {
        this.owner = owner;
        this.requireCapturesUnchanged = requireCapturesUnchanged;
        this.states = states;
    }

    /// <summary>Adds each next state and result that the state, the process and the argument allow.</summary>
    public delegate void Meaning(TState state, int process, long argument, List<(TState Next, long Result)> outcomes);

    public override bool AsksCaller => asksCaller;

    protected override IReadOnlyList<OperationInfo> Operations => owner.OperationsById;

    /// <summary>The <paramref name="function"/> is the user's own, whose second parameter is the calling process.</summary>
    public void Define(int operation, Meaning meaning, Delegate function)
    {
        functions[operation] = function;
        asksCaller |= Instructions.MayUseParameter(function, 1);
        Array.Resize(ref meanings, operation + 1);
        meanings[operation] = meaning;
    }

    public override bool OnlyMovesItems(IEnumerable<int> operations) => operations.All(id => DataIndependence.IsProved(functions[id]));

    public override bool Covers(int operation) => operation < meanings.Length && meanings[operation] is not null;

    public override Exception? Apply(TState state, int caller, CodedCall call, List<(TState Next, long Result)> outcomes)
    {
        // A checker may ask for a long time without a step, so each meaning is a turn of its own to the watchdog.
        RunningCode.OnThisThread.Turns++;
        var before = statesMayChange ? states.Spell(state) : null;
        Exception? refusal = null;
        outcomes.Clear();
        try
        {
            meanings[call.Operation]!(state, caller, call.Argument, outcomes);
        }
        catch (Exception thrown)
            when (thrown is InvalidOperationException or ArgumentOutOfRangeException or IndexOutOfRangeException or KeyNotFoundException)
        {
            refusal = thrown;
        }
        catch (Exception thrown) when (thrown is not BadInputException)
        {
            throw ProtocolException.From(
                thrown,
                advice: "a specification is tried in every order of the calls; where one cannot happen, throw InvalidOperationException"
            );
        }

        requireCapturesUnchanged();
        if (before is not null && !ContentComparer.Comparer.Equals(before, states.Spell(state)))
            throw new ProtocolException(
                owner.Definition.DeclaredAt,
                $"the meaning of {owner.OperationsById[call.Operation].Name} changes the state that it is given; "
                    + "a specification's state must be immutable, so use tuples, records and System.Collections.Immutable"
            );
        return refusal;
    }
}
