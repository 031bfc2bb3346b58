namespace Doorway.Model;

/// <summary>
/// Linearizability of one execution. While the history has few explanations it keeps them all, and so objects at the very return
/// that is wrong. When they become too many, it turns to a log that it has kept meanwhile, and looks for one order, a little late.
/// </summary>
internal sealed class SampledLinearizability<TState> : PropertyMonitor
    where TState : notnull
{
    private const int MostExplanations = 1000;

    /// <summary>With so few callers, or so few explanations, no log is needed yet.</summary>
    private const int FewCallers = 4;
    private const int FewExplanations = 16;

    /// <summary>In returns: how often the log is judged, and how far behind, so that the results of overlapping calls are known.</summary>
    private const int Stride = 128;
    private const int LongestUnusedLog = 10_000;
    private const int MostKindsOfCall = 5000;

    private readonly Declaration declaration;
    private readonly SequentialObject<TState> specification;
    private readonly LinearizabilityMonitor<TState> exact;
    private readonly List<Finding> found = [];
    private AbstractStates<TState>? states;
    private CallLog? log;
    private List<OrderRoot> roots = [];
    private OrderFinder? finder;
    private bool hasReported;

    /// <summary>Every call that has been made, if the log began with the execution and they are few.</summary>
    private HashSet<(int Operation, int Process, long Argument)>? kindsOfCall;

    public SampledLinearizability(Declaration declaration, SequentialObject<TState> specification)
        : base(EventKindSet.Of(EventKind.Call, EventKind.Return))
    {
        this.declaration = declaration;
        this.specification = specification;
        exact = new(declaration, specification, MostExplanations);
        if (declaration.Processes <= FewCallers)
            return;
        kindsOfCall = [];
        StartLog();
    }

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        if (log is null && exact.Explanations.Count > FewExplanations)
            StartLog();
        if (log is null)
            exact.Observe(step, found);
        else
            foreach (ref readonly var e in step)
                Log(e);
        if (found.Count == 0)
            return;
        findings.AddRange(found);
        found.Clear();
        hasReported = true;
    }

    public override void Finish(List<Finding> findings)
    {
        try
        {
            if (finder is not null && !hasReported && Judge(log!.End) is { } finding)
                findings.Add(finding);
        }
        catch (ProtocolException error)
        {
            findings.Add(Finding.Of(error));
        }
    }

    public override void Save(List<long> state) => throw new NotSupportedException("a search keeps every explanation");

    public override void Load(ref StateReader state) => throw new NotSupportedException("a search keeps every explanation");

    private void Log(in Event e)
    {
        var isSpecified = e.Kind is EventKind.Call or EventKind.Return && specification.Covers(e.Operation);
        if (isSpecified && e.Kind == EventKind.Call)
        {
            log!.Begin(e.Process, e.Operation, e.Argument);
            if (kindsOfCall?.Add((e.Operation, e.Process, e.Argument)) == true && kindsOfCall.Count > MostKindsOfCall)
                kindsOfCall = null;
        }
        else if (e.OnRegister || e.Kind == EventKind.Return)
            log!.Observe(e);
        if (!isSpecified || found.Count > 0)
            return;
        if (finder is null)
            KeepAll(e);
        else if (
            e.Kind == EventKind.Return
            && log!.End % Stride == 0
            && log.End - Stride > log.First
            && Judge(log.End - Stride) is { } finding
        )
            found.Add(finding);
    }

    private void KeepAll(in Event e)
    {
        exact.Observe(new(in e), found);
        if (found.RemoveAll(finding => finding.Kind == FindingKind.Limit) > 0)
            finder = new(declaration, log!, states!, roots);
        else if (found.Count == 0 && log!.End - log.First > (exact.Explanations.Count > FewExplanations ? LongestUnusedLog : Stride))
            Rebase();
    }

    private Finding? Judge(int end)
    {
        using var scope = RunningCode.Enter(declaration.Definition);
        return finder!.Judge(end, AnyState);
    }

    private List<AbstractState>? AnyState(int most)
    {
        try
        {
            return kindsOfCall is null ? null : states!.Closure(specification.Initial, kindsOfCall, most);
        }
        catch (ProtocolException)
        {
            // The specification need not be ready for orders that this execution rules out.
            return null;
        }
    }

    private void StartLog()
    {
        log = new(declaration.Processes);
        states = new(specification);
        Watches |= EventKindSet.Of(EventKind.Read, EventKind.Write, EventKind.EndWrite, EventKind.Update);
        foreach (var p in exact.Pending)
            log.Begin(p, exact.CallOf(p).Operation, exact.CallOf(p).Argument);
        Rebase();
    }

    // The explanations stand for all that has happened, so the log can begin here.
    private void Rebase()
    {
        log!.DropBefore(log.End);
        var all = exact.Explanations;
        var pending = exact.Pending.ToArray();
        roots =
        [
            .. from k in Enumerable.Range(0, all.Count)
            let done = pending.Where(p => all.Results(k)[p] != LinearizabilityMonitor<TState>.NotYet)
            select new OrderRoot(states!.Of(all.State(k)), [.. done.Select(p => (log.OpenCall(p)!, all.Results(k)[p]))]),
        ];
    }
}
