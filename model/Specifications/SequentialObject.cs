namespace Doorway.Model;

/// <summary>A call as a protocol's events have it: the id of an operation, and the code of its argument.</summary>
internal readonly record struct CodedCall(int Operation, long Argument);

/// <summary>A protocol's sequential specification, whose arguments and results are the codes of their domains.</summary>
internal abstract class SequentialObject<TState>(TState initial, IEqualityComparer<TState> comparer)
    : SequentialSpecification<TState, CodedCall, long>(initial, comparer),
        ISpecification
    where TState : notnull
{
    public abstract bool Covers(int operation);

    public PropertyMonitor NewMonitor(Declaration declaration, bool forSearch = true) =>
        forSearch ? new LinearizabilityMonitor<TState>(declaration, this) : new SampledLinearizability<TState>(declaration, this);
}
