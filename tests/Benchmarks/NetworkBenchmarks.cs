namespace Doorway.Benchmarks;

/// <summary>Proofs of exclusion for locks that send messages. The models have the same states as the built-in protocols.</summary>
internal static class NetworkBenchmarks
{
    private static readonly (string Protocol, int Processes, int Rounds, int ChannelSize)[] Instances =
    [
        ("maekawa", 3, 2, 4),
        ("ricart-agrawala", 3, 7, 2),
        ("lamport-clocks", 2, 15, 6),
    ];

    public static async Task AgainstSpin(Scoreboard board)
    {
        foreach (var (protocol, n, rounds, size) in Instances)
        {
            var check = $"check {protocol} -n {n} --param rounds={rounds} --property exclusion";
            var pan = await Pan.Build(
                $"-DN={n} -DROUNDS={rounds} -DCAP={size} -a {protocol}.pml",
                "-m1000",
                "-DNOFAIR -DNOBOUNDCHECK -DNOCOMP -DMEMLIM=3800"
            );
            var runs = await Timed.InTurns(3, () => Timed.Doorway(check), pan);
            var (ours, theirs) = (runs[0], runs[1]);
            board.Score(
                theirs.Output.Contains("errors: 0", StringComparison.Ordinal)
                    && theirs.Output.Contains($" {ours.States} states, stored", StringComparison.Ordinal),
                $"{check}: {ours.States:N0} states, which pan must have too"
            );
            board.Score(
                ours.Seconds <= Math.Max(1.5, 0.3 * theirs.Seconds),
                $"  {ours.Seconds:F2} s, pan {theirs.Seconds:F2} s, ratio {ours.Seconds / theirs.Seconds:F2} (target 0.3, or 1.5 s)"
            );
            board.Score(
                ours.Bytes <= 0.5 * theirs.Bytes,
                $"  peak memory {ours.Bytes / 1e6:F0} MB, pan {theirs.Bytes / 1e6:F0} MB, ratio {ours.Bytes / theirs.Bytes:F2} (target 0.5)"
            );
        }
    }
}
