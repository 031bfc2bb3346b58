namespace Doorway.Experiments;

internal static class RunOrder
{
    /// <summary>
    /// Each cell has its first repeat before any has its second, and every other round goes backwards, so that a machine which grows slower
    /// or faster favours no cell. Within a round, those that need the same cluster are together.
    /// </summary>
    public static IEnumerable<PlannedCell> Interleaved(IEnumerable<PlannedCell> cells) =>
        cells
            .OrderBy(cell => (cell.Cell.Isolate, cell.Cell.Silos))
            .SelectMany(cell => cell.Runs)
            .GroupBy(run => run.Cell.Repeat)
            .OrderBy(round => round.Key)
            .SelectMany(round => round.Key % 2 == 0 ? round : round.Reverse());
}
