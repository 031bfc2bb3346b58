using Doorway.Grains;
using Doorway.Silo;

namespace Doorway.Benchmarks;

internal static class ClusterBenchmarks
{
    public static async Task Messages(Scoreboard board)
    {
        var (chatter, duration) = (ProtocolClass.Of<Chatter>(), TimeSpan.FromSeconds(3));
        await using var cluster = await new ClusterChoice().Open([chatter]);
        var silos = await cluster.Grains.Silos();
        foreach (var processes in new[] { 3, 64 })
        {
            List<(double Ours, double Bare, double Lag)> rounds = [];
            for (var round = 0; round < 5; round++)
            {
                var bare = await BareOrleans.CallsPerSecond(cluster.Grains, silos, processes, duration);
                var stats = (await Holding(cluster, new(chatter, new() { Processes = processes }), duration)).Stats;
                rounds.Add((stats.Accesses!.Value / stats.Seconds, bare, stats.MonitorLagMs!.P99));
            }

            // The first two rounds wait for the JIT.
            var (ours, theirs, lag) = rounds.Skip(2).OrderBy(each => each.Ours / each.Bare).ElementAt(1);
            board.Score(
                ours >= 0.6 * theirs,
                $"{processes} processes: {ours:N0} register messages a second, {theirs:N0} bare calls, "
                    + $"ratio {ours / theirs:F2} (target 0.6)"
            );

            // Two runs differ by more than this target, so the series is timed alone.
            var share = MonitorBenchmarks.SeriesCost(new(chatter, new() { Processes = processes }), ours) * ours;
            board.Score(share <= 0.03, $"  keeping the time series takes {share:0.00%} of the time (target 3%)");
            board.Score(lag < 250, $"  the verdict trails by {lag:F0} ms at the 99th percentile (target 250)");
        }
    }

    public static async Task StartToExit(Scoreboard board)
    {
        var runs = await Timed.InTurns(
            3,
            () => Timed.Doorway("run bakery --adversary none --duration 1s"),
            () => Timed.Run($"\"{Environment.ProcessPath}\" {BareOrleans.Flag}")
        );
        var extra = runs[0].Seconds - 1 - runs[1].Seconds;
        board.Score(
            extra <= 1,
            $"run bakery --duration 1s: {runs[0].Seconds:F2} s, three bare silos {runs[1].Seconds:F2} s, "
                + $"{extra:F2} s beyond those and the run (target 1)"
        );
    }

    public static async Task Instances(Scoreboard board)
    {
        List<(double Rate, double Bytes)> runs = [];
        foreach (var count in new[] { 1, 100, 1000 })
        {
            var run = await Timed.Doorway($"run bakery --adversary none --instances {count} --duration 15s");
            runs.Add(((double)run.Stats["accesses"]! / (double)run.Stats["seconds"]!, run.Bytes));
        }

        var (few, many) = ((runs[1].Bytes - runs[0].Bytes) / 99, (runs[2].Bytes - runs[0].Bytes) / 999);
        board.Score(
            runs[2].Rate >= 0.8 * runs[1].Rate,
            $"1000 instances: {runs[2].Rate:N0} accesses a second, 100: {runs[1].Rate:N0}, "
                + $"ratio {runs[2].Rate / runs[1].Rate:F2} (target 0.8)"
        );
        board.Score(
            many <= 1.1 * few,
            $"  peak memory {runs[0].Bytes / 1e6:F0}, {runs[1].Bytes / 1e6:F0} and {runs[2].Bytes / 1e6:F0} MB for 1, 100 and 1000 "
                + "(target: at most linear)"
        );
    }

    public static Task LongRuns(Scoreboard board) =>
        Task.WhenAll(
            ((string[])["bakery", "mailbox"]).Select(async name =>
            {
                var runs = await Task.WhenAll(
                    Timed.Doorway($"run {name} --adversary none --duration 30s"),
                    Timed.Doorway($"run {name} --adversary none --duration 300s")
                );
                board.Score(
                    runs[1].Bytes <= 1.1 * runs[0].Bytes,
                    $"run {name}: peak memory {runs[0].Bytes / 1e6:F0} MB in 30 s, "
                        + $"{runs[1].Bytes / 1e6:F0} MB in 300 s (target: within 10%)"
                );
            })
        );

    public static async Task ManyRuns(Scoreboard board)
    {
        await using var cluster = await new ClusterChoice().Open(BuiltIn.All);
        async Task<double> HeapAfter(int runs)
        {
            for (var run = 0; run < runs; run++)
                await Holding(cluster, new(BuiltIn.Named(run % 2 == 0 ? "bakery" : "mailbox"), new()), TimeSpan.FromMilliseconds(50));
            await Task.Delay(2.5 * SiloSettings.GrainMemory);
            return GC.GetTotalMemory(forceFullCollection: true);
        }

        var (before, after) = (await HeapAfter(20), await HeapAfter(200));
        board.Score(
            after <= 1.1 * before,
            $"live heap of one cluster: {before / 1e6:F1} MB after 20 runs, {after / 1e6:F1} MB after 200 more (target: within 10%)"
        );
    }

    private static async Task<Report> Holding(RunningCluster cluster, Declaration instance, TimeSpan duration)
    {
        var report = await new ClusterRun(cluster.Grains, instance, new() { Duration = duration, Delay = Delay.Parse("0") }).Run();
        return report.Verdict == Verdict.Holds ? report : throw new InvalidOperationException(report.ToJson());
    }
}
