using System.ComponentModel;

namespace Doorway.Model;

/// <summary>
/// The time of day as real code sees it on an isolated silo. When such code and its packages are loaded, their calls of
/// <see cref="DateTime.UtcNow"/> and its like are turned into calls of this class, so that a fault can set it. It is public only for them.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class WallClock
{
    private static long skewTicks;

    /// <summary>In place of <see cref="DateTime.UtcNow"/>.</summary>
    public static DateTime DateTimeUtcNow => DateTime.UtcNow + Skew;

    /// <summary>In place of <see cref="DateTime.Now"/>.</summary>
    public static DateTime DateTimeNow => DateTimeUtcNow.ToLocalTime();

    /// <summary>In place of <see cref="DateTimeOffset.UtcNow"/>.</summary>
    public static DateTimeOffset DateTimeOffsetUtcNow => DateTimeOffset.UtcNow + Skew;

    /// <summary>In place of <see cref="DateTimeOffset.Now"/>.</summary>
    public static DateTimeOffset DateTimeOffsetNow => DateTimeOffsetUtcNow.ToLocalTime();

    /// <summary>In place of <see cref="TimeProvider.System"/>.</summary>
    public static TimeProvider TimeProviderSystem { get; } = new Skewed();

    /// <summary>How far the clock of this OS process is ahead.</summary>
    internal static TimeSpan Skew => new(Interlocked.Read(ref skewTicks));

    internal static void Shift(TimeSpan by) => Interlocked.Add(ref skewTicks, by.Ticks);

    private sealed class Skewed : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => DateTimeOffsetUtcNow;
    }
}
