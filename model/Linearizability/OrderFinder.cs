namespace Doorway.Model;

/// <summary>
/// Judges a log whose calls overlap too much to keep every explanation. One order shows that all is well, so likely ones are tried first.
/// A violation needs the proof that there is none: either a short stretch of the log has no order from any state at all, or a search of
/// all orders from all of the <paramref name="roots"/> fails.
/// </summary>
internal sealed class OrderFinder<TCall, TResult>(
    CallLog<TCall, TResult> log,
    AbstractStates<TCall, TResult> states,
    List<OrderRoot<TCall, TResult>> roots
)
{
    /// <summary>Beyond this many returns, the older half is fixed in the order that was found.</summary>
    private const int MostKept = 20_000;
    private const int MovesOfGuess = 20_000;
    private const int MovesPerReturn = 100;
    private const int MovesOfProof = 1_500_000;
    private const int MostStates = 256;

    /// <summary>How many returns on each side of a suspect one are searched from every state.</summary>
    private static readonly int[] Windows = [4, 16, 64];

    private OrderSearch<TCall, TResult>? search;

    /// <summary>The guess that has worked so far, or null if it took a search of all orders.</summary>
    private MomentGuess? guess = MomentGuess.LastWrite;

    /// <summary>Once a part of the order has been fixed, other orders are lost, so a search that fails proves nothing.</summary>
    private bool hasAllRoots = true;

    /// <summary>Judges the returns before <paramref name="end"/>. <paramref name="allStates"/> gives all that there can be, if they are few.</summary>
    public HistoryFailure<TCall, TResult>? Judge(int end, Func<int, List<AbstractState<TCall, TResult>>?> allStates)
    {
        search ??= Begin(guess);
        var found = search.Solve(end, guess is null ? MovesOfProof : Moves(end)) == OrderOutcome.Found;
        var furthest = search.Furthest;
        var tried = guess;
        foreach (var other in Enum.GetValues<MomentGuess>())
        {
            if (found || other == tried)
                continue;
            guess = other;
            search = Begin(other);
            found = search.Solve(end, Moves(end)) == OrderOutcome.Found;
            furthest = Math.Max(furthest, search.Furthest);
        }

        var failure = found ? null : Refute(furthest, allStates(MostStates)) ?? TryAll(end);
        if (failure is not null)
            return failure;
        log.Unsettled = int.MaxValue;
        if (log.End - log.First > MostKept && search.OrderBefore(log.End - MostKept / 2) is var (number, root))
        {
            log.DropBefore(number);
            roots = [root];
            hasAllRoots = false;
            search = null;
            guess ??= MomentGuess.LastWrite;
        }

        return null;
    }

    private long Moves(int end) => MovesOfGuess + (long)MovesPerReturn * (end - log.First);

    private OrderSearch<TCall, TResult> Begin(MomentGuess? likely) => new(log, states, roots, log.First, likely);

    // If the last few returns have no order from any state at all, then what came before them does not matter.
    private HistoryFailure<TCall, TResult>? Refute(int near, List<AbstractState<TCall, TResult>>? allStates)
    {
        if (allStates is null)
            return null;
        var anywhere = allStates.ConvertAll(state => new OrderRoot<TCall, TResult>(state, []));
        foreach (var window in Windows)
        {
            var local = new OrderSearch<TCall, TResult>(log, states, anywhere, Math.Max(log.First, near - window), null)
            {
                StartsMidway = true,
            };
            if (local.Solve(Math.Min(log.End, near + window), MovesOfProof) == OrderOutcome.None)
                return FailureAt(local.Furthest, HistoryFailureKind.NoOrder);
        }

        return null;
    }

    private HistoryFailure<TCall, TResult>? TryAll(int end)
    {
        guess = null;
        search = Begin(null);
        return search.Solve(end, MovesOfProof) switch
        {
            OrderOutcome.Found => null,
            OrderOutcome.None when hasAllRoots => FailureAt(search.Furthest, HistoryFailureKind.NoOrder),
            _ => FailureAt(Math.Min(search.Furthest, log.End - 1), HistoryFailureKind.TooManyOrders),
        };
    }

    private HistoryFailure<TCall, TResult> FailureAt(int number, HistoryFailureKind kind)
    {
        var call = log[number].Call;
        return new(kind, call.Caller, call.Call, call.Result, log[number].Mark);
    }
}
