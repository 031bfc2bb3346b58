namespace Doorway.Model;

/// <summary>Feeds a protocol's calls and returns to a checker that keeps every explanation, and saves those as part of a search's state.</summary>
internal sealed class LinearizabilityMonitor<TState> : PropertyMonitor
    where TState : notnull
{
    private const int MostExplanations = 100_000;

    /// <summary>This is saved in place of a result for a call that has not taken effect. No code is that low.</summary>
    private const long NoEffect = long.MinValue;

    private readonly Declaration declaration;
    private readonly SequentialObject<TState> specification;
    private readonly SymmetryGuard<TState> symmetry;
    private readonly ExplanationChecker<TState, CodedCall, long> checker;
    private readonly Dictionary<TState, int> stateIds;
    private readonly List<TState> statesById = [];

    public LinearizabilityMonitor(Declaration declaration, SequentialObject<TState> specification)
        : base(LinearizabilityFindings.Watches(declaration))
    {
        this.declaration = declaration;
        this.specification = specification;
        symmetry = new(specification, declaration.Processes);
        checker = new(symmetry, declaration.Processes, MostExplanations);
        stateIds = new(specification.Comparer);
    }

    public override bool AgreesToSwaps()
    {
        symmetry.IsOn = true;
        return true;
    }

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            var isUnknown = e.Kind is EventKind.TimeOut or EventKind.Restart && checker.IsPending(e.Process);
            if (!isUnknown && (e.Kind is not (EventKind.Call or EventKind.Return) || !specification.Covers(e.Operation)))
                continue;
            if (e.Kind == EventKind.Call)
                checker.Call(e.Process, new(e.Operation, e.Argument));
            else if (Return(e.Process, isUnknown ? UnknownOutcomes.Result : e.Returned) is { } failure)
                findings.Add(LinearizabilityFindings.Of(declaration, failure, MostExplanations));
        }
    }

    public override void Save(List<long> state)
    {
        var pending = new ProcessSet();
        for (var p = 0; p < declaration.Processes; p++)
            if (checker.IsPending(p))
                pending.Add(p);
        state.Add((long)pending.Bits);
        foreach (var p in pending)
            state.AddRange(checker.CallOf(p).Operation, checker.CallOf(p).Argument);

        // The rows are sorted, so that equal sets of explanations save alike.
        var rows = new long[checker.Explanations.Count][];
        for (var k = 0; k < rows.Length; k++)
            rows[k] = RowOf(k);
        Array.Sort(rows, (a, b) => a.AsSpan().SequenceCompareTo(b));
        state.Add(rows.Length);
        foreach (var row in rows)
            state.AddRange(row);
    }

    public override void Load(ref StateReader state)
    {
        checker.Clear();
        foreach (var p in new ProcessSet((ulong)state.Next()))
            checker.Call(p, new((int)state.Next(), state.Next()));
        Span<Effect<long>> effects = stackalloc Effect<long>[declaration.Processes];
        for (var left = state.Next(); left > 0; left--)
        {
            var abstractState = statesById[(int)state.Next()];
            foreach (ref var effect in effects)
                effect = state.Next() is not NoEffect and var result ? new(HasHappened: true, result) : default;
            checker.Explanations.Add(abstractState, effects, 0, effects[0]);
        }
    }

    private HistoryFailure<CodedCall, long>? Return(int process, long result)
    {
        using var scope = RunningCode.Enter(declaration.Definition);
        return checker.Return(process, result);
    }

    /// <summary>An explanation as numbers: the id of its state, and then a result for each process.</summary>
    private long[] RowOf(int explanation)
    {
        var state = checker.Explanations.State(explanation);
        if (!stateIds.TryGetValue(state, out var id))
        {
            id = stateIds[state] = statesById.Count;
            statesById.Add(state);
        }

        var effects = checker.Explanations.Effects(explanation);
        var row = new long[1 + effects.Length];
        row[0] = id;
        for (var p = 0; p < effects.Length; p++)
            row[1 + p] = effects[p].HasHappened ? effects[p].Result : NoEffect;
        return row;
    }
}
