namespace Doorway.Checker;

/// <summary>Follows the searches of one check: it holds each to the budget, and tells the user how far it is and what keeps it growing.</summary>
internal sealed class SearchProgress(Budget budget, Action<CheckProgress>? tell)
{
    private const double SecondsOfRate = 0.5;
    private const int FewStates = 100_000;

    private (string? Text, double Due) diagnosis = (null, 2);

    /// <summary>The count when the rate was last worked out.</summary>
    private (double Seconds, long States) mark;
    private (long States, int Depth) last;
    private double? rate;

    /// <summary>After a violation a growing search is stopped, but not so soon that one which would end in a few seconds loses its verdicts.</summary>
    private double nextLookAtGrowth = 6;

    public Budget Budget => budget;

    /// <summary>What has been found violated, while the check goes on for the other properties.</summary>
    public Violation? Violation { get; set; }

    public GrowthWatch? Growth { get; set; }

    /// <summary>To be called while no table changes. A search on silos gives the <paramref name="memory"/> of the fullest.</summary>
    public void Reached(long states, int depth, long? memory = null)
    {
        if (!budget.IsAside)
            Growth?.Observe(depth);
        budget.RequireStates(states);
        if (tell is null && Violation is null)
            return;

        // On silos even a small search takes seconds.
        var isWorthDiagnosing = !budget.IsAside && (memory is null || states > FewStates);
        if (isWorthDiagnosing && diagnosis.Text is null && budget.Elapsed.TotalSeconds > diagnosis.Due)
            diagnosis = (Growth?.Describe(), budget.Elapsed.TotalSeconds * 1.5);
        if (isWorthDiagnosing && Violation is not null && budget.StopsGrowingSearch && budget.Elapsed.TotalSeconds > nextLookAtGrowth)
        {
            nextLookAtGrowth = budget.Elapsed.TotalSeconds * 1.5;
            if (Growing() is { } growth)
                throw new SettledException(growth);
        }

        tell?.Invoke(
            new(budget.Elapsed, states, depth, Violation?.Property)
            {
                Violation = Violation,
                Growing = diagnosis.Text,
                StatesPerSecond = Rate(states, depth),
                Memory = Math.Max(memory ?? 0, budget.Memory),
            }
        );
    }

    /// <summary>
    /// What keeps the search growing, or null. A search that follows another on the same tables sees nothing grow until it has got as
    /// deep, so for that long the diagnosis of the earlier one stands.
    /// </summary>
    public string? Growing() => Growth?.Describe() ?? (Growth is { IsCatchingUp: true } ? diagnosis.Text : null);

    private double Rate(long states, int depth)
    {
        var now = budget.Elapsed.TotalSeconds;
        var isNewSearch = states < last.States || depth < last.Depth;
        last = (states, depth);
        if (isNewSearch)
        {
            mark = (now, states);
            rate = null;
        }

        var sinceMark = now > mark.Seconds ? (states - mark.States) / (now - mark.Seconds) : 0;
        if (now - mark.Seconds < SecondsOfRate)
            return rate ?? sinceMark;
        mark = (now, states);
        return (rate = sinceMark).Value;
    }
}
