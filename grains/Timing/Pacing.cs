namespace Doorway.Grains;

/// <summary>How long a process pauses before each step: the message's delay, and time spent thinking or in the critical section.</summary>
internal sealed class Pacing(Delay delay, Rng rng)
{
    // In typical delays. Thinking varies widely, so that a lock is seen both crowded and nearly empty.
    private const double Holding = 8;
    private static readonly double[] Thinking = [0, 0, 10, 60];

    public TimeSpan Before(Process process)
    {
        if (!process.Next.OnRegister) return TimeSpan.Zero;
        var stay = process.Section switch
        {
            Section.Critical => Holding,
            Section.Noncritical when process.Instance.IsLock => Thinking[rng.Below(Thinking.Length)],
            _ => 0,
        };
        return stay == 0 ? delay.Draw(rng) : delay.Draw(rng) + delay.Typical * (stay * -Math.Log(rng.Fraction()));
    }
}
