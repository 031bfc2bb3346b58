using System.Collections.Concurrent;
using Doorway.Checker;
using Doorway.Grains;

namespace Doorway.Soak;

/// <summary>Runs of the protocols that send messages or keep time.</summary>
internal static class NetworkRunSeries
{
    private static readonly Scenario Unordered = new() { Processes = 3, Network = NetworkKind.Unordered };
    private static readonly Scenario InOrder = new() { Processes = 3 };
    private static readonly Scenario Timely = InOrder with { MaxPause = 1 };

    /// <summary>Each protocol under the weakest conditions in which it is right.</summary>
    private static readonly (string Name, Scenario Scenario)[] Correct =
    [
        ("lamport-clocks", InOrder),
        ("ricart-agrawala", Unordered),
        ("token-ring", Unordered),
        ("suzuki-kasami", Unordered),
        ("maekawa", InOrder),
        ("central-lock", Unordered),
        ("abd", Unordered),
        ("fischer", Timely),
        ("lease", Timely),
        ("lease-fenced", InOrder),
        ("lease-server", Timely),
    ];

    private static readonly string[] Flawed =
    [
        "lamport-clocks -n 2 --network unordered --param rounds=1 --property exclusion",
        "lamport-clocks -n 2 --param rounds=1 --property fcfs",
        "lamport-clocks -n 2 --losses 1 --param rounds=1 --property deadlock-freedom",
        "ricart-agrawala -n 3 --network unordered --losses 1 --param rounds=1 --property deadlock-freedom",
        "ricart-agrawala -n 2 --duplicates 1 --param rounds=2 --property exclusion",
        "ricart-agrawala -n 2 --crashes 1 --param rounds=1 --property deadlock-freedom",
        "token-ring -n 3 --duplicates 1 --param rounds=1 --property exclusion",
        "token-ring -n 3 --losses 1 --param rounds=1 --property deadlock-freedom",
        "suzuki-kasami -n 3 --duplicates 1 --param rounds=1 --property exclusion",
        "maekawa -n 2 --network unordered --param rounds=1 --property deadlock-freedom",
        "maekawa-naive -n 3 --param rounds=1 --property deadlock-freedom",
        "central-lock -n 2 --duplicates 1 --param rounds=2 --property exclusion",
        "abd -n 3 --crashes 2 --param rounds=1 --property lockout-freedom",
        "abd-no-write-back -n 3 --network unordered --param rounds=1 --property linearizability",
        "fischer -n 2 --param delay=2 --param rounds=1 --property exclusion",
        "fischer -n 2 --max-pause 1 --param delay=1 --param rounds=1 --property exclusion",
        "lease -n 2 --param ttl=4 --param rounds=1 --property exclusion",
        "lease -n 2 --param ttl=4 --param rounds=1 --property fencing",
        "lease -n 2 --max-pause 1 --param ttl=3 --param rounds=1 --property exclusion",
        "lease -n 2 --max-pause 1 --param ttl=2 --param rounds=1 --property fencing",
        "lease-fenced -n 2 --param ttl=4 --param rounds=1 --property exclusion",
    ];

    /// <summary>A stall of the machine may make a run with a bound on pauses inconclusive. Nothing may make any of them violated.</summary>
    public static async Task NoFalseAlarm(Scoreboard board)
    {
        const int Runs = 200;
        await using var cluster = await TestCluster.Start(skew: TimeSpan.FromSeconds(3));
        cluster.Filter = TestCluster.ShuffleBatches(() => { });
        ConcurrentBag<(bool KeepsTime, Verdict Verdict, bool Replays)> outcomes = [];
        await Parallel.ForAsync(0, Runs, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (seed, interrupt) =>
        {
            var (name, scenario) = Correct[seed % Correct.Length];
            var declaration = new Declaration(BuiltIn.Named(name), scenario);
            var options = new RunOptions
            {
                Seed = seed,
                Duration = TimeSpan.FromSeconds(1),
                Adversary = (Adversary)(seed % Enum.GetValues<Adversary>().Length),
            };
            using var scratch = new Scratch();
            Report report;
            await using (var file = File.Create(scratch["t.jsonl"]))
                report = await new ClusterRun(cluster.Grains, declaration, options) { Trace = () => file }.Run(interrupt);
            var replayed = Replayer.Replay(declaration.Definition, Trace.Load(scratch["t.jsonl"]));
            var replays = report.Verdict == Verdict.Holds ? replayed.Verdict == Verdict.Holds : replayed.Verdict != Verdict.Violated;
            outcomes.Add((declaration.Surroundings!.KeepsTime, report.Verdict, replays));
            if (report.Verdict != Verdict.Holds || !replays)
                Console.WriteLine($"     {name}, seed {seed}: {report.Verdict.Name()} {report.Reason}; replayed {replayed.Verdict.Name()}");
        });
        foreach (var kind in outcomes.GroupBy(outcome => outcome.KeepsTime))
            board.Score(
                kind.All(each => each.Replays && (kind.Key ? each.Verdict != Verdict.Violated : each.Verdict == Verdict.Holds)),
                $"{kind.Count()} runs {(kind.Key ? "with" : "without")} timers, clocks at -3 s, 0 and +3 s: "
                    + $"{string.Join(", ", kind.CountBy(each => each.Verdict).Select(count => $"{count.Value} {count.Key.Name()}"))}; "
                    + $"{kind.Count(each => each.Replays)} replay"
            );
    }

    public static async Task CatchRates(Scoreboard board)
    {
        const int Runs = 20;
        foreach (var arguments in Flawed)
        {
            var caught = await RunSeries.Catches(arguments, Runs);
            board.Score(caught.Count == Runs, $"run {arguments}: caught in {caught.Count} of {Runs}; {Scoreboard.Spread(caught, " s")}");
        }
    }

    public static async Task AbdSurvivesKills(Scoreboard board)
    {
        for (var silo = 0; silo < 3; silo++)
        {
            var run = await Tool.Run($"run abd --crashes 1 --isolate --inject kill-silo:{silo}@1s --duration 4s --seed {silo} --json");
            var pause = (double?)run.Json["recoveries"]?[0]?["nextOperationSeconds"];
            board.Score(
                run.Status == 0 && (int?)run.Json["stats"]!["traffic"]!["crashes"] == 1 && pause is not null,
                $"abd with silo {silo} killed: {run.Json["verdict"]} {run.Json["reason"]}; the next call returns after {pause:F2} s"
            );
        }
    }
}
