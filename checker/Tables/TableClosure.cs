namespace Doorway.Checker;

/// <summary>
/// Fills in process tables before any search, so that they can be merged. That feeds the code values which no execution may give it,
/// so whatever goes wrong here only means that the table is filled in as the search needs it.
/// </summary>
internal static class TableClosure
{
    /// <summary>The most replayed steps for one process, which take about a second.</summary>
    private const long MostWork = 8_000_000;

    private const long MostTicksOfStep = 200_000;
    private const double ShareOfTime = 0.25;

    /// <summary>
    /// Replaces the tables by merged ones. It stops at the first that stays open, as the others are then likely to stay open too. It merges
    /// at <paramref name="most"/> so many, unless a transient fault needs all of them.
    /// </summary>
    public static void Close(
        ProcessTable[] tables,
        Declaration declaration,
        IPurityWatch purity,
        SearchProgress progress,
        EventKindSet? observed,
        int most
    )
    {
        var isNeeded = declaration.Fault == Fault.Transient;
        if (!isNeeded && declaration.Definition.MayOverflowStack)
            return;
        for (var p = 0; p < tables.Length && (isNeeded || p < most); p++)
        {
            var table = tables[p];
            if (isNeeded ? InFull(table, progress) : TryClose(table, declaration, progress.Budget))
                tables[p] = table.Merge(observed);
            else
            {
                tables[p] = new(declaration, p, purity, progress.Budget);
                table = null;
                GC.Collect();
                return;
            }
        }
    }

    /// <summary>Whether the table could be given every edge at little cost.</summary>
    public static bool TryClose(ProcessTable table, Declaration declaration, Budget budget) =>
        !declaration.Definition.MayOverflowStack && Watchdog.Try(() => OnTrial(table, budget));

    // A transient fault can start a process at any node, so all of them must be known, and every value is possible.
    private static bool InFull(ProcessTable table, SearchProgress progress)
    {
        var edges = 0;
        return table.Close(() =>
        {
            edges++;
            if (edges % 256 == 0)
                progress.Reached(0, 0);
            return true;
        });
    }

    private static bool OnTrial(ProcessTable table, Budget budget)
    {
        var seat = RunningCode.OnThisThread;
        seat.Allowance = MostTicksOfStep;
        try
        {
            return table.Close(() => table.Work <= MostWork && !seat.RanAway && budget.TimeUsed < ShareOfTime && budget.HasMuchMemory);
        }
        catch (Exception thrown) when (thrown is LimitException or BadInputException)
        {
            return false;
        }
    }
}
