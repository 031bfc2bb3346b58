namespace Doorway.Grains;

/// <summary>
/// A hybrid logical clock in one number: the wall clock, pushed past every stamp seen. A push is one nanosecond and a message
/// takes far longer, so among silos that share a clock, stamps stay true to real time.
/// </summary>
internal sealed class HybridClock(SiloClock wall)
{
    public long Last { get; private set; }

    /// <summary>A stamp later than <paramref name="seen"/> and than every earlier one.</summary>
    public long Next(long seen = 0) => Last = Math.Max(wall.Now, Math.Max(Last, seen) + 1);

    public void Observe(long seen) => Last = Math.Max(Last, seen);
}
