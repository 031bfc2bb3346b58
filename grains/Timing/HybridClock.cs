namespace Doorway.Grains;

/// <summary>
/// A hybrid logical clock in one number: the wall clock, pushed past every stamp seen. A push is one nanosecond and a message
/// takes far longer, so among silos that share a clock, stamps stay true to real time.
/// </summary>
internal sealed class HybridClock(SiloClock wall)
{
    private (long Ahead, long Until) skew;

    public long Last { get; private set; }

    /// <summary>A stamp later than <paramref name="seen"/> and than every earlier one.</summary>
    public long Next(long seen = 0)
    {
        var now = wall.Now;
        return Last = Math.Max(now < skew.Until ? now + skew.Ahead : now, Math.Max(Last, seen) + 1);
    }

    /// <summary>Makes it read the wall clock wrongly for some time.</summary>
    public void Skew(TimeSpan ahead, TimeSpan length) =>
        skew = (ahead.Ticks * TimeSpan.NanosecondsPerTick, wall.Now + length.Ticks * TimeSpan.NanosecondsPerTick);

    public void Observe(long seen) => Last = Math.Max(Last, seen);
}
