namespace Doorway.Grains;

/// <summary>
/// The ticks of a run, which come at fixed intervals of stamps. So every process and the monitor agree on which ticks lie between two steps,
/// however the silos' clocks differ, and no message need tell of one.
/// </summary>
internal readonly record struct TickScale(long Epoch, TimeSpan Tick)
{
    private long Nanoseconds => Tick.Ticks * TimeSpan.NanosecondsPerTick;

    /// <summary>How many ticks come before a step with this stamp.</summary>
    public long Before(long stamp) => Math.Max(0, stamp - Epoch) / Nanoseconds;

    public long StampOf(long tick) => Epoch + tick * Nanoseconds;
}

/// <summary>
/// Stamps one process's steps, and counts its timers down to each. A shared timer's register holds the tick at which it runs out, so that
/// nothing need be written as time passes.
/// </summary>
internal sealed class Ticker(Automaton process, HybridClock clock)
{
    /// <summary>Null unless ticks take real time.</summary>
    private TickScale? scale;

    private long ticks;

    public TimeSpan UntilTick
    {
        get
        {
            var now = Next();
            return TimeSpan.FromTicks((scale!.Value.StampOf(ticks + 1) - now) / TimeSpan.NanosecondsPerTick + 1);
        }
    }

    /// <summary><paramref name="bornAt"/> is the stamp at which the process's timers had their first values.</summary>
    public void Begin(TickScale real, long bornAt) => (scale, ticks) = (real, real.Before(bornAt));

    /// <summary>The stamp for a step that is taken now.</summary>
    public long Next()
    {
        var stamp = clock.Next();
        AdvanceTo(stamp);
        return stamp;
    }

    /// <summary>For a step that a register has stamped.</summary>
    public void AdvanceTo(long stamp)
    {
        if (scale is { } real)
            CountTo(real.Before(stamp));
    }

    public void CountTo(long tick)
    {
        for (; ticks < tick && process.Timers is { IsRunning: true }; ticks++)
            process.Undergo(Stimulus.Tick);
        ticks = Math.Max(ticks, tick);
    }

    /// <summary>What a block is to read, of what a register holds.</summary>
    public long AsRead(int register, long held) => CountsDown(register) ? Math.Max(0, held - ticks) : held;

    /// <summary>What a register is to hold, of what a block has written.</summary>
    public long? AsHeld(int register, long? written) => CountsDown(register) ? written + ticks : written;

    private bool CountsDown(int register) => process.Declaration.Registers[register].Family.CountsDown;
}
