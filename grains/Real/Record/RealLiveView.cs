namespace Doorway.Grains;

/// <summary>A run of real code as the dashboard draws any run. It catches up with the record whenever it is looked at.</summary>
internal sealed class RealLiveView(RunRecord record, bool isLock, string key)
{
    private readonly ChangeLog log = new(record.Operations.Select((_, process) => new LiveChange(0, process, Resting(isLock), null)));
    private readonly Trends trends = new(hasOvertakes: false);
    private Moment seen;
    private int incidentsMarked;

    /// <summary><paramref name="homes"/> names the silo of each process, and <paramref name="lag"/> is how long the last judging took.</summary>
    public LiveState State(string[] homes, string[] silos, string[] down, TimeSpan lag, bool isOver)
    {
        CatchUp();
        var now = record.Elapsed.TotalSeconds;
        trends.Lagged(now, lag);
        var recent = log.Recent(now);
        return new(
            now,
            record.Operations.Sum(),
            OverlappingReads: 0,
            silos,
            Targets: 0,
            [.. homes.Select((silo, p) => new LiveProcess(silo, log.Latest[p].S, record.Operations[p]) { Doing = log.Latest[p].Text })],
            Registers: [],
            MoreRegisters: 0,
            recent.Changes,
            trends.UpTo(now, isOver),
            [.. record.Incidents.TakeLast(LiveState.MostIncidents).Select(each => each.Incident)]
        )
        {
            TimelineFrom = recent.From,
            TimelineTo = recent.To,
            Excerpts = isOver ? log.Excerpts(now) : [],
            Down = down,
            Holders = isLock ? [Holders()] : null,
        };
    }

    private static string Resting(bool isLock) => isLock ? Ambush.Noncritical : Ambush.Idle;

    private void CatchUp()
    {
        while (incidentsMarked < record.Incidents.Count)
            log.Bookmark(record.Incidents[incidentsMarked++].At.Time.TotalSeconds);
        var changes = record.Since(seen).SelectMany(attempt => ChangesOf(attempt).Select(each => (attempt, each.At, each.Change)));
        foreach (var (attempt, at, change) in changes.Where(each => each.At.Order > seen.Order).OrderBy(each => each.At.Order))
        {
            log.Add(change with { T = Math.Round(at.Time.TotalSeconds, 5), P = attempt.Process });
            if (isLock ? change.S is Ambush.Critical or Ambush.Shared : at == attempt.Ended && attempt.Outcome == CallOutcome.Ok)
                trends.Count(at.Time.TotalSeconds, (at.Time - attempt.Called.Time).TotalMilliseconds);
        }

        seen = record.Now;
    }

    private IEnumerable<(Moment At, LiveChange Change)> ChangesOf(Attempt attempt)
    {
        static LiveChange To(string section) => new() { S = section };
        var call = To(Ambush.InCall) with { Op = attempt.Operation, Text = $"{attempt.Operation}({attempt.Argument})" };
        yield return (attempt.Called, isLock ? To(Ambush.Waiting) : call);
        if ((attempt.Entered ?? attempt.Unconfirmed?.At) is { } entered)
            yield return (entered, To(attempt.IsShared ? Ambush.Shared : Ambush.Critical));
        if (attempt.Left is { } left)
            yield return (left, To(Ambush.Exit));
        var result = attempt.Outcome switch
        {
            _ when isLock => null,
            CallOutcome.Ok => attempt.Result ?? "",
            CallOutcome.Fail => "failed",
            _ => "unknown",
        };
        if (attempt.Ended is { } ended)
            yield return (ended, attempt.IsCutShort ? To(LiveChange.Crashed) : To(Resting(isLock)) with { Result = result });
    }

    private KeyHolders Holders()
    {
        string Describe(Attempt hold) =>
            $"process {hold.Process}{(hold.IsShared ? ", shared" : "")}"
            + $"{((hold.Result ?? hold.Unconfirmed?.Touch.Value) is { } token ? $", token {token}" : "")}"
            + $", for {(record.Elapsed - (hold.Entered ?? hold.Unconfirmed!.Value.At).Time).TotalSeconds:0.0} s";
        var open = record.Open.Where(attempt => attempt.Left is null).ToLookup(attempt => attempt.HasTouched);
        return new(key, [.. open[true].Select(Describe)], record.Operations.Sum())
        {
            Waiting = [.. open[false].Select(attempt => $"process {attempt.Process}")],
        };
    }
}
