namespace Doorway.Checker;

/// <summary>Follows how large the cells of a specification get. <paramref name="magnitudeOfNewest"/> measures a cell's latest new value.</summary>
internal sealed class CellGrowth(IReadOnlyList<string> names, Func<int, double> magnitudeOfNewest)
{
    /// <summary>A set of messages or a log in a finite model seldom gains more.</summary>
    private const int LeastGain = 32;

    /// <summary>By cell: its magnitude at first and at most, and the search's depth when it got there.</summary>
    private readonly (double First, double Most, int Depth)[] history =
    [
        .. names.Select((_, cell) => magnitudeOfNewest(cell)).Select(magnitude => (magnitude, magnitude, 0)),
    ];

    public void Observe(int depth)
    {
        for (var cell = 0; cell < history.Length; cell++)
            if (magnitudeOfNewest(cell) is var magnitude && magnitude > history[cell].Most)
                history[cell] = (history[cell].First, magnitude, depth);
    }

    /// <summary>The cells that have grown far, beyond what is <paramref name="plausible"/>, and were still growing at a depth that <paramref name="isRecent"/>.</summary>
    public IEnumerable<string> Growing(double plausible, Predicate<int> isRecent) =>
        names.Where(
            (_, cell) => history[cell].Most > Math.Max(plausible, history[cell].First + LeastGain) && isRecent(history[cell].Depth)
        );
}
