using Doorway.Grains;
using Doorway.Silo;

namespace Doorway.Soak;

/// <summary>Figures against known answers. These need an idle machine.</summary>
internal static class MeasurementSeries
{
    public static async Task Outages(Scoreboard board)
    {
        var bakery = BuiltIn.Named("bakery");
        await using var cluster = await new ClusterChoice().Open([bakery]);
        Task<Report> Run(params string[] faults) =>
            new ClusterRun(
                cluster.Grains,
                new(bakery, new()),
                cluster.Suit(new() { Duration = TimeSpan.FromSeconds(5), Injections = [.. faults.Select(Injection.Parse)] })
            ).Run();
        await Run("drop@1s+1s");
        foreach (var (place, time) in new[] { ("start", "0s"), ("middle", "1s"), ("end", "4.5s") })
        {
            var report = await Run($"partition:1@{time}+3s");
            var (pause, next) = (report.Stats.LongestPauseSeconds, report.Recoveries![0].NextOperationSeconds);
            board.Score(
                pause is >= 2.7 and <= 3.3 && next is >= 2.7 and <= 3.3,
                $"a partition of 3 s at the {place}: the longest pause is {pause:0.00} s, and the next entry comes after {next:0.00} s"
            );
        }
    }

    public static async Task Baselines(Scoreboard board)
    {
        const int Tries = 20;
        using var scratch = new Scratch();
        async Task<int> Run(string delay, string arguments)
        {
            File.WriteAllText(
                scratch["e.yaml"],
                $"engine: run\nprotocols: [bakery, one-bit]\ndelay: {delay}\nduration: 1s\nwarmup: 500ms\nrepeat: 4\n"
            );
            var run = await Tool.Run($"experiment e.yaml --fresh {arguments}", scratch.Path);
            if (run.Status != 0)
                Console.WriteLine(run.Out);
            return run.Status;
        }

        await Run("1ms", "--out baseline");
        var passed = 0;
        for (var k = 0; k < Tries; k++)
            passed += await Run("1ms", "--baseline baseline") == 0 ? 1 : 0;
        board.Score(passed >= Tries - 1, $"an experiment passes against its own baseline in {passed} of {Tries} tries");
        board.Score(await Run("2ms", "--baseline baseline") == 1, "with twice the delay it must fail");
    }
}
