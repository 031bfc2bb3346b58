namespace Doorway.Model;

/// <summary>Gives the properties of a lock their verdicts, over all the keys of a history.</summary>
internal sealed class LockVerdicts
{
    public static readonly string[] Properties = [Property.Exclusion, Property.Linearizability, Property.TokenOrder, Property.Fcfs];

    private readonly History history;
    private readonly LockTerms terms;
    private readonly List<LockHistory> locks;
    private readonly bool hasDoorways;
    private readonly string? doubtOfModes;

    public LockVerdicts(History history, List<int[]> keys, HistoryOptions options)
    {
        this.history = history;
        terms = new(options.MostInside ?? int.MaxValue, options.DoorwayWithin.Nanoseconds(), options.Reentrant);
        bool HasReaders(int[] calls) =>
            calls.Select(call => history[call].Mode).Distinct().Any(mode => LockModes.IsShared(history.Values.TextOf(mode)) == true);
        bool IsSemaphore(int[] calls) => options.MostInside is not null && !HasReaders(calls);
        Calls = keys.ConvertAll(calls => new LockCalls(history, calls, options.Reentrant, IsSemaphore(calls)));

        // Beside keys with readers, one without any may be a semaphore, or a lock that only writers have taken.
        bool HasWritersTogether(int[] calls) =>
            new LockHistory(history, new(history, calls, options.Reentrant, isSharedByDefault: false), terms).Overlaps().Any();
        if (
            options.MostInside is not null
            && keys.Exists(HasReaders)
            && keys.Find(key => IsSemaphore(key) && HasWritersTogether(key)) is { } unclear
        )
            doubtOfModes =
                $"several were inside the key {ValueTable.Shorten(history.KeyOf(unclear[0]) ?? "null")}, whose acquires name no mode though other keys have readers; give each acquire its mode";
        locks = Calls.ConvertAll(calls => new LockHistory(history, calls, terms));
        hasDoorways = terms.DoorwayWithin is not null || history.Calls.Exists(call => call.Queued != HistoryCall.NoTime);
    }

    /// <summary>By key.</summary>
    public List<LockCalls> Calls { get; }

    public long Entries => locks.Sum(each => (long)each.Entries);

    public bool HasTokens => locks.Exists(each => each.Tokens > 0);

    /// <summary>Why nothing may hold on this history, or null if something may.</summary>
    public string? Lack =>
        doubtOfModes is not null || locks.Exists(each => each.HasRivals) ? doubtOfModes
        : Entries == 0 ? "nobody entered"
        : locks.Exists(each => each.Entrants > 1) ? "all who entered may be inside together, so there was nobody to keep out"
        : $"only one process entered{(locks.Count > 1 ? " each key" : "")}, which shows nothing of a lock";

    /// <summary>Why an order that has been found may not show that the calls fit a lock, or null.</summary>
    public string? DoubtOfOrder =>
        Calls.Select(key => key.DoubtfulRelease).FirstOrDefault(call => call is not null) is { } release
            ? $"the release at {history.FileOf(release)}:{history[release].Line} follows calls that failed or are in doubt, and may end any of several holds"
            : Lack;

    public long? WorstOvertaking =>
        locks.ConvertAll(each => each.WorstOvertaking(hasDoorways)) is [_, ..] worst && !worst.Contains(null) ? worst.Max() : null;

    public Percentiles? WaitingMs
    {
        get
        {
            var acquires = Calls.SelectMany(key => key.Holds).Select(hold => history[hold.Acquire]);
            var waits = acquires.Where(call => call.BeginTime != HistoryCall.NoTime && call.EndTime != HistoryCall.NoTime);
            long[] sorted = [.. waits.Select(call => Math.Max(0, call.EndTime - call.BeginTime))];
            Array.Sort(sorted);
            double At(double share) => sorted[(int)Math.Ceiling(share * sorted.Length) - 1] / 1e6;
            return sorted.Length == 0 ? null : new(At(0.5), At(0.9), At(0.99), At(1));
        }
    }

    private string? LackOfDoorways =>
        locks.Exists(each => each is { HasRivals: true, HasDoorways: true })
            ? null
            : "no acquire that had a rival both queued and succeeded";

    public ObjectModel ModelOf(int key) => new LockModel(history, Calls[key], terms.MostInside);

    /// <summary>Two who are surely inside together fit no lock, which saves the search.</summary>
    public Violation? SureOverlap(int key) =>
        locks[key].Overlaps().FirstOrDefault() is { } overlap ? overlap with { Property = Property.Linearizability } : null;

    /// <summary>For any property but linearizability.</summary>
    public void Judge(string property, RealVerdicts verdicts)
    {
        var entries = Names.Count(Entries, "entry", "entries");
        if (property == Property.Exclusion)
            Judge(
                property,
                each => each.Overlaps(),
                Lack,
                $"no two were surely inside at once, in {entries}",
                "came beside another holder",
                verdicts
            );
        else if (property == Property.TokenOrder)
        {
            var lack = locks.Exists(each => each.Tokens > 1)
                ? Lack
                : "no two acquires of one lock returned a token, which is a whole number as the value";
            if (Calls.Select(key => key.OddToken).FirstOrDefault(call => call is not null) is { } odd)
                lack =
                    $"the acquire at {history.FileOf(odd)}:{history[odd].Line} returns {history.Values.Show(history[odd].Result)}, which is no whole number, as the other tokens are";
            Judge(
                property,
                each => each.TokenFaults(),
                lack,
                $"{Names.Count(locks.Sum(each => (long)each.Tokens), "token")} in order",
                "had a wrong token",
                verdicts
            );
        }
        else if (hasDoorways)
            Judge(
                property,
                each => each.Overtakings(),
                Lack ?? LackOfDoorways,
                $"nobody was surely overtaken, in {entries}",
                "overtook another",
                verdicts
            );
        else
            verdicts.Add(
                property,
                Verdict.NotJudged,
                "nothing says where a doorway ends; write lines of type queued, or give --doorway-within"
            );
    }

    private void Judge(
        string property,
        Func<LockHistory, IEnumerable<Violation>> find,
        string? lack,
        string reach,
        string fault,
        RealVerdicts verdicts
    )
    {
        var (first, count) = ((Violation?)null, 0L);
        foreach (var violation in locks.SelectMany(find))
            (first, count) = (first ?? violation, count + 1);
        if (first is not null)
            verdicts.Add(first, $"{count:N0} of {Names.Count(Entries, "entry", "entries")} {fault}");
        else
            verdicts.Add(property, lack is null ? Verdict.Holds : Verdict.Inconclusive, lack ?? reach);
    }
}
