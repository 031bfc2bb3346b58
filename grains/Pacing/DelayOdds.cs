namespace Doorway.Grains;

/// <summary>
/// The odds of each kind of mischief, for one instance and one stretch of time. Each bug needs its own rates, so they vary by orders
/// of magnitude. A step comes at once in a <paramref name="Burst"/>. Any step may <paramref name="Stall"/>, for up to
/// <paramref name="LongestStall"/> round trips; so may a write before it begins or while it is open, and a process may
/// <paramref name="Linger"/> in its critical section. A waiter that is left to <paramref name="Doze"/> can miss a change.
/// A delayed write may have a <paramref name="LateArrival"/>.
/// </summary>
internal readonly record struct DelayOdds(
    double Burst,
    double Stall,
    double LateWrite,
    double OpenWrite,
    double Linger,
    double Flicker,
    double Doze,
    double LongestStall,
    double LateArrival
)
{
    public static DelayOdds Draw(Rng rng)
    {
        double Either(params ReadOnlySpan<double> odds) => odds[rng.Below(odds.Length)];
        return new(
            Burst: Either(0, 0, 0.5, 0.8),
            Stall: Either(0, 0, 0.02, 0.1),
            LateWrite: Either(0, 0, 0.2, 0.5),
            OpenWrite: Either(0, 0.1, 0.3, 0.6),
            Linger: Either(0.3, 0.9, 0.9),
            Flicker: Either(0.1, 0.5, 1, 1),
            Doze: Either(0, 0.5, 1),
            LongestStall: Either(30, 150, 300),
            LateArrival: Either(0, 0.1, 0.3, 0.6)
        );
    }
}
