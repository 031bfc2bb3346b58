namespace Doorway.Grains;

/// <summary>
/// Decides when a run stops. When its time is up it goes on, for at most <paramref name="patience"/>, until one more operation
/// completes, which shows that progress had not stopped, and until it <paramref name="hasSeenEnough"/> for a verdict.
/// <paramref name="stall"/> is the lack of progress in words.
/// </summary>
internal sealed class Deadline(TimeSpan duration, TimeSpan patience, string stall, TimeProvider time, Func<bool> hasSeenEnough)
{
    private static readonly TimeSpan PatienceIfExcused = TimeSpan.FromSeconds(1);

    private long? startedAt;
    private long? stoppedAt;
    private TimeSpan lastProgress;
    private (TimeSpan Since, long Stamp)? overtime;
    private TimeSpan? excused;
    private long lastOperation;

    public TimeSpan Elapsed => startedAt is { } start ? time.GetElapsedTime(start, stoppedAt ?? time.GetTimestamp()) : TimeSpan.Zero;

    public bool IsStopping => stoppedAt is not null;

    public bool IsOvertime => overtime is not null;

    public bool WasInterrupted { get; private set; }

    /// <summary>While it is set, the run uses its patience on that too, unless it is interrupted.</summary>
    public bool AwaitsFaults { get; set; }

    /// <summary>Set if the run stopped without that last operation.</summary>
    public string? Stall { get; private set; }

    private bool IsRunning => startedAt is not null && !IsStopping;

    /// <summary>Whether the processes should long have sent their last batches. One that is known to be cut off gets less time.</summary>
    public bool HasGivenUp(bool isCutOff) => stoppedAt is { } stop && time.GetElapsedTime(stop) > (isCutOff ? patience / 4 : 2 * patience);

    public void Start() => startedAt ??= stoppedAt ?? time.GetTimestamp();

    public void Interrupt()
    {
        if (overtime is null && !IsStopping)
        {
            duration = TimeSpan.Zero;
            WasInterrupted = true;
        }
    }

    /// <summary>From now on the processes may rightly stand still, so the run does not wait long for them.</summary>
    public void Excuse() => excused ??= Elapsed;

    /// <summary>For a run in which no more operations are to be expected: it stops when its time is up, without waiting for one.</summary>
    public void StopIfDue()
    {
        if (IsRunning && Elapsed >= duration)
            Stop();
    }

    public void Stop() => stoppedAt ??= time.GetTimestamp();

    /// <summary>Takes the stamps of the last operation judged and of the latest step heard of.</summary>
    public void Observe(long operation, long latest)
    {
        if (operation > lastOperation)
        {
            lastOperation = operation;
            lastProgress = Elapsed;
        }
        if (!IsRunning || Elapsed < duration)
            return;
        var (since, mark) = overtime ??= (Elapsed, latest);
        var isPatient = excused is { } then ? Elapsed - (then > since ? then : since) < PatienceIfExcused : Elapsed - since < patience;
        if (isPatient && (operation <= mark || !hasSeenEnough() || AwaitsFaults && !WasInterrupted))
            return;
        if (operation <= mark)
            Stall =
                operation == 0
                    ? $"{stall} in {Elapsed.TotalSeconds:F1} s"
                    : $"progress stopped: {stall} between {lastProgress.TotalSeconds:F1} s and {Elapsed.TotalSeconds:F1} s";
        Stop();
    }
}
