namespace Doorway.Model;

/// <summary>What the network, the clock and crashes did in the executions of a sample.</summary>
/// <param name="Sent">The messages that processes sent. A broadcast counts once for each receiver.</param>
/// <param name="Lost">Those that were lost, without those to a crashed process.</param>
/// <param name="Duplicated">The deliveries that left their message in the network.</param>
/// <param name="Crashes">How often a process crashed.</param>
/// <param name="Ticks">The ticks at which some timer was running.</param>
public readonly record struct Traffic(long Sent, long Lost, long Duplicated, long Crashes, long Ticks)
{
    internal Traffic Plus(Traffic other) =>
        new(Sent + other.Sent, Lost + other.Lost, Duplicated + other.Duplicated, Crashes + other.Crashes, Ticks + other.Ticks);

    internal Traffic After(EventKind kind) =>
        kind switch
        {
            EventKind.Send => this with { Sent = Sent + 1 },
            EventKind.Lose => this with { Lost = Lost + 1 },
            EventKind.ReceiveCopy => this with { Duplicated = Duplicated + 1 },
            EventKind.Crash => this with { Crashes = Crashes + 1 },
            EventKind.Tick => this with { Ticks = Ticks + 1 },
            _ => this,
        };
}
