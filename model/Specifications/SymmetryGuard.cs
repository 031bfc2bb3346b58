namespace Doorway.Model;

/// <summary>
/// Stands in for a specification in a search. Whether that treats all processes alike shows only as it is used, so once the search swaps
/// processes, each call is tried for every one of them.
/// </summary>
internal sealed class SymmetryGuard<TState>(SequentialObject<TState> specification, int processes)
    : SequentialSpecification<TState, CodedCall, long>(specification.Initial, specification.Comparer)
    where TState : notnull
{
    public bool IsOn { get; set; }

    /// <exception cref="AsymmetryException">Another process would get other outcomes.</exception>
    public override Exception? Apply(TState state, int caller, CodedCall call, List<(TState Next, long Result)> outcomes)
    {
        var refusal = specification.Apply(state, caller, call, outcomes);
        if (IsOn && !IsAlikeForAll(state, call, outcomes))
            throw new AsymmetryException();
        return refusal;
    }

    private bool IsAlikeForAll(TState state, CodedCall call, List<(TState Next, long Result)> outcomes)
    {
        List<(TState Next, long Result)> others = [];
        try
        {
            for (var process = 0; process < processes; process++)
            {
                specification.Apply(state, process, call, others);
                if (
                    others.Count != outcomes.Count
                    || !others
                        .Zip(outcomes)
                        .All(pair => pair.First.Result == pair.Second.Result && Comparer.Equals(pair.First.Next, pair.Second.Next))
                )
                    return false;
            }

            return true;
        }
        catch (BadInputException)
        {
            // The meaning need not be defined for a process that never makes the call.
            return false;
        }
    }
}
