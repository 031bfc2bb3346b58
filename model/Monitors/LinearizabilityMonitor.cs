namespace Doorway.Model;

/// <summary>
/// Keeps every way in which the history so far can be explained: an abstract state, and the results of those pending calls that
/// have already taken effect. Calls take effect as late as possible, at a return.
/// </summary>
internal sealed class LinearizabilityMonitor<TState> : PropertyMonitor
    where TState : notnull
{
    private const int MostExplanations = 100_000;
    private const long NotYet = long.MinValue;

    private readonly Instance instance;
    private readonly Func<TState, int, long, (TState, long)>?[] meanings;
    private readonly (int Operation, long Argument)[] calls;
    private readonly Dictionary<TState, int> stateIds;
    private readonly List<TState> statesById = [];
    private Explanations<TState> current;
    private Explanations<TState> next;
    private ProcessSet pending;

    public LinearizabilityMonitor(Instance instance, SequentialObject<TState> specification)
        : base(Event.Mask(EventKind.Call, EventKind.Return))
    {
        this.instance = instance;
        meanings = [.. Enumerable.Range(0, instance.Operations.Count).Select(specification.Meanings.GetValueOrDefault)];
        calls = new (int, long)[instance.Processes];
        current = new(instance.Processes, specification.Comparer);
        next = new(instance.Processes, specification.Comparer);
        stateIds = new(specification.Comparer);
        current.Add(specification.Initial, [.. Enumerable.Repeat(NotYet, instance.Processes)], 0, NotYet);
    }

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            if (e.Kind is not (EventKind.Call or EventKind.Return) || meanings[e.Id] is null)
                continue;
            if (e.Kind == EventKind.Call)
            {
                pending.Add(e.Process);
                calls[e.Process] = (e.Id, e.Value);
            }
            else if (Return(e.Process, e.Value) is { } finding)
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

    private Finding? Return(int process, long result)
    {
        using var visit = Seat.For(instance.Protocol);
        pending.Remove(process);
        next.Clear();

        // `current` grows as we go, by letting other pending calls take effect first.
        for (var k = 0; k < current.Count; k++)
        {
            var (after, answer) = Explain(k, process);
            if (answer == result)
                next.Add(after, current.Results(k), process, NotYet);
            if (current.Results(k)[process] != NotYet)
                continue;
            foreach (var other in pending)
            {
                if (current.Results(k)[other] != NotYet)
                    continue;
                (after, answer) = Explain(k, other);
                current.Add(after, current.Results(k), other, answer);
            }

            visit.Turn();
            if (current.Count > MostExplanations)
                return new(
                    Property.Linearizability,
                    $"the overlapping calls can be ordered in more than {MostExplanations:N0} ways, which is the monitor's limit",
                    pending,
                    IsLimit: true
                );
        }

        if (next.Count == 0)
            return Unexplained(process, result);
        (current, next) = (next, current);
        return null;
    }

    private (TState, long) Explain(int k, int process)
    {
        if (current.Results(k)[process] is not NotYet and var known)
            return (current.State(k), known);
        try
        {
            return meanings[calls[process].Operation]!(current.State(k), process, calls[process].Argument);
        }
        catch (Exception thrown)
        {
            throw ProtocolException.From(thrown);
        }
    }

    private Finding Unexplained(int process, long result)
    {
        var operation = instance.Operations[calls[process].Operation];
        var possible = Enumerable
            .Range(0, current.Count)
            .Select(k => Explain(k, process).Item2)
            .Distinct()
            .Order()
            .Take(4)
            .Select(code => code < 0 ? "a value outside its domain" : operation.Result.Format(code));
        var message =
            $"process {process}'s {operation.Call(calls[process].Argument)} returned {operation.Result.Format(result)}, "
            + $"but the calls so far allow only {string.Join(" or ", possible)}";
        return new(Property.Linearizability, message, ProcessSet.All(calls.Length));
    }
}
