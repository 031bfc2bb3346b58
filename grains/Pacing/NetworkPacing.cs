namespace Doorway.Grains;

/// <summary>
/// How long a process pauses before each step where there is no adversary: the message's delay, and time spent thinking, in the critical section or in a slow
/// write.
/// </summary>
internal sealed class NetworkPacing(Delay delay, Rng rng, SiloClock wall, bool isSteady = false) : IPacing
{
    // In typical delays. Thinking varies widely, so that a lock is seen both crowded and nearly empty.
    private const double Holding = 10;
    private const double SlowWrite = 12;
    private const double BeatPerProcess = 80;
    private const int BeatsPerPhase = 12;
    private static readonly double[] Thinking = [0, 0, 10, 60];

    public TimeSpan Before(Automaton process) =>
        !process.Next.TouchesRegisters && process.Next.Kind != EventKind.Step
            ? TimeSpan.Zero
            : (
                process is { Next.Kind: EventKind.Step } or { Next.Kind: EventKind.Write, Declaration.Medium.DelaysWrites: true }
                    ? TimeSpan.Zero
                    : delay.Draw(rng)
            )
                + process.Section switch
                {
                    Section.Critical => Around(Holding),
                    Section.Noncritical when process.Declaration.IsLock => Think(process.Declaration.Processes),
                    _ when process.Next.Kind == EventKind.EndWrite && rng.OneIn(3) => Around(SlowWrite),
                    _ => TimeSpan.Zero,
                };

    public TimeSpan BeforeArrival() => delay.Draw(rng);

    // A lock spreads its users out, so they would seldom race through its first steps. Half the time they all start on a beat of the clock.
    private TimeSpan Think(int processes)
    {
        var beat = (delay.Typical * BeatPerProcess * processes).Ticks;
        var now = wall.Now / TimeSpan.NanosecondsPerTick;
        var own = Around(Thinking[rng.Below(Thinking.Length)]);
        return !isSteady && beat > 0 && beat * BeatsPerPhase < TimeSpan.TicksPerSecond && now / (beat * BeatsPerPhase) % 2 == 0
            ? new(beat - now % beat)
            : own;
    }

    private TimeSpan Around(double typicalDelays) => delay.Typical * (typicalDelays * -Math.Log(rng.Fraction()));
}
