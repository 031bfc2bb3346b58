namespace Doorway.Grains;

/// <summary>
/// Pauses that make a cluster's schedules as varied as the simulator's. They are counted in round trips, as a pause that is short
/// beside the queues would change no order. It knows a process's section and the kind of its next step, and nothing of the protocol.
/// </summary>
internal sealed class RandomPacing(RunOptions options, Rng rng, SiloClock wall, Func<bool> isOvertime) : IPacing
{
    private const long NanosecondsPerStretch = 400_000_000;
    private const double ShortestStall = 3;
    private const double TripsPerTick = 20;
    private static readonly TimeSpan SlowTrip = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    private (long Number, DelayOdds Odds) stretch = (-1, default);
    private TimeSpan roundTrip;

    public Surroundings? Surroundings { get; init; }

    // All processes of an instance draw the same mixture, from the seed and the time.
    private DelayOdds Odds =>
        (
            wall.Now / NanosecondsPerStretch is var number && number == stretch.Number
                ? stretch
                : stretch = (number, DelayOdds.Draw(new(Rng.Derive(options.Seed, number))))
        ).Odds;

    public TimeSpan Before(Automaton process)
    {
        if (!process.Next.TouchesRegisters && process.Section != Section.Critical && Surroundings is not { IsReactive: true })
            return TimeSpan.Zero;

        // The run must now show that progress goes on, so the adversary turns fair.
        var odds = isOvertime() ? default : Odds;
        var stalls =
            Happens(odds.Stall)
            || process.Next.Kind is EventKind.Write or EventKind.BeginWrite or EventKind.Update or EventKind.Atomic
                && Happens(odds.LateWrite)
            || process.Next.Kind.ContinuesWrite() && Happens(odds.OpenWrite)
            || process.Section == Section.Critical && Happens(odds.Linger);
        return Pause(stalls, odds);
    }

    public TimeSpan BeforeArrival()
    {
        var odds = isOvertime() ? default : Odds;
        return Pause(Happens(odds.LateArrival), odds);
    }

    public AccessStyle NextAccess() => new(IsCalm: !Happens(Odds.Flicker), MayPark: !Happens(Odds.Doze));

    // One slow trip, such as the first, must not stretch all pauses for long.
    public void Observe(TimeSpan trip) =>
        roundTrip += (TimeSpan.FromTicks(Math.Min(trip.Ticks, (3 * roundTrip + SlowTrip).Ticks)) - roundTrip) / 16;

    private TimeSpan Pause(bool stalls, DelayOdds odds)
    {
        var trips =
            stalls ? ShortestStall * Math.Pow(odds.LongestStall / ShortestStall, rng.Fraction())
            : Happens(odds.Burst) ? 0
            : -Math.Log(rng.Fraction());
        var unit = roundTrip > options.Delay.Typical ? roundTrip : options.Delay.Typical;

        // A stall must be able to outlast a timer. Where pauses are bounded, it leaves most of the bound to the cluster's own.
        if (stalls && Surroundings is { KeepsTime: true } && unit < options.Tick / TripsPerTick)
            unit = options.Tick / TripsPerTick;
        var longest =
            Surroundings?.MaxPause is { } ticks && options.Tick * ticks / 4 < LongestPause ? options.Tick * ticks / 4 : LongestPause;
        return unit * trips < longest ? unit * trips : longest;
    }

    private bool Happens(double odds) => rng.Fraction() < odds;
}
