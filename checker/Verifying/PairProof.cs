namespace Doorway.Checker;

/// <summary>
/// Proves properties of a lock by searching two processes at a time, while whatever the others write reads as anything. This is an
/// over-approximation: what two processes do in any execution of the lock, they can also do in the search of their pair. A violation of a
/// property such as exclusion shows in the events of two processes, so if no pair breaks it, it holds. The converse is false, as a pair may
/// read what no process would write. A violation or an error in a pair therefore proves nothing, and only makes that pair a suspect.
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

        // The first batch has one pair alone, as most proofs that fail do so there.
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

    /// <summary>The states of all pairs together.</summary>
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
