namespace Doorway.Model;

/// <summary>Keeps all calls of a growing history, so that those on a few items can refute it if the object is a <see cref="Container"/>.</summary>
internal sealed class ItemRefuter<TState, TCall, TResult>(SequentialSpecification<TState, TCall, TResult> specification)
    where TState : notnull
{
    private const int MostCalls = 100_000;
    private const int MovesOfGroup = 200_000;
    private const int MovesOfAll = 6_000_000;

    /// <summary>The items of so many returns after the suspect one are tried, and of as many before it.</summary>
    private const int Reach = 64;

    /// <summary>Null once they have become too many.</summary>
    private List<LoggedCall<TCall, TResult>>? calls = [];

    public void Add(LoggedCall<TCall, TResult> call)
    {
        calls?.Add(call);
        if (calls?.Count > MostCalls)
            calls = null;
    }

    /// <summary>A return that no order gets past, or null if none is found. No order has been found that gets past <paramref name="near"/>.</summary>
    public int? Refute(int near)
    {
        if (calls is null)
            return null;
        var intervals = calls.ConvertAll(call => new CallInterval(
            call.FirstReturn,
            call.HasReturned ? call.ReturnNumber : CallInterval.Never,
            Kind: 0
        ));
        if (specification.AsContainer(calls, intervals) is not { IsProved: true, Uses: var uses })
            return null;
        var suspects =
            from call in Enumerable.Range(0, calls.Count)
            let distance = intervals[call].End - near
            where Math.Abs(distance) <= Reach && uses[call] is { Role: not ItemRole.Put, Item: not null }
            orderby distance < 0 ? -4 * distance : distance
            select uses[call].Item!.Value;
        var (states, movesLeft) = (new AbstractStates<TState, TCall, TResult>(specification), (long)MovesOfAll);
        foreach (var items in Container.Groups(suspects).TakeWhile(_ => movesLeft > 0))
        {
            var kept = calls.Where((_, call) => uses[call].IsKeptWith(items)).ToList();
            var (order, effects) = (OrderOf(kept), new SpecifiedEffects<TCall, TResult>(states, kept));
            var search = new OrderSearch(order, effects, [new(effects.NumberOf(states.Of(specification.Initial)), [])])
            {
                Goal = kept.Count(call => call.HasReturned),
            };
            if (search.Run(Math.Min(movesLeft, MovesOfGroup + 10L * kept.Count)) == OrderOutcome.None)
                return kept[order.Due(search.Furthest)].ReturnNumber;
            movesLeft -= search.Moves;
        }

        return null;
    }

    /// <summary>Times are the numbers of returns. A call that has not returned ends after all of them, so an order need not have it.</summary>
    private static CallOrder OrderOf(List<LoggedCall<TCall, TResult>> some)
    {
        Dictionary<(TCall, bool, TResult), int> kinds = [];
        int KindOf(LoggedCall<TCall, TResult> call) => kinds.NumberOf((call.Call, call.HasReturned, call.Result));
        return new([
            .. some.Select(call => new CallInterval(
                call.FirstReturn,
                call.HasReturned ? call.ReturnNumber : CallInterval.Never - 1,
                KindOf(call)
            )),
        ]);
    }
}
