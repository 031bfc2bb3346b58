namespace Doorway.Grains;

/// <summary>
/// What the processes of real code have done, in the order in which the resource heard of it. A call is announced before it begins and reported
/// after it ends, so whatever this order says of two calls is true. A touch counts only once its process has been heard again: it was then
/// acknowledged to a living holder before the release began. A touch that was still under way when its sender died proves nothing.
/// </summary>
internal sealed class RunRecord(int processes, bool isLock)
{
    private readonly Attempt?[] open = new Attempt?[processes];

    /// <summary>In the order of their ends.</summary>
    private readonly List<Attempt> ended = [];
    private long order;

    public Moment Now => new(order, Elapsed);

    public TimeSpan Elapsed { get; set; }

    public List<(Moment At, Incident Incident)> Incidents { get; } = [];

    /// <summary>Entries, or calls that succeeded.</summary>
    public long[] Operations { get; } = new long[processes];

    public Moment? LatestOperation { get; private set; }

    /// <summary>By what was called, how often it threw or timed out, and what it said the first time.</summary>
    public Dictionary<string, (long Count, string First)> Troubles { get; } = [];

    public int Count => ended.Count;

    public IEnumerable<Attempt> Open => open.OfType<Attempt>();

    public Attempt? OpenOf(int process) => open[process];

    /// <summary>The attempts that had not ended before a moment.</summary>
    public List<Attempt> Since(Moment moment) =>
        [.. Enumerable.Reverse(ended).TakeWhile(attempt => attempt.Ended!.Value.Order >= moment.Order).Reverse(), .. Open];

    public void Add(LoggedNotice logged)
    {
        var (notice, now) = (logged.Notice, Next(logged.Time));
        if (notice.Kind == NoticeKind.Call)
        {
            Abandon(notice.Process, now);
            open[notice.Process] = new(notice.Process, notice, now);
        }

        if (open[notice.Process] is not { } attempt)
            return;
        Confirm(attempt);
        switch (notice.Kind)
        {
            case NoticeKind.Queued when !attempt.HasTouched:
                attempt.Queued = now;
                break;
            case NoticeKind.Touch:
                attempt.Unconfirmed = (now, notice);
                break;
            case NoticeKind.Leave:
                attempt.Left = now;
                break;
            case NoticeKind.Return:
                End(attempt, notice, now);
                break;
        }
    }

    public Incident Note(Incident incident)
    {
        Incidents.Add((Next(Elapsed), incident with { Seconds = Math.Round(Elapsed.TotalSeconds, 2) }));
        return Incidents[^1].Incident;
    }

    /// <summary>For a process that has died, once all that it said has been added.</summary>
    public void Bury(int process) => Abandon(process, Next(Elapsed));

    private Moment Next(TimeSpan time) => new(++order, Elapsed = time > Elapsed ? time : Elapsed);

    private void Abandon(int process, Moment now)
    {
        if (open[process] is not { } attempt)
            return;
        (attempt.IsCutShort, attempt.Unconfirmed) = (true, null);
        End(attempt, new(NoticeKind.Return), now);
    }

    private void Confirm(Attempt attempt)
    {
        if (attempt.Unconfirmed is not var (at, touch))
            return;
        if (attempt.Entered is null)
            CountOperation(attempt.Process, at);
        (attempt.Entered, attempt.LastTouch, attempt.Unconfirmed) = (attempt.Entered ?? at, attempt.SaidLost ?? at, null);
        (attempt.Result, attempt.CanSayLost) = (touch.Value, touch.IsLost is not null);
        attempt.SaidLost ??= touch.IsLost == true ? at : null;
    }

    private void End(Attempt attempt, Notice notice, Moment now)
    {
        (attempt.Ended, attempt.Outcome, open[attempt.Process]) = (now, notice.Outcome, null);
        ended.Add(attempt);
        if (!isLock)
            attempt.Result = notice.Value;
        if (!isLock && notice.Outcome == CallOutcome.Ok)
            CountOperation(attempt.Process, now);
        if (notice.Trouble is not { } trouble)
            return;
        var what = attempt.Left is null ? attempt.Operation : "release";
        Troubles[what] = Troubles.TryGetValue(what, out var soFar) ? (soFar.Count + 1, soFar.First) : (1, trouble);
    }

    private void CountOperation(int process, Moment at)
    {
        Operations[process]++;
        LatestOperation = LatestOperation?.Order > at.Order ? LatestOperation : at;
    }
}
