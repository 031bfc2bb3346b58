namespace Doorway.Checker.Tests;

/// <summary>The sets that a search for fences finds, and those that checking every subset in order of size does.</summary>
internal sealed record FenceComparison(string Found, string Tried, int Checks, int Subsets)
{
    /// <summary>Null if some check is inconclusive, as it is beyond <paramref name="mostStates"/>.</summary>
    public static FenceComparison? Of(ProtocolClass protocol, Scenario scenario, long mostStates)
    {
        var limits = new CheckOptions { MaxStates = mostStates, Threads = 1 };
        var report = ErrorReports.Catch(() => FenceFinder.Find(protocol, scenario, limits));
        if (report is { Verdict: Verdict.Inconclusive, Error: null })
            return null;
        var sites = new Declaration(protocol, scenario).FenceSites;
        var subsets = Enumerable.Range(0, 1 << sites.Length).Select(bits => sites.Where((_, k) => (bits >> k & 1) == 1).ToArray());
        List<string[]> sound = [];
        var tried = 0;
        foreach (var ofOneSize in subsets.GroupBy(set => set.Length).OrderBy(each => each.Key).TakeWhile(_ => sound.Count == 0))
        {
            foreach (var set in ofOneSize)
            {
                tried++;
                var check = ErrorReports.Catch(() =>
                    Exhaustive.Check(protocol, scenario with { Fences = set }, limits with { StopsAtViolation = true })
                );
                if (check is { Verdict: Verdict.Inconclusive, Error: null })
                    return null;
                if (check.Verdict == Verdict.Holds)
                    sound.Add(set);
            }
        }

        static string Spell(IEnumerable<IEnumerable<string>> sets) =>
            string.Join(' ', sets.Select(set => $"[{string.Join('+', set)}]").Order());
        return new(Spell(report.Fences!), Spell(sound), report.Stats.Checks!.Value, tried);
    }
}
