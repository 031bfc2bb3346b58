using System.Diagnostics;
using Doorway.Grains;
using Doorway.Languages;
using Doorway.Silo;

namespace Doorway.Soak;

/// <summary>
/// The locks of examples/real on real servers, which DOORWAY_SERVICE_REDIS, DOORWAY_SERVICE_POSTGRES and DOORWAY_SERVICE_ETCD name. The Redis
/// is flushed. The runs of one lock share their isolated silos, and each has new processes and a new key.
/// </summary>
internal static class RealSeries
{
    private const int Runs = 20;

    public static async Task Redis(Scoreboard board)
    {
        await using var bench = await Bench.Open("redis-lock");
        await bench.Score(board, Runs, Holds);
        await bench.Score(board, Runs, TwoInside, "pause-silo@critical#5+1.5s");
        await bench.Score(board, Runs, TwoInside, "flush@critical#5");
        await bench.Score(board, Runs, Holds, "skew-clock:-1h@critical#5+1s", "skew-clock:1h@waiting#20+1s");
        await bench.Score(board, Runs / 2, Holds, "kill-silo@critical#5");
    }

    public static async Task Postgres(Scoreboard board)
    {
        await using var bench = await Bench.Open("postgres-lock");
        await bench.Score(board, Runs, Holds);
        await bench.Score(board, Runs, Holds, "pause-silo@critical#5+1.5s");
        await bench.Score(board, Runs, TwoInside, "reset-link@critical#5");
        await bench.Score(board, Runs / 2, Holds, "kill-silo@critical#5");
    }

    public static async Task Etcd(Scoreboard board)
    {
        await using var bench = await Bench.Open("etcd-lock");
        await bench.Score(
            board,
            Runs / 4,
            ("loses exclusion and keeps the order of its tokens", KeepsOnlyTokens),
            "pause-silo@critical#5+10s"
        );
    }

    public static async Task Grains(Scoreboard board)
    {
        foreach (var (name, expected) in new[] { ("forgetful-grain", TwoInside), ("mended-grain", Holds) })
        {
            await using var bench = await Bench.Open(name);
            await bench.Score(board, Runs / 4, expected, "kill-silo:grains@critical#5");
        }
    }

    public static async Task Adversary(Scoreboard board)
    {
        foreach (var (name, fault) in new[] { ("redis-lock", "pause-silo"), ("postgres-lock", "reset-link") })
        {
            var watch = Stopwatch.StartNew();
            var run = await Tool.Run($"run {PathOf(name)} --json");
            var broken = run.Json["trials"]!
                .AsArray()
                .Where(trial => (string?)trial!["verdict"] == "violated")
                .Select(trial => (string)trial!["fault"]!)
                .ToList();
            board.Score(
                broken.Exists(each => each.StartsWith(fault, StringComparison.Ordinal)) && watch.Elapsed < TimeSpan.FromMinutes(2),
                $"{name}: the adversary ends after {watch.Elapsed.TotalSeconds:0} s, and has broken it by {string.Join(", ", broken)}; the target is 120 s"
            );
        }
    }

    public static async Task Strays(Scoreboard board)
    {
        foreach (var signal in new[] { "KILL", "TERM" })
        {
            using var tool = new Tool($"run {PathOf("redis-lock")} --inject pause-silo@critical+5min --duration 1min");
            while (!Array.Exists(tool.Children, Tool.IsPaused))
                await Task.Delay(100);
            var silos = tool.Children;
            await tool.Signal(signal);
            await tool.Finish();
            await Task.Delay(1000);
            board.Score(
                !Array.Exists(silos, Tool.IsAlive),
                $"after SIG{signal} during a pause, {silos.Count(Tool.IsAlive)} of {silos.Length} silos are left"
            );
        }
    }

    private static (string, Func<Report, bool>) Holds => ("holds", report => report.Verdict == Verdict.Holds);

    private static (string, Func<Report, bool>) TwoInside =>
        ("lets two in", report => report is { Violation.Property: Property.Exclusion, Trials: [{ Verdict: Verdict.Violated }] });

    private static bool KeepsOnlyTokens(Report report) =>
        report.Violation?.Property == Property.Exclusion && report.Properties[Property.TokenOrder].Verdict == Verdict.Holds;

    private static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "real", $"{name}.cs");

    private sealed class Bench(RealClass code, RunningCluster cluster) : IAsyncDisposable
    {
        public static async Task<Bench> Open(string name)
        {
            var code = (RealClass)ProtocolLoader.Load(PathOf(name));
            var bench = new Bench(
                code,
                await new ClusterChoice().For(new(code, new(), new Dictionary<string, string>(), ownsSilos: true)).Open([code])
            );

            // The library's code is compiled in the first seconds, in which few enter.
            await bench.Run(seed: 0, "5s");
            return bench;
        }

        public async Task Score(Scoreboard board, int runs, (string Words, Func<Report, bool> IsMet) expected, params string[] faults)
        {
            var (met, landed) = (0, 0);
            for (var seed = 1; seed <= runs; seed++)
            {
                var (report, history) = await Run(seed, "2s", faults);
                if (expected.IsMet(report))
                    met++;
                else
                    Console.WriteLine(report.ToJson());
                landed += HasLandedInside(report, history) ? 1 : 0;
            }

            var isAimedInside = faults is [var only] && !only.StartsWith("kill", StringComparison.Ordinal);
            board.Score(
                met == runs && (!isAimedInside || landed == runs),
                $"{code.Name} under {(faults is [] ? "no fault" : string.Join(" and ", faults))} {expected.Words} in {met} of {runs} runs"
                    + (isAimedInside ? $"; the fault lies within its victim's hold in {landed}" : "")
            );
        }

        public ValueTask DisposeAsync() => cluster.DisposeAsync();

        // By the history alone: the victim's lines on either side of the fault are the return of its acquire and the call of its release.
        private static bool HasLandedInside(Report report, string[] history)
        {
            var fault = Array.FindIndex(history, line => line.Contains("nemesis", StringComparison.Ordinal));
            bool IsOfVictim(string line) => line.StartsWith($"{{\"process\":{report.Incidents![0].Process},", StringComparison.Ordinal);
            return fault >= 0
                && Array.FindLast(history[..fault], IsOfVictim)?.Contains("\"ok\",\"f\":\"acquire\"", StringComparison.Ordinal) == true
                && Array.Find(history[fault..], IsOfVictim)?.Contains("\"invoke\",\"f\":\"release\"", StringComparison.Ordinal) == true;
        }

        private async Task<(Report Report, string[] History)> Run(int seed, string duration, params string[] faults)
        {
            var settings = new RunSettings
            {
                Seed = seed,
                Inject = faults,
                Adversary = Doorway.Grains.Adversary.None,
            }.With("duration", duration);
            var job = new RealJob(code, new() { Run = settings }, new Dictionary<string, string>(), ownsSilos: true);
            await job.RequireServices(CancellationToken.None);
            var run = new RealRun(cluster.Grains, job, RealRun.UnsavedHistory) { Cluster = cluster };
            return (await run.Run(), System.Text.Encoding.UTF8.GetString(run.History.Lines).Split('\n'));
        }
    }
}
