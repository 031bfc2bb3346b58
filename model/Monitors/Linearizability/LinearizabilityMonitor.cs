namespace Doorway.Model;

/// <summary>
/// Keeps every way in which the history so far can be explained: an abstract state, and the results of those pending calls that
/// have already taken effect. Calls take effect as late as possible, at a return.
/// </summary>
internal sealed class LinearizabilityMonitor<TState> : PropertyMonitor
    where TState : notnull
{
    /// <summary>In place of a result: the call has not taken effect.</summary>
    public const long NotYet = long.MinValue;

    private readonly Declaration declaration;
    private readonly SequentialObject<TState> specification;
    private readonly int mostExplanations;
    private readonly List<(TState State, long Result)> outcomes = [];
    private readonly (int Operation, long Argument)[] calls;
    private readonly Dictionary<TState, int> stateIds;
    private readonly List<TState> statesById = [];
    private Explanations<TState> current;
    private Explanations<TState> next;
    private ProcessSet pending;
    private bool testsSymmetry;

    public LinearizabilityMonitor(Declaration declaration, SequentialObject<TState> specification, int mostExplanations = 100_000)
        : base(EventKindSet.Of(EventKind.Call, EventKind.Return))
    {
        this.declaration = declaration;
        this.specification = specification;
        this.mostExplanations = mostExplanations;
        calls = new (int, long)[declaration.Processes];
        current = new(declaration.Processes, specification.Comparer);
        next = new(declaration.Processes, specification.Comparer);
        stateIds = new(specification.Comparer);
        current.Add(specification.Initial, [.. Enumerable.Repeat(NotYet, declaration.Processes)], 0, NotYet);
    }

    public Explanations<TState> Explanations => current;

    public ProcessSet Pending => pending;

    public (int Operation, long Argument) CallOf(int process) => calls[process];

    public override bool AgreesToSwaps() => testsSymmetry = true;

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            if (e.Kind is not (EventKind.Call or EventKind.Return) || !specification.Covers(e.Operation))
                continue;
            if (e.Kind == EventKind.Call)
            {
                pending.Add(e.Process);
                calls[e.Process] = (e.Operation, e.Argument);
            }
            else if (Return(e.Process, e.Returned) is { } finding)
                findings.Add(finding);
        }
    }

    public override void Save(List<long> state)
    {
        state.Add((long)pending.Bits);
        foreach (var p in pending)
            state.AddRange(calls[p].Operation, calls[p].Argument);
        var rows = new long[current.Count][];
        for (var k = 0; k < rows.Length; k++)
        {
            if (stateIds.TryAdd(current.State(k), statesById.Count))
                statesById.Add(current.State(k));
            rows[k] = [stateIds[current.State(k)], .. current.Results(k)];
        }

        Array.Sort(rows, (a, b) => a.AsSpan().SequenceCompareTo(b));
        state.Add(rows.Length);
        foreach (var row in rows)
            state.AddRange(row);
    }

    public override void Load(ref StateReader state)
    {
        pending = new((ulong)state.Next());
        foreach (var p in pending)
            calls[p] = ((int)state.Next(), state.Next());
        current.Clear();
        Span<long> results = stackalloc long[calls.Length];
        for (var left = state.Next(); left > 0; left--)
        {
            var abstractState = statesById[(int)state.Next()];
            state.Fill(results);
            current.Add(abstractState, results, 0, results[0]);
        }
    }

    // Throwing is how a partial specification says that a call cannot happen, so this is no error of the protocol's.
    private static string Objection(Exception refusal)
    {
        var place = Site.Of(new(refusal, fNeedFileInfo: true)) is { } site ? $": {site} rules it out" : "";
        var hasOwnWords = refusal.Message != new InvalidOperationException().Message;
        return hasOwnWords ? $"{place} ({refusal.Message.ReplaceLineEndings(" ")})" : place;
    }

    private Finding? Return(int process, long result)
    {
        using var scope = RunningCode.Enter(declaration.Definition);
        pending.Remove(process);
        next.Clear();

        // `current` grows as we go, by letting other pending calls take effect first.
        for (var k = 0; k < current.Count; k++)
        {
            Explain(k, process);
            foreach (var (after, answer) in outcomes)
                if (answer == result)
                    next.Add(after, current.Results(k), process, NotYet);
            if (current.Results(k)[process] != NotYet)
                continue;
            foreach (var other in pending)
            {
                if (current.Results(k)[other] != NotYet)
                    continue;
                Explain(k, other);
                foreach (var (after, answer) in outcomes)
                    current.Add(after, current.Results(k), other, answer);
            }

            scope.Turn();
            if (current.Count > mostExplanations)
                return new(
                    Property.Linearizability,
                    $"the overlapping calls can be ordered in more than {mostExplanations:N0} ways, which is the monitor's limit; "
                        + "use fewer processes (-n), a smaller workload, or fewer outcomes",
                    pending,
                    FindingKind.Limit
                );
        }

        if (next.Count == 0)
            return Unexplained(process, result);
        (current, next) = (next, current);
        return null;
    }

    private Exception? Explain(int k, int process)
    {
        if (current.Results(k)[process] is not NotYet and var known)
        {
            outcomes.Clear();
            outcomes.Add((current.State(k), known));
            return null;
        }

        var (operation, argument) = calls[process];
        var refusal = specification.Apply(current.State(k), operation, process, argument, outcomes);
        if (testsSymmetry && !specification.IsAlikeForAll(current.State(k), operation, declaration.Processes, argument, outcomes))
            throw new AsymmetryException();
        return refusal;
    }

    private Finding Unexplained(int process, long result)
    {
        var operation = declaration.OperationsById[calls[process].Operation];
        var possible = new SortedSet<long>();
        Exception? refusal = null;
        for (var k = 0; k < current.Count; k++)
        {
            refusal = Explain(k, process) ?? refusal;
            possible.UnionWith(outcomes.Select(outcome => outcome.Result));
        }

        var allowed = possible.Take(4).Select(code => code < 0 ? "a value outside its domain" : operation.Result.Format(code));
        var reason =
            possible.Count > 0 ? $"the calls so far allow only {string.Join(" or ", allowed)}"
            : refusal is null ? "the specification gives it no outcome in any order of the calls so far"
            : $"the specification cannot take it in any order of the calls so far{Objection(refusal)}";
        var message = $"process {process}'s {operation.Returned(calls[process].Argument, result)}, but {reason}";
        return new(Property.Linearizability, message, ProcessSet.All(calls.Length));
    }
}
