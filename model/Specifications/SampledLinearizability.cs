namespace Doorway.Model;

/// <summary>Feeds the calls and returns of one execution to a checker of histories, with its accesses to registers as hints.</summary>
internal sealed class SampledLinearizability<TState>(Declaration declaration, SequentialObject<TState> specification)
    : PropertyMonitor(EventKindSet.Of(EventKind.Call, EventKind.Return))
    where TState : notnull
{
    private const int MostExplanations = 1000;

    private static readonly EventKindSet Hints = EventKindSet.Of(EventKind.Read, EventKind.Write, EventKind.EndWrite, EventKind.Update);

    private readonly HistoryChecker<TState, CodedCall, long> checker = new(specification, declaration.Processes, MostExplanations);

    /// <summary>How many calls have returned, with or without a meaning. A return is marked with this.</summary>
    private long returns;

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            if (e.Kind == EventKind.Return)
                Return(e, findings);
            else if (e.Kind == EventKind.Call && specification.Covers(e.Operation))
                checker.Call(e.Process, new(e.Operation, e.Argument));
            else if (checker.UsesHints && e.OnRegister)
                checker.Hint(e.Process, HintOf(e));
        }

        if (checker.UsesHints)
            Watches |= Hints;
    }

    public override void Finish(List<Finding> findings)
    {
        try
        {
            using var scope = RunningCode.Enter(declaration.Definition);
            if (checker.Finish() is { } failure)
                findings.Add(FindingOf(failure));
        }
        catch (ProtocolException error)
        {
            findings.Add(Finding.Of(error));
        }
    }

    public override void Save(List<long> state) => throw new NotSupportedException("a search keeps every explanation");

    public override void Load(ref StateReader state) => throw new NotSupportedException("a search keeps every explanation");

    private static AccessHint HintOf(in Event access) =>
        access.Kind switch
        {
            EventKind.Read => AccessHint.Read,
            EventKind.Update => access.Written == access.Value ? AccessHint.Read : AccessHint.Update,
            _ => AccessHint.Write,
        };

    private void Return(in Event e, List<Finding> findings)
    {
        returns++;
        if (!specification.Covers(e.Operation))
            return;
        using var scope = RunningCode.Enter(declaration.Definition);
        if (checker.Return(e.Process, e.Returned, mark: returns) is { } failure)
            findings.Add(FindingOf(failure));
    }

    private Finding FindingOf(HistoryFailure<CodedCall, long> failure) =>
        LinearizabilityFindings.Of(declaration, failure, MostExplanations) with
        {
            ReturnsSince = failure.Kind == HistoryFailureKind.NoOrder ? (int)(returns - failure.Mark) : null,
        };
}
