namespace Doorway.Grains;

/// <summary>A silo's wall clock in nanoseconds. Tests give silos a <paramref name="skew"/>.</summary>
internal sealed class SiloClock(TimeSpan skew = default)
{
    public long Now => (DateTime.UtcNow + skew - DateTime.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;
}
