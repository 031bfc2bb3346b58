using System.Collections.Immutable;

namespace Doorway.Model;

/// <summary>So many calls of one process, all alike, that have ended with their outcomes unknown and have not taken effect.</summary>
internal readonly record struct OpenCalls(int Caller, CodedCall Call, int Count);

/// <summary>A state of a specification, with the calls that may still change it. They are sorted, so that equal states have equal lists.</summary>
internal sealed record Unsettled<TState>(TState State, ImmutableArray<OpenCalls> Calls);

internal static class UnknownOutcomes
{
    /// <summary>What a call returns when it times out, or its process crashes. No domain has this code.</summary>
    public const long Result = long.MinValue + 1;
}

/// <summary>
/// A specification in which any call may return <see cref="UnknownOutcomes.Result"/>, and then takes effect at any later time or never. Such a
/// call becomes part of the state, and takes effect just before some other call. So the checkers need know nothing of it, and each process
/// still has one call at a time. Where two ways lead to the same state, only that is kept which leaves more calls open, as it allows all that
/// the other does.
/// </summary>
internal sealed class UnknownOutcomes<TState>(SequentialObject<TState> inner, IReadOnlyList<OperationInfo> operations)
    : SequentialObject<Unsettled<TState>>(new(inner.Initial, []), new Sameness(inner.Comparer))
    where TState : notnull
{
    /// <summary>The most calls that are tried, to find the ways from one state.</summary>
    private const int MostTries = 20_000;

    protected override IReadOnlyList<OperationInfo> Operations => operations;

    public override bool Covers(int operation) => inner.Covers(operation);

    public override bool OnlyMovesItems(IEnumerable<int> operations) => false;

    public override Container? AsContainer(IReadOnlyList<LoggedCall<CodedCall, long>> calls, IReadOnlyList<CallInterval> intervals) => null;

    /// <exception cref="MonitorLimitException">The open calls can take effect in too many ways.</exception>
    public override Exception? Apply(
        Unsettled<TState> state,
        int caller,
        CodedCall call,
        List<(Unsettled<TState> Next, long Result)> outcomes
    )
    {
        outcomes.Clear();
        Exception? refusal = null;
        List<(TState Next, long Result)> plain = [];
        Dictionary<long, Frontier> byResult = [];
        foreach (var before in WaysFrom(state))
        {
            refusal = inner.Apply(before.State, caller, call, plain) ?? refusal;
            foreach (var (next, result) in plain)
            {
                byResult.TryAdd(result, new(inner.Comparer));
                if (before with { State = next } is var after && byResult[result].TryAdd(after))
                    outcomes.Add((after, result));
            }
        }

        outcomes.Add((state with { Calls = With(state.Calls, caller, call) }, UnknownOutcomes.Result));
        return refusal;
    }

    private static ImmutableArray<OpenCalls> With(ImmutableArray<OpenCalls> calls, int caller, CodedCall call)
    {
        var alike = calls.FirstOrDefault(open => (open.Caller, open.Call) == (caller, call));
        return
        [
            .. calls
                .Remove(alike)
                .Add(new(caller, call, alike.Count + 1))
                .OrderBy(open => (open.Caller, open.Call.Operation, open.Call.Argument)),
        ];
    }

    /// <summary>The state itself, and those in which some open calls have taken effect, with the fewest first.</summary>
    private List<Unsettled<TState>> WaysFrom(Unsettled<TState> state)
    {
        List<Unsettled<TState>> ways = [state];
        List<(TState Next, long Result)> plain = [];
        var seen = new Frontier(inner.Comparer);
        seen.TryAdd(state);
        for (var k = 0; k < ways.Count; k++)
        {
            foreach (var open in ways[k].Calls)
            {
                var rest = open.Count == 1 ? ways[k].Calls.Remove(open) : ways[k].Calls.Replace(open, open with { Count = open.Count - 1 });
                inner.Apply(ways[k].State, open.Caller, open.Call, plain);
                ways.AddRange(plain.Select(outcome => new Unsettled<TState>(outcome.Next, rest)).Where(seen.TryAdd));
            }

            if (ways.Count * Math.Max(1, state.Calls.Length) > MostTries)
                throw new MonitorLimitException(
                    Property.Linearizability,
                    "the calls whose outcomes are unknown can take effect in more ways than the monitor can follow; let fewer time out"
                );
        }

        return ways;
    }

    /// <summary>By state, the lists of open calls that it has been reached with.</summary>
    private sealed class Frontier(IEqualityComparer<TState> comparer)
    {
        private readonly Dictionary<TState, List<ImmutableArray<OpenCalls>>> reached = new(comparer);

        /// <summary>False if the state has been reached with all of these calls open, and perhaps more.</summary>
        public bool TryAdd(Unsettled<TState> way)
        {
            reached.TryAdd(way.State, []);
            if (reached[way.State].Exists(known => Includes(known, way.Calls)))
                return false;
            reached[way.State].Add(way.Calls);
            return true;
        }

        private static bool Includes(ImmutableArray<OpenCalls> more, ImmutableArray<OpenCalls> fewer)
        {
            var matched = 0;
            foreach (var open in more)
                if (matched < fewer.Length && fewer[matched] == open with { Count = Math.Min(open.Count, fewer[matched].Count) })
                    matched++;
            return matched == fewer.Length;
        }
    }

    private sealed class Sameness(IEqualityComparer<TState> states) : IEqualityComparer<Unsettled<TState>>
    {
        public bool Equals(Unsettled<TState>? x, Unsettled<TState>? y) =>
            x!.Calls.SequenceEqual(y!.Calls) && states.Equals(x.State, y.State);

        public int GetHashCode(Unsettled<TState> each) => each.Calls.Aggregate(states.GetHashCode(each.State), HashCode.Combine);
    }
}
