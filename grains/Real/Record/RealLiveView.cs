namespace Doorway.Grains;

/// <summary>A run of real code as the dashboard draws any run.</summary>
internal sealed class RealLiveView(RunRecord record, bool isLock)
{
    private const int MostChanges = 2500;
    private const int MostPoints = 120;
    private static readonly TimeSpan PointPeriod = TimeSpan.FromSeconds(0.5);

    private readonly Queue<LivePoint> series = [];
    private readonly Queue<Moment> pointMoments = new([default(Moment)]);
    private Moment lastPoint;

    /// <summary><paramref name="homes"/> names the silo of each process, and <paramref name="lag"/> is how long the last judging took.</summary>
    public LiveState State(string[] homes, TimeSpan lag)
    {
        if (record.Elapsed - lastPoint.Time >= PointPeriod)
            AddPoint(lag);
        var changes = record
            .Since(pointMoments.Peek())
            .TakeLast(MostChanges)
            .SelectMany(ChangesOf)
            .OrderBy(change => change.At.Order)
            .ToList();
        string SectionOf(int process) => changes.FindLast(change => change.Process == process).Section ?? Resting;
        return new(
            record.Elapsed.TotalSeconds,
            record.Operations.Sum(),
            OverlappingReads: 0,
            [.. homes.Distinct()],
            Targets: 0,
            [.. homes.Select((silo, process) => new LiveProcess(silo, SectionOf(process), record.Operations[process]))],
            Registers: [],
            MoreRegisters: 0,
            [
                .. changes
                    .TakeLast(MostChanges)
                    .Select(change => new LiveChange(change.At.Time.TotalSeconds, change.Process, change.Section, change.Call)),
            ],
            [.. series],
            [.. record.Incidents.TakeLast(LiveState.MostIncidents).Select(each => each.Incident)]
        );
    }

    private string Resting => isLock ? Ambush.Noncritical : Ambush.Idle;

    private void AddPoint(TimeSpan lag)
    {
        Moment? Success(Attempt attempt) =>
            isLock ? attempt.Entered
            : attempt.Outcome == CallOutcome.Ok ? attempt.Ended
            : null;
        var waits = record
            .Since(lastPoint)
            .Where(attempt => Success(attempt)?.Order > lastPoint.Order)
            .Select(attempt => (Success(attempt)!.Value.Time - attempt.Called.Time).TotalMilliseconds)
            .ToList();
        var throughput = waits.Count / (record.Elapsed - lastPoint.Time).TotalSeconds;
        series.Enqueue(
            new(record.Elapsed.TotalSeconds, throughput, waits.Count == 0 ? null : waits.Average(), Overtakes: null, lag.TotalMilliseconds)
        );
        pointMoments.Enqueue(lastPoint = record.Now);
        if (series.Count > MostPoints)
            _ = (series.Dequeue(), pointMoments.Dequeue());
    }

    private IEnumerable<(Moment At, int Process, string Section, string? Call)> ChangesOf(Attempt attempt)
    {
        yield return (attempt.Called, attempt.Process, isLock ? Ambush.Waiting : Ambush.InCall, isLock ? null : attempt.Operation);
        if ((attempt.Entered ?? attempt.Unconfirmed?.At) is { } entered)
            yield return (entered, attempt.Process, attempt.IsShared ? Ambush.Shared : Ambush.Critical, null);
        if (attempt.Left is { } left)
            yield return (left, attempt.Process, Ambush.Exit, null);
        if (attempt.Ended is { } ended)
            yield return (ended, attempt.Process, attempt.IsCutShort ? "crashed" : Resting, null);
    }
}
