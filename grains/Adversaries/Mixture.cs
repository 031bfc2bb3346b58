namespace Doorway.Grains;

/// <summary>
/// The odds of each kind of mischief, for one instance and one stretch of time. Each bug needs its own rates, so they vary by orders
/// of magnitude.
/// </summary>
internal readonly record struct Mixture(
    double Burst,
    double Stall,
    double OpenWrite,
    double Linger,
    double Flicker,
    double Doze,
    double LongestStall
)
{
    public static Mixture Draw(Rng rng)
    {
        double Either(params ReadOnlySpan<double> odds) => odds[rng.Below(odds.Length)];
        return new(
            Burst: Either(0, 0, 0.5, 0.8),
            Stall: Either(0, 0.02, 0.05, 0.15),
            OpenWrite: Either(0, 0.1, 0.3, 0.6),
            Linger: Either(0.2, 0.5, 0.9),
            Flicker: Either(0.1, 0.5, 1, 1),
            Doze: Either(0, 0.5, 1),
            LongestStall: Either(10, 25, 60)
        );
    }
}
