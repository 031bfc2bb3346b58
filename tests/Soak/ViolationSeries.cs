using System.Diagnostics;

namespace Doorway.Soak;

/// <summary>Runs of a lock that fails late, on three shared silos of which one is struck. No violation that a silo logs may be lost.</summary>
internal static class ViolationSeries
{
    private const int Rounds = 3;

    public static async Task Run(Scoreboard board)
    {
        await Measure(board, "the first of three instances' silos is killed", 3, (_, first) => first.Signal("KILL"));
        await Measure(board, "the first of three instances' silos is frozen", 3, (_, first) => first.Signal("STOP"));
        await Measure(board, "a monitor's silo is killed before the tool has heard of its violation", 1, async (run, first) =>
        {
            await run.Signal("STOP");
            await first.Prints("violates");
            await first.Signal("KILL");
            await run.Signal("CONT");
        });
    }

    private static async Task Measure(Scoreboard board, string what, int instances, Func<Tool, Tool, Task> strike)
    {
        var logged = 0;
        var reported = 0;
        List<double> seconds = [];
        for (var round = 0; round < Rounds; round++)
        {
            using var scratch = new Scratch();
            File.Copy(Path.Combine(AppContext.BaseDirectory, "Data/late.cs"), scratch["late.cs"]);
            using var cluster = await RedisCluster.Start(3, $"--protocols {scratch.Path}");
            using var run = new Tool(
                $"run late.cs --param k=15 --instances {instances} --delay 40ms --duration 60s --trace t.jsonl --redis {cluster.Address}",
                scratch.Path
            );
            while (!File.Exists(scratch["t.jsonl"]) || !File.ReadLines(scratch["t.jsonl"]).Skip(1).Any())
                await Task.Delay(20);
            await strike(run, cluster.Silos[0]);
            var watch = Stopwatch.StartNew();
            var outcome = await run.Finish();
            seconds.Add(watch.Elapsed.TotalSeconds);
            cluster.Silos.ForEach(silo => silo.Kill());
            var logs = await Task.WhenAll(cluster.Silos.Select(silo => silo.Finish()));
            if (!Array.Exists(logs, log => log.Out.Contains("violates")))
                continue;
            logged++;
            if (outcome.Status == 1 && (await Tool.Run("replay t.jsonl", scratch.Path)).Status == 1)
                reported++;
            else
                Console.WriteLine(outcome);
        }

        board.Score(
            logged > 0 && reported == logged,
            $"{what}, {Rounds} times: {logged} violations logged, {reported} reported with a trace that replays; "
                + $"the run ended after {Scoreboard.Spread(seconds, " s")}"
        );
    }
}
