namespace Doorway.Model;

/// <summary>A call as a protocol's events have it: the id of an operation, and the code of its argument.</summary>
internal readonly record struct CodedCall(int Operation, long Argument);

/// <summary>A protocol's specification without the type of its states, for a search of its own.</summary>
internal interface ICodedSpecification : ISpecification
{
    (AbstractStates<CodedCall, long> States, AbstractState<CodedCall, long> Initial) NewStates();

    Container? AsContainer(IReadOnlyList<LoggedCall<CodedCall, long>> calls, IReadOnlyList<CallInterval> intervals);
}

/// <summary>A protocol's sequential specification, whose arguments and results are the codes of their domains.</summary>
internal abstract class SequentialObject<TState>(TState initial, IEqualityComparer<TState> comparer)
    : SequentialSpecification<TState, CodedCall, long>(initial, comparer),
        ICodedSpecification
    where TState : notnull
{
    protected abstract IReadOnlyList<OperationInfo> Operations { get; }

    public abstract bool Covers(int operation);

    /// <summary>Whether it is certain that the meanings of these operations never look at an item.</summary>
    public abstract bool OnlyMovesItems(IEnumerable<int> operations);

    public override Container? AsContainer(IReadOnlyList<LoggedCall<CodedCall, long>> calls, IReadOnlyList<CallInterval> intervals)
    {
        try
        {
            return new ContainerProbe<TState>(this, Operations).Probe(calls, intervals);
        }
        catch (Exception thrown)
            when (thrown is ProtocolException or NotSupportedException or ArgumentException or System.Text.Json.JsonException)
        {
            // A specification need not be ready for orders that the history rules out, and its values need not have any JSON.
            return null;
        }
    }

    public (AbstractStates<CodedCall, long> States, AbstractState<CodedCall, long> Initial) NewStates()
    {
        var states = new AbstractStates<TState, CodedCall, long>(this);
        return (states, states.Of(Initial));
    }

    public PropertyMonitor NewMonitor(Declaration declaration, bool forSearch = true) =>
        declaration.LeavesCallsOpen
            ? new UnknownOutcomes<TState>(this, Operations).MonitorOf(declaration, forSearch)
            : MonitorOf(declaration, forSearch);

    private PropertyMonitor MonitorOf(Declaration declaration, bool forSearch) =>
        forSearch ? new LinearizabilityMonitor<TState>(declaration, this) : new SampledLinearizability<TState>(declaration, this);
}
