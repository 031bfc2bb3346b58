namespace Doorway.Model;

/// <summary>Feeds the calls and returns of one execution to a checker of histories, with its accesses to registers as hints.</summary>
internal sealed class SampledLinearizability<TState>(Declaration declaration, SequentialObject<TState> specification)
    : PropertyMonitor(LinearizabilityFindings.Watches(declaration))
    where TState : notnull
{
    private const int MostExplanations = 1000;

    private static readonly EventKindSet Hints = EventKindSet.Of(EventKind.Read, EventKind.Write, EventKind.EndWrite, EventKind.Update);

    private readonly HistoryChecker<TState, CodedCall, long> checker = new(specification, declaration.Processes, MostExplanations);

    /// <summary>How many calls have returned, with or without a meaning. A return is marked with this.</summary>
    private long returns;

    /// <summary>The processes that are in a call with a meaning.</summary>
    private ProcessSet calling;

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            if (e.Kind == EventKind.Return)
                Return(e, findings);
            else if (e.Kind == EventKind.Call && specification.Covers(e.Operation))
            {
                calling.Add(e.Process);
                checker.Call(e.Process, new(e.Operation, e.Argument));
            }
            else if (e.Kind is EventKind.TimeOut or EventKind.Restart && calling.Contains(e.Process))
                End(e.Process, UnknownOutcomes.Result, findings);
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
        catch (MonitorLimitException limit)
        {
            findings.Add(limit.Finding);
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
        if (specification.Covers(e.Operation))
            End(e.Process, e.Returned, findings);
    }

    private void End(int process, long result, List<Finding> findings)
    {
        calling.Remove(process);
        using var scope = RunningCode.Enter(declaration.Definition);
        if (checker.Return(process, result, mark: returns) is { } failure)
            findings.Add(FindingOf(failure));
    }

    private Finding FindingOf(HistoryFailure<CodedCall, long> failure) =>
        LinearizabilityFindings.Of(declaration, failure, MostExplanations) with
        {
            ReturnsSince = failure.Kind == HistoryFailureKind.NoOrder ? (int)(returns - failure.Mark) : null,
        };
}
