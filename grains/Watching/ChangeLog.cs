namespace Doorway.Grains;

/// <summary>
/// What the processes have done, for a timeline, in a bounded size: the latest changes, and an excerpt around each bookmark. The excerpts share
/// one allowance, so each gets shorter as they get more. Changes must be added in the order of time.
/// </summary>
/// <param name="initial">What each process is doing at first.</param>
/// <param name="mostRecent">How many changes the latest stretch has, and any one excerpt.</param>
internal sealed class ChangeLog(IEnumerable<LiveChange> initial, int mostRecent = ChangeLog.UsualRecent)
{
    public const int UsualRecent = 2500;

    /// <summary>All excerpts together have this many times the changes that one may have.</summary>
    private const int WholeExcerpts = 8;

    /// <summary>Older changes are held back in this many times the latest stretch, as a bookmark may be set a little after its time.</summary>
    private const int Reserve = 4;

    /// <summary>Of an excerpt, one part in so many comes before its bookmark.</summary>
    private const int PartsOfExcerpt = 3;

    /// <summary>Each process's last change before the first of <see cref="changes"/>.</summary>
    private readonly LiveChange[] earlier = [.. initial];
    private readonly List<LiveChange> changes = [];
    private readonly List<double> uncut = [];
    private readonly List<(double Mark, LiveStretch Stretch)> excerpts = [];
    private double keptFrom;

    /// <summary>Each process's last change.</summary>
    public LiveChange[] Latest => field ??= [.. earlier];

    private int Allowance =>
        Math.Max(PartsOfExcerpt, Math.Min(mostRecent, WholeExcerpts * mostRecent / Math.Max(1, uncut.Count + excerpts.Count)));

    public void Add(in LiveChange change)
    {
        Latest[change.P] = change;
        changes.Add(change);
        if (changes.Count >= 2 * Reserve * mostRecent)
            DropOlderHalf();
    }

    /// <summary>Beyond <see cref="LiveState.MostIncidents"/> of them, the oldest is given up, as the list of incidents gives up its oldest.</summary>
    public void Bookmark(double time)
    {
        uncut.Add(time);
        if (uncut.Count + excerpts.Count <= LiveState.MostIncidents)
            return;
        if (excerpts.Count > 0)
            excerpts.RemoveAt(0);
        else
            uncut.RemoveAt(0);
    }

    /// <summary>The latest changes, which are known to be all up to the time <paramref name="end"/>.</summary>
    public LiveStretch Recent(double end) => Part(new(keptFrom, end, [.. earlier, .. changes]), changes.Count - mostRecent, changes.Count);

    /// <summary>The excerpts that the latest stretch does not have whole.</summary>
    public LiveStretch[] Excerpts(double end)
    {
        var (all, recent) = (new LiveStretch(keptFrom, end, [.. earlier, .. changes]), Recent(end));
        var cut = excerpts.Select(each => Around(each.Mark, each.Stretch)).Concat(uncut.Select(mark => Around(mark, all)));
        return [.. cut.Where(stretch => stretch.From < recent.From).DistinctBy(stretch => (stretch.From, stretch.To))];
    }

    private void DropOlderHalf()
    {
        var all = new LiveStretch(keptFrom, changes[^1].T, [.. earlier, .. changes]);
        var ripe = changes[^mostRecent].T;
        excerpts.AddRange(uncut.Where(mark => mark < ripe).Select(mark => (mark, all)));
        uncut.RemoveAll(mark => mark < ripe);
        for (var k = 0; k < excerpts.Count; k++)
            excerpts[k] = (excerpts[k].Mark, Around(excerpts[k].Mark, excerpts[k].Stretch));
        var half = changes.Count / 2;
        foreach (var change in changes.Take(half))
            earlier[change.P] = change;
        keptFrom = changes[half - 1].T;
        changes.RemoveRange(0, half);
    }

    private LiveStretch Around(double mark, LiveStretch stretch)
    {
        var before = stretch.Changes.Skip(earlier.Length).Count(change => change.T < mark);
        var first = Math.Max(0, before - Allowance / PartsOfExcerpt);
        return Part(stretch, first, first + Allowance);
    }

    /// <summary>The changes with these places among those that follow the stretch's opening ones.</summary>
    private LiveStretch Part(LiveStretch stretch, int first, int end)
    {
        var opening = stretch.Changes[..earlier.Length];
        var rest = stretch.Changes.AsSpan(earlier.Length);
        (first, end) = (Math.Max(0, first), Math.Min(rest.Length, end));
        foreach (var change in rest[..first])
            opening[change.P] = change;
        return new(
            first == 0 ? stretch.From : rest[first - 1].T,
            end == rest.Length ? stretch.To : rest[end].T,
            [.. opening, .. rest[first..end]]
        );
    }
}
