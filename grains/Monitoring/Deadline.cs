using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>
/// Decides when a run stops. When its time is up it goes on, for at most <paramref name="patience"/>, until one more operation
/// completes, which shows that progress had not stopped, and until it <paramref name="hasSeenEnough"/> for a verdict.
/// <paramref name="stall"/> is the lack of progress in words.
/// </summary>
internal sealed class Deadline(TimeSpan duration, TimeSpan patience, string stall, Func<bool> hasSeenEnough)
{
    private static readonly TimeSpan PatienceIfExcused = TimeSpan.FromSeconds(1);

    private readonly Stopwatch watch = new();
    private TimeSpan lastProgress;
    private (TimeSpan Since, long Stamp)? overtime;
    private TimeSpan? excused;
    private long lastOperation;
    private long stoppedAt;

    public TimeSpan Elapsed => watch.Elapsed;

    public bool IsStopping => stoppedAt != 0;

    public bool IsOvertime => overtime is not null;

    public bool WasInterrupted { get; private set; }

    /// <summary>Set if the run stopped without that last operation.</summary>
    public string? Stall { get; private set; }

    /// <summary>Whether the processes should long have sent their last batches. One that is known to be cut off gets less time.</summary>
    public bool HasGivenUp(bool isCutOff) => IsStopping && Stopwatch.GetElapsedTime(stoppedAt) > (isCutOff ? patience / 4 : 2 * patience);

    public void Start() => watch.Start();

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
        if (watch.IsRunning && Elapsed >= duration)
            Stop();
    }

    public void Stop()
    {
        watch.Stop();
        if (!IsStopping)
            stoppedAt = Stopwatch.GetTimestamp();
    }

    /// <summary>Takes the stamps of the last operation judged and of the latest step heard of.</summary>
    public void Observe(long operation, long latest)
    {
        if (operation > lastOperation)
        {
            lastOperation = operation;
            lastProgress = Elapsed;
        }
        if (!watch.IsRunning || Elapsed < duration)
            return;
        var (since, mark) = overtime ??= (Elapsed, latest);
        var isPatient = excused is { } then ? Elapsed - (then > since ? then : since) < PatienceIfExcused : Elapsed - since < patience;
        if (isPatient && (operation <= mark || !hasSeenEnough()))
            return;
        if (operation <= mark)
            Stall =
                operation == 0
                    ? $"{stall} in {Elapsed.TotalSeconds:F1} s"
                    : $"progress stopped: {stall} between {lastProgress.TotalSeconds:F1} s and {Elapsed.TotalSeconds:F1} s";
        Stop();
    }
}
