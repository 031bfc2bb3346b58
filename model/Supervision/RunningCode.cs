using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>Which process a thread is running. Protocol code finds its process here, and a watchdog finds code that never yields.</summary>
internal sealed class RunningCode
{
    private static readonly ConditionalWeakTable<Thread, RunningCode> ByThread = [];

    [ThreadStatic]
    private static RunningCode? onThisThread;

    private (long Turn, long Ticks, long LastLook, int Looks) stay;
    private long stoppedIn = -1;

    public static RunningCode OnThisThread => onThisThread ?? Open();

    public static IEnumerable<RunningCode> All => ByThread.Select(entry => entry.Value);

    public Automaton? Process { get; set; }

    /// <summary>Whose code runs outside any process: a constructor, an invariant or a specification.</summary>
    public IProtocolDefinition? Definition { get; private set; }

    /// <summary>How often protocol code was entered on this thread.</summary>
    public long Turns { get; set; }

    /// <summary>How many ticks, which are turns of loops and calls of methods, one turn may take.</summary>
    public long Allowance { get; set; } = 100_000_000;

    /// <summary>The ticks of all turns, as a measure of work.</summary>
    public long Ticks { get; private set; }

    /// <summary>Whether the guard has had to stop code on this thread.</summary>
    public bool RanAway => stoppedIn >= 0;

    /// <summary>Whether that was in this turn, so that the stack is still being unwound.</summary>
    public bool IsUnwinding => stoppedIn == Turns && (Process is not null || Definition is not null);

    /// <summary>Set while the code is given values that no execution may produce. Whoever does that watches it, and nobody else.</summary>
    public bool IsOnTrial { get; set; }

    /// <summary>Marks this thread as running protocol code outside any process, until the result is disposed.</summary>
    public static Scope Enter(IProtocolDefinition protocol)
    {
        var running = OnThisThread;
        running.Definition = protocol;
        running.Turns++;
        return new(running);
    }

    public void Stop() => stoppedIn = Turns;

    /// <summary>Returns the ticks of this turn so far.</summary>
    public long Spend(int ticks)
    {
        if (stay.Turn != Turns)
            stay = (Turns, 0, 0, 0);
        Ticks += ticks;
        return stay.Ticks += ticks;
    }

    /// <summary>Whether this turn has gone on for nearly as long as the watchdog would wait.</summary>
    public bool HasOverstayed()
    {
        if (Environment.TickCount64 - stay.LastLook >= Watchdog.Period.TotalMilliseconds)
        {
            stay.LastLook = Environment.TickCount64;
            stay.Looks = stay.Looks + 1;
        }
        return stay.Looks > Watchdog.Looks * 3 / 4;
    }

    private static RunningCode Open() => onThisThread = ByThread.GetOrCreateValue(Thread.CurrentThread);

    public readonly struct Scope(RunningCode running) : IDisposable
    {
        public void Dispose() => running.Definition = null;
    }
}
