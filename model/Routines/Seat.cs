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

    /// <summary>Protocol code that runs outside any process: a constructor, an invariant or a specification.</summary>
    public ProtocolClass? Visitor { get; private set; }

    /// <summary>How often protocol code was entered on this thread.</summary>
    public long Turns { get; set; }

    /// <summary>Marks this thread as running such code, until the result is disposed.</summary>
    public static Visit For(ProtocolClass protocol)
    {
        var seat = Mine;
        seat.Visitor = protocol;
        seat.Turns++;
        return new(seat);
    }

    private static Seat Open() => mine = Seats.GetOrCreateValue(Thread.CurrentThread);

    public readonly struct Visit(Seat seat) : IDisposable
    {
        /// <summary>Shows that long work is getting on.</summary>
        public void Turn() => seat.Turns++;

        public void Dispose() => seat.Visitor = null;
    }
}
