namespace Doorway.Model;

/// <summary>
/// Judges a growing log whose calls overlap too much to keep every explanation. One order shows that all is well, so the one that was found
/// is carried on, and likely ones are tried first. A violation needs the proof that there is none: a short stretch of the log has no
/// order from any state at all, or <paramref name="refuteByItems"/> names a return that the calls on a few items cannot explain, or a search
/// of all orders from all of the <paramref name="roots"/> fails.
/// </summary>
internal sealed class OrderFinder<TCall, TResult>(
    CallLog<TCall, TResult> log,
    AbstractStates<TCall, TResult> states,
    List<LogRoot<TCall, TResult>> roots,
    Func<int, int?> refuteByItems
)
{
    /// <summary>Beyond this many returns, the older half is fixed in the order that was found.</summary>
    private const int MostKept = 20_000;

    /// <summary>The order of so many of the last returns is left open, as later results may call for another.</summary>
    private const int LeftOpen = 64;
    private const int MovesOfGuess = 20_000;
    private const int MovesPerReturn = 100;
    private const int MovesOfProof = 3_000_000;
    private const int MostStates = 256;

    /// <summary>How many returns on each side of a suspect one are searched from every state.</summary>
    private static readonly int[] Windows = [4, 16, 64];

    /// <summary>Points on the order that was found, the latest last.</summary>
    private readonly List<(int Return, LogRoot<TCall, TResult> Root)> marks = [];

    /// <summary>The guess that has worked so far, or null if it took a search of all orders.</summary>
    private MomentGuess? guess = MomentGuess.LastWrite;

    /// <summary>Once a part of the order has been fixed, other orders are lost, so a search that fails proves nothing.</summary>
    private bool hasAllRoots = true;

    /// <summary>Judges the returns before <paramref name="end"/>. <paramref name="allStates"/> gives all that there can be, if they are few.</summary>
    public HistoryFailure<TCall, TResult>? Judge(int end, Func<int, List<AbstractState<TCall, TResult>>?> allStates)
    {
        var furthest = log.First;
        foreach (var (mark, likely) in Attempts())
        {
            var first = mark < 0 ? log.First : marks[mark].Return;
            var moves = MovesOfGuess + (long)MovesPerReturn * (end - first);
            var searched = Stretch(first, end).Search(mark < 0 ? roots : [marks[mark].Root], moves, likely);
            if (searched.Outcome == OrderOutcome.Found)
                return Keep(searched, end, mark, likely);
            furthest = Math.Max(furthest, searched.Furthest);
        }

        if (Refute(furthest, allStates(MostStates)) is { } refuted)
            return refuted;
        if (refuteByItems(furthest) is { } unexplained)
            return FailureAt(unexplained, HistoryFailureKind.NoOrder);
        var whole = Stretch(log.First, end).Search(roots, MovesOfProof);
        return whole.Outcome == OrderOutcome.Found
            ? Keep(whole, end, mark: -1, likely: null)
            : FailureAt(
                whole.Furthest,
                whole.Outcome == OrderOutcome.None && hasAllRoots ? HistoryFailureKind.NoOrder : HistoryFailureKind.TooManyOrders
            );
    }

    /// <summary>Where to search from, which is a mark or -1 for the roots, and with which guess. The cheapest come first.</summary>
    private IEnumerable<(int Mark, MomentGuess? Guess)> Attempts()
    {
        var last = guess;
        for (var back = 1; back <= marks.Count; back *= 4)
            yield return (marks.Count - back, last);
        foreach (var likely in Enum.GetValues<MomentGuess>().OrderBy(each => each != last))
            yield return (-1, likely);
    }

    private HistoryFailure<TCall, TResult>? Keep(LogStretch<TCall, TResult>.Searched found, int end, int mark, MomentGuess? likely)
    {
        guess = likely;
        marks.RemoveRange(mark + 1, marks.Count - mark - 1);
        marks.Add(found.RootBefore(end - LeftOpen));
        var oldest = marks.FindLastIndex(each => each.Return <= log.End - MostKept / 2);
        if (log.End - log.First > MostKept && oldest >= 0)
        {
            log.DropBefore(marks[oldest].Return);
            (roots, hasAllRoots) = ([marks[oldest].Root], false);
            marks.RemoveRange(0, oldest);
        }

        return null;
    }

    private LogStretch<TCall, TResult> Stretch(int first, int end) => new(log, states, first, end);

    // If the last few returns have no order from any state at all, then what came before them does not matter.
    private HistoryFailure<TCall, TResult>? Refute(int near, List<AbstractState<TCall, TResult>>? allStates)
    {
        if (allStates is null)
            return null;
        var anywhere = allStates.ConvertAll(state => new LogRoot<TCall, TResult>(state, []));
        foreach (var window in Windows)
        {
            var stretch = Stretch(Math.Max(log.First, near - window), Math.Min(log.End, near + window));
            if (stretch.Search(anywhere, MovesOfProof, startsMidway: true) is { Outcome: OrderOutcome.None } searched)
                return FailureAt(searched.Furthest, HistoryFailureKind.NoOrder);
        }

        return null;
    }

    private HistoryFailure<TCall, TResult> FailureAt(int number, HistoryFailureKind kind)
    {
        var call = log[number].Call;
        return new(kind, call.Caller, call.Call, call.Result, log[number].Mark);
    }
}
