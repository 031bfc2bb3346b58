namespace Doorway.Grains;

/// <summary>
/// Tells a recorder of a run's judged steps, each at the time when it happened. The monitor may hear of a step seconds later, as when it waits
/// for a silo that has died, so that time comes from its stamp. Stamps follow the fastest clock of the cluster, and none is ever ahead of that
/// clock, so the greatest lead of a stamp over the run's own stopwatch is the stamp of the start.
/// </summary>
/// <param name="recorder">It is told.</param>
/// <param name="hasTrueStamps">False if a fault sets clocks forth and back. The time of judging must then do.</param>
internal sealed class StepTimes(CourseRecorder recorder, bool hasTrueStamps)
{
    private long startStamp;
    private double now;
    private double lastStep;
    private bool hasStopped;

    /// <inheritdoc cref="StepTimes" path="/param[@name='hasTrueStamps']"/>
    public bool HasTrueStamps { get; set; } = hasTrueStamps;

    /// <summary>The time of a stamp that is no earlier than that of the last step judged.</summary>
    public double Peek(long stamp) => HasTrueStamps ? Math.Clamp((stamp - startStamp) / 1e9, lastStep, now) : now;

    /// <summary>Before the steps of a batch are judged. The stopwatch stands still once the run is <paramref name="isStopping"/>.</summary>
    public void Received(StepBatch batch, long latestStamp, TimeSpan elapsed, bool isStopping)
    {
        (now, hasStopped) = (elapsed.TotalSeconds, isStopping);
        if (!isStopping || startStamp == 0)
            startStamp = Math.Max(startStamp, latestStamp - (long)elapsed.TotalNanoseconds);
        recorder.Messages(now, batch.Messages, batch.Crossings);
    }

    /// <summary>For a step that has been judged, with what it has added to the tally.</summary>
    public void Follow(ReadOnlySpan<Event> step, long stamp, bool isProgress, long operations)
    {
        foreach (ref readonly var e in step)
        {
            if (e.BeginsOperation)
                recorder.BeginWait(e.Process, TimeOf(stamp));
            else if (e.CompletesOperation)
                recorder.EndWait(e.Process, TimeOf(stamp));
            else if (e.Kind == EventKind.Crash)
                recorder.Crash(e.Process, TimeOf(stamp));
            else if (e.Kind == EventKind.Restart)
                recorder.Restart(e.Process, TimeOf(stamp));
            else if (e.Withdraws)
                recorder.DropWait(e.Process);
        }

        if (!isProgress)
            return;
        recorder.Count(TimeOf(stamp), operations);

        // The end of a run lifts its faults, so what gets through only then has ended no outage.
        if (!hasStopped || lastStep < now)
            recorder.Progress(lastStep);
    }

    private double TimeOf(long stamp) => lastStep = Peek(stamp);
}
