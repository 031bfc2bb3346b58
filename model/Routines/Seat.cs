using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>Which process a thread is running. Protocol code finds its process here, and a watchdog finds code that never yields.</summary>
internal sealed class Seat
{
    private static readonly ConditionalWeakTable<Thread, Seat> Seats = [];

    [ThreadStatic]
    private static Seat? mine;

    public static Seat Mine => mine ?? Open();

    public static IEnumerable<Seat> All => Seats.Select(entry => entry.Value);

    public Process? Occupant { get; set; }

    /// <summary>How often protocol code was entered on this thread.</summary>
    public long Turns { get; set; }

    private static Seat Open() => mine = Seats.GetOrCreateValue(Thread.CurrentThread);
}
