namespace Doorway.Checker;

/// <summary>
/// Searches a lock two processes at a time, while whatever the others write reads as anything. That has all the lock's behaviours and
/// more, so a property of pairs that no pair breaks holds. One that is broken, and an error, prove nothing.
/// </summary>
internal sealed class PairProof
{
    /// <summary>A pair with more states is no short cut.</summary>
    private const long MostStates = 20_000_000;

    /// <summary>How many pairs are folded at once.</summary>
    private const int Batch = 32;

    private readonly Searches searches;

    public PairProof(Searches searches, IEnumerable<string> open)
    {
        this.searches = searches;
        var declaration = searches.Tables.Declaration;
        var n = declaration.Processes;
        Proved =
            declaration.IsLock && n > 2 && searches.Reducer is { Applies: true }
                ? [.. open.Where(property => declaration.Describe(property).IsOfPairs(declaration.Sharing))]
                : [];
        var pairs = from j in Enumerable.Range(0, n) from i in Enumerable.Range(0, j) select ProcessSet.Of(i).With(j);

        // One pair alone at first, as most proofs that fail do so there.
        foreach (var batch in pairs.Skip(1).Chunk(Batch).Prepend([.. pairs.Take(1)]).TakeWhile(_ => Proved.Count > 0))
        {
            var monitors = searches.MonitorsOf(Proved);
            var systems = new ReducedSystem?[batch.Length];
            searches.Tables.Budget.ForEach(batch.Length, isWorthThreads: true, k =>
                systems[k] = searches.Reducer!.ForPair(batch[k], monitors)
            );
            foreach (var (pair, system) in batch.Zip(systems))
                Search(pair, system);
        }
    }

    public List<string> Proved { get; }

    /// <summary>The pairs in which something was found.</summary>
    public List<ProcessSet> Suspects { get; } = [];

    public int Pairs { get; private set; }

    /// <summary>Of all pairs together.</summary>
    public long States { get; private set; }

    private void Search(ProcessSet pair, ReducedSystem? system)
    {
        while (Proved.Count > 0)
        {
            using var search = system is null
                ? null
                : searches.Tables.Budget.Within(MostStates, () => Exploration.Run(system, searches.MonitorsOf(Proved)));
            if (search is { FirstFinding: null })
            {
                Pairs++;
                States += search.States.Count;
                return;
            }

            if (search is not null && !Suspects.Contains(pair))
                Suspects.Add(pair);
            var findings = search?.FirstFinding.Findings;
            Proved.RemoveAll(property => findings?.Exists(finding => !finding.IsViolation || finding.Property == property) != false);
        }
    }
}
