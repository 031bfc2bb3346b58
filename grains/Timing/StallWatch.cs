using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>Notices when this process has stood still: frozen, swapped out or starved. Its time-outs then say nothing of others.</summary>
internal sealed class StallWatch : IDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(250);

    /// <summary>Less than it takes for a silo to be declared dead.</summary>
    private static readonly TimeSpan Shortest = TimeSpan.FromSeconds(2);

    private readonly Stopwatch sinceTick = Stopwatch.StartNew();
    private readonly Timer ticks;
    private (int Count, TimeSpan Longest) stalls;

    public StallWatch() => ticks = new(_ => Tick(), null, Period, Period);

    public int Count => Tick().Count;

    /// <summary>Zero if there was none.</summary>
    public TimeSpan Longest => Tick().Longest;

    public void Dispose() => ticks.Dispose();

    // Whoever asks ticks too, as on waking it may run before the timer does.
    private (int Count, TimeSpan Longest) Tick()
    {
        lock (sinceTick)
        {
            var gap = sinceTick.Elapsed;
            sinceTick.Restart();
            if (gap >= Shortest)
                stalls = (stalls.Count + 1, gap > stalls.Longest ? gap : stalls.Longest);
            return stalls;
        }
    }
}
