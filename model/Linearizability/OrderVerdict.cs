namespace Doorway.Model;

/// <summary>Whether some calls have an order, and the search that showed it, or that got furthest.</summary>
internal sealed record OrderVerdict(OrderOutcome Outcome, OrderSearch Search)
{
    private const int MovesPerCall = 4;
    private const int LeastMoves = 10_000;
    private const int MostMovesAtOnce = 250_000;

    /// <summary>
    /// Runs an exact search in turns with one that reuses calls of unknown outcome, as there is no telling which will end first. Between
    /// turns, <paramref name="mayGoOn"/> is told the moves so far and the bytes in use.
    /// </summary>
    public static OrderVerdict Of(CallOrder order, CallEffects effects, IReadOnlyList<OrderRoot> roots, Func<long, long, bool> mayGoOn)
    {
        var exact = new OrderSearch(order, effects, roots);
        var lenient = order.UnknownKinds.Length == 0 ? null : new OrderSearch(order, effects, roots, reusesUnknown: true);

        // Most histories have an order, which the exact search finds with hardly a step back.
        var headStart = LeastMoves + (long)MovesPerCall * order.Count;
        for (var moves = 0L; ; )
        {
            var turn = Math.Clamp(moves / 4, LeastMoves, MostMovesAtOnce);
            if (exact.Run(turn) is not OrderOutcome.GaveUp and var outcome)
                return new(outcome, exact);
            moves += turn;
            if (lenient is not null && moves > headStart)
            {
                var lenientOutcome = lenient.Run(turn);
                if (lenientOutcome == OrderOutcome.None)
                    return new(OrderOutcome.None, lenient);
                lenient = lenientOutcome == OrderOutcome.Found ? null : lenient;
                moves += turn;
            }

            if (!mayGoOn(moves, exact.Bytes + (lenient?.Bytes ?? 0) + effects.Bytes))
                return new(OrderOutcome.GaveUp, exact);
        }
    }
}
