namespace Doorway.Checker;

/// <summary>Follows how large the cells of a specification get. <paramref name="newest"/> gives a cell's latest new value, if it has any.</summary>
internal sealed class CellGrowth(FormalModel model, Func<int, object?> newest)
{
    /// <summary>A counter or a set of messages in a finite model seldom gains more.</summary>
    private const int LeastGain = 32;

    /// <summary>
    /// The least gain that counts for the length of a sequence. Each element multiplies the states, so a search would never see it gain as
    /// much as a counter.
    /// </summary>
    private const int LeastGainOfLength = 10;

    private readonly Measure[] measures =
    [
        .. from cell in Enumerable.Range(0, model.Names.Count).Except(model.ConstrainedCells)
        from measure in new Measure[] { new(cell, model.MagnitudeOf, LeastGain), new(cell, model.LengthOf, LeastGainOfLength) }
        select measure,
    ];

    public void Observe(int depth)
    {
        foreach (var measure in measures)
            if (newest(measure.Cell) is { } value)
                measure.Observe(value, depth);
    }

    /// <summary>
    /// The cells that have grown far, beyond what is <paramref name="plausible"/>, and were still growing at a depth that
    /// <paramref name="isRecent"/>. A constraint is there to end the growth of those that it reads.
    /// </summary>
    public IEnumerable<string> Growing(double plausible, Predicate<int> isRecent) =>
        measures.Where(each => each.HasPassed(plausible) && isRecent(each.DepthOfMost)).Select(each => model.Names[each.Cell]).Distinct();

    private sealed class Measure(int cell, Func<object, double> sizeOf, int leastGain)
    {
        private double? first;
        private double most;

        public int Cell => cell;

        /// <summary>The search's depth when the cell got to its greatest size.</summary>
        public int DepthOfMost { get; private set; }

        public bool HasPassed(double plausible) => most > plausible && most > first + leastGain;

        public void Observe(object value, int depth)
        {
            var size = sizeOf(value);
            first ??= size;
            if (size > most)
                (most, DepthOfMost) = (size, depth);
        }
    }
}
