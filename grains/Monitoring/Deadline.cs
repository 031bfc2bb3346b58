using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>
/// Decides when a run stops. When its time is up it goes on until one more operation completes, which shows that progress had
/// not stopped.
/// </summary>
internal sealed class Deadline(TimeSpan duration)
{
    private static readonly TimeSpan AfterInterruption = TimeSpan.FromSeconds(2);

    private readonly Stopwatch watch = new();
    private TimeSpan patience = TimeSpan.FromSeconds(5), lastProgress;
    private (TimeSpan Since, long Operations)? overtime;
    private long operations, stoppedAt;

    public TimeSpan Elapsed => watch.Elapsed;

    public bool IsStopping => stoppedAt != 0;

    public bool WasInterrupted { get; private set; }

    /// <summary>Set if the run stopped without that last operation.</summary>
    public string? Stall { get; private set; }

    /// <summary>Whether the processes should long have sent their last batches.</summary>
    public bool HasGivenUp => IsStopping && Stopwatch.GetElapsedTime(stoppedAt) > 2 * patience;

    public void Start() => watch.Start();

    public void Interrupt()
    {
        if (overtime is null && !IsStopping) (duration, WasInterrupted) = (TimeSpan.Zero, true);
        patience = AfterInterruption;
    }

    public void Stop()
    {
        watch.Stop();
        if (!IsStopping) stoppedAt = Stopwatch.GetTimestamp();
    }

    public void Observe(long completed)
    {
        if (completed > operations) (operations, lastProgress) = (completed, Elapsed);
        if (!watch.IsRunning || Elapsed < duration) return;
        var (since, before) = overtime ??= (Elapsed, completed);
        if (completed == before && Elapsed - since < patience) return;
        if (completed == before) Stall = completed == 0 ? $"no operation completed in {Elapsed.TotalSeconds:F1} s" : $"progress stopped: no operation completed between {lastProgress.TotalSeconds:F1} s and {Elapsed.TotalSeconds:F1} s";
        Stop();
    }
}
