namespace Doorway.Grains;

/// <summary>
/// The faults that the adversary tries on real code, one at a time. Each ladder is one fault, ever longer, and is given up at the first rung that
/// the code does not survive. The holder is killed last, as a lock without a lease may let nobody in after that.
/// </summary>
internal static class FaultLadders
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(0.1);
    private static readonly TimeSpan ShortestCut = TimeSpan.FromSeconds(0.8);

    /// <summary>Roughly what a trial takes beyond its fault: to see the code recover, and to start a silo in place of a killed one.</summary>
    private static readonly TimeSpan Recovery = TimeSpan.FromSeconds(0.5),
        Replacement = TimeSpan.FromSeconds(4);

    public static List<Injection[]> For(RealDeclaration code, bool ownsSilos)
    {
        string[] holders =
            !code.IsLock ? [Ambush.InCall]
            : code.HasReaders ? [Ambush.Exclusive, Ambush.Shared]
            : [Ambush.Critical];
        var (holder, hasWaiters) = (
            code.IsLock ? Ambush.Critical : Ambush.InCall,
            code.IsLock && (code.HasReaders || code.Terms.MostInside is null)
        );
        string[] Rungs(string fault, TimeSpan first, int factor) =>
            [.. Lengths(first, factor, code.LongestPause).Select(length => $"{fault}+{Durations.Format(length)}")];
        List<string[]> ladders =
        [
            .. holders.Select(place => Rungs($"pause-silo@{place}", ShortestPause, factor: 2)),
            [$"pause-process@{holder}+2s"],
            [$"slow-link:250ms@{holder}+2s"],
            Rungs($"cut-link@{holder}", ShortestCut, factor: 4),
            [$"reset-link@{holder}"],
            [$"skew-clock:-3600s@{holder}+2s"],
            [$"skew-clock:3600s@{(hasWaiters ? Ambush.Waiting : holder)}+2s"],
            [$"skew-clock:{Injection.GrainSilo}:3600s@{holder}+2s"],
            .. code.Setup.Faults.Where(fault => !fault.TouchesData).Select(fault => new[] { $"{fault.Name}@{holder}" }),
            [$"kill-silo:{Injection.GrainSilo}@{holder}"],
            [$"kill-silo@{holder}"],
        ];
        return
        [
            .. ladders
                .Select(ladder => Array.ConvertAll(ladder, Injection.Parse))
                .Where(ladder => RealFaults.BarTo(ladder[0], code, ownsSilos) is null),
        ];
    }

    /// <summary>The code's own faults that run only when they are named.</summary>
    public static IEnumerable<Injection> Withheld(RealDeclaration code) =>
        code
            .Setup.Faults.Where(fault => fault.TouchesData)
            .Select(fault => Injection.Parse($"{fault.Name}@{(code.IsLock ? Ambush.Critical : Ambush.InCall)}"));

    /// <summary>What the adversary will do, and how long that takes if the code survives it all.</summary>
    public static string Announce(List<Injection[]> ladders, TimeSpan calm)
    {
        var total = ladders
            .SelectMany(ladder => ladder)
            .Aggregate(calm, (sum, fault) => sum + Recovery + (fault.Kind == InjectionKind.KillSilo ? Replacement : fault.Length));
        var each = ladders.Select(ladder =>
            ladder.Length == 1 ? $"{ladder[0]}" : $"{ladder[0]} up to {Durations.Format(ladder[^1].Length)}"
        );
        return $"after {RealFaults.Seconds(calm)} without faults the adversary will try {string.Join(", ", each)}; "
            + $"that takes about {Math.Ceiling(total.TotalSeconds / 5) * 5:0} s if none of them breaks anything";
    }

    private static IEnumerable<TimeSpan> Lengths(TimeSpan first, int factor, TimeSpan longest)
    {
        var length = first;
        for (; length * factor <= longest; length *= factor)
            yield return length;
        yield return length;

        // The last rung comes near to the longest time, unless it is there already.
        if (length * 1.1 < longest)
            yield return longest;
    }
}
