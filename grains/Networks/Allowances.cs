namespace Doorway.Grains;

/// <summary>
/// The losses, duplicates and crashes that one process may bring about. The scenario's numbers are for all processes together, so the monitor
/// counts them. Unless faults of a kind are to be injected, some happen unasked, at a rate that the seed decides.
/// </summary>
internal sealed class Allowances
{
    private readonly RunLayout layout;
    private readonly Rng rng;
    private readonly bool[] areLeft;

    /// <summary>By kind, one in how many chances is taken unasked, or 0 if none is.</summary>
    private readonly int[] odds;

    public Allowances(RunLayout layout, Rng rng)
    {
        (this.layout, this.rng) = (layout, rng);
        var (rules, options) = (layout.Declaration.Surroundings!, layout.Plan.Options);
        areLeft = [rules.Losses > 0, rules.Duplicates > 0, rules.Crashes is > 0 and < Surroundings.Most];
        var common = new Rng(Rng.Derive(options.Seed, -4));
        odds =
        [
            .. Enum.GetValues<Allowance>()
                .Select(fault => options.Injections.Any(injection => Brings(injection.Kind, fault)) ? 0 : 2 << common.Below(7)),
        ];
    }

    public bool IsDue(Allowance fault) => areLeft[(int)fault] && odds[(int)fault] > 0 && rng.OneIn(odds[(int)fault]);

    /// <summary>Whether one more may happen. If so, it must.</summary>
    public async Task<bool> Take(Allowance fault) =>
        areLeft[(int)fault] && (areLeft[(int)fault] = await Retry.Until(() => layout.Monitor.Allow(fault)));

    private static bool Brings(InjectionKind kind, Allowance fault) =>
        kind == InjectionKind.Random
        || fault switch
        {
            Allowance.Loss => kind is InjectionKind.Drop or InjectionKind.Partition,
            Allowance.Duplicate => kind == InjectionKind.Duplicate,
            _ => kind is InjectionKind.KillSilo or InjectionKind.PauseSilo or InjectionKind.StopProcess,
        };
}
