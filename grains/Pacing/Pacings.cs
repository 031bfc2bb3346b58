namespace Doorway.Grains;

internal static class Pacings
{
    /// <summary>The pacing of one process of a run.</summary>
    public static IPacing For(RunOptions options, Declaration declaration, Rng rng, SiloClock wall, Func<bool> isOvertime) =>
        options.Adversary == Adversary.None
            ? new NetworkPacing(options.Delay, rng, wall, options.IsSteady)
            : new RandomPacing(options, rng, wall, isOvertime) { Surroundings = declaration.Surroundings };
}
