using System.Diagnostics;

namespace Doorway.Model;

/// <summary>What the search made of one key. With no <paramref name="Violation"/> and no <paramref name="Limit"/>, the calls have an order.</summary>
/// <param name="Violation">Why there is none.</param>
/// <param name="Limit">Why the search was given up.</param>
/// <param name="Order">The calls of the history in the longest order that fits, if that was asked for.</param>
internal sealed record KeyVerdict(Violation? Violation, string? Limit, int[] Order);

/// <summary>Decides the linearizability of keys, within limits on the time of all and on the memory of each.</summary>
internal sealed class KeyJudge(History history, TimeSpan maxTime, long maxMemory, bool keepsOrders, CancellationToken stop)
{
    private const int MovesPerCall = 20;
    private const int LeastMoves = 50_000;
    private const int MostStuckPositions = 50;

    private readonly Stopwatch watch = Stopwatch.StartNew();

    /// <summary>Tries what is cheap. Null if that decides nothing, so that an easy violation of another key need not wait for this one.</summary>
    public KeyVerdict? Glance(ObjectModel model)
    {
        if (model.Plan() is { StuckAt: null } planned)
            return new(null, null, keepsOrders ? [.. planned.Calls.Select(model.SourceOf)] : []);
        var moves = LeastMoves + (long)MovesPerCall * model.Count;

        // Clocks are mostly better than the skew allows, and an order that keeps to them is found much sooner.
        if (history.Skew > 0 && Search(model, skew: 0, moves) is { Verdict.Outcome: OrderOutcome.Found } strict)
            return Told(model, strict);
        var searched = Search(model, history.Skew, moves);
        if (searched.Verdict.Outcome != OrderOutcome.Found && Narrow(model, searched) is { } violation)
            return new(violation, null, OrderOf(model, searched));
        return searched.Verdict.Outcome == OrderOutcome.GaveUp ? null : Told(model, searched);
    }

    /// <summary>Searches until it knows, or up to a limit. It takes only its share of the time, if more <paramref name="keysLeft"/> need it.</summary>
    public KeyVerdict Decide(ObjectModel model, int keysLeft)
    {
        var until = watch.Elapsed + (maxTime - watch.Elapsed) / keysLeft;
        var searched = Search(model, history.Skew, long.MaxValue, until);
        return searched.Verdict.Outcome != OrderOutcome.Found && Narrow(model, searched) is { } violation
            ? new(violation, null, OrderOf(model, searched))
            : Told(model, searched);
    }

    /// <summary>For a key that need not be decided, as another has a violation.</summary>
    public static KeyVerdict Skipped { get; } = new(null, "another key has a violation", []);

    /// <summary>The order that the search has found, or the model's plan if that gets further.</summary>
    private static FittingOrder Longest(ObjectModel model, Searched searched)
    {
        var (outcome, search) = searched.Verdict;
        var calls = search.OrderTo(search.Best).Steps.ConvertAll(step => step.Call);
        return outcome == OrderOutcome.Found ? new(calls, StuckAt: null)
            : model.Plan() is { } plan && plan.Calls.Count > calls.Count ? plan
            : new(calls, searched.Order.Due(search.Furthest));
    }

    private Searched Search(ObjectModel model, long skew, long mostMoves, TimeSpan? until = null)
    {
        var order = model.OrderUnder(skew);
        string? limit = null;
        bool MayGoOn(long moves, long bytes)
        {
            limit =
                stop.IsCancellationRequested ? "it was interrupted"
                : bytes > maxMemory ? $"it would need more than {maxMemory >> 20:N0} MB; raise --max-memory"
                : watch.Elapsed > (until ?? maxTime)
                    ? $"its time was over, of which all keys together have {Durations.Format(maxTime)}; raise --max-time"
                : null;
            return limit is null && moves < mostMoves;
        }

        var verdict = OrderVerdict.Of(order, model, [new(model.Initial, [])], MayGoOn);
        return new(order, verdict, limit);
    }

    private Violation? Narrow(ObjectModel model, Searched stuck)
    {
        var search = stuck.Verdict.Search;
        var positions = search
            .WhereReady(stuck.Order.Due(search.Furthest))
            .Take(MostStuckPositions)
            .Select(each => (each.State, each.Ready));
        foreach (var narrowed in model.Narrowings(positions).TakeWhile(_ => !stop.IsCancellationRequested && watch.Elapsed < 1.5 * maxTime))
            if (Search(narrowed, history.Skew, LeastMoves / 5 + 10L * narrowed.Count) is { Verdict.Outcome: OrderOutcome.None } refuted)
                return Counterexample.Of(history, narrowed, refuted.Order, refuted.Verdict.Search);
        return null;
    }

    private KeyVerdict Told(ObjectModel model, Searched searched)
    {
        var (order, (outcome, search), limit) = searched;
        var violation = outcome == OrderOutcome.None ? Counterexample.Of(history, model, order, search) : null;
        if (outcome != OrderOutcome.GaveUp)
            return new(violation, null, OrderOf(model, searched));
        var stuck = model.SourceOf(Longest(model, searched).StuckAt!.Value);
        var why =
            $"no order was found that gets past {history.FileOf(stuck)}:{history[stuck].Line}, and the search could not rule them all out: {limit}";
        return new(null, why, OrderOf(model, searched));
    }

    private int[] OrderOf(ObjectModel model, Searched searched) =>
        keepsOrders ? [.. Longest(model, searched).Calls.Select(model.SourceOf)] : [];

    private sealed record Searched(CallOrder Order, OrderVerdict Verdict, string? Limit);
}
