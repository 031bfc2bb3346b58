namespace Doorway.Benchmarks;

/// <summary><c>judge</c> on large histories, as a whole process.</summary>
internal static class HistoryBenchmarks
{
    private const string Porcupine = "DOORWAY_PORCUPINE";

    public static async Task AgainstPorcupine(Scoreboard board)
    {
        if (Environment.GetEnvironmentVariable(Porcupine) is not { } driver)
        {
            board.Score(
                false,
                $"porcupine needs a command in {Porcupine} that takes a model and a file, and exits with 0 if Porcupine accepts it"
            );
            return;
        }

        using var scratch = new Scratch();
        foreach (var history in new LargeHistory[] { new("cas-register", 5, 100_000), new("kv", 20, 100_000) })
        {
            history.Save(scratch["h"]);
            var runs = await Timed.InTurns(
                7,
                () => Judge(history, scratch["h"]),
                () => Timed.Run($"{driver} {history.Model} {scratch["h"]}")
            );
            var ratio = runs[0].Seconds / runs[1].Seconds;
            board.Score(
                ratio <= 1 && runs[0].Bytes <= 200e6 && runs[0].Verdict == "holds",
                $"{Named(history)}: {runs[0].Seconds:F2} s against {runs[1].Seconds:F2} s; ratio {ratio:F2} (target 1); {runs[0].Bytes / 1e6:F0} MB against {runs[1].Bytes / 1e6:F0} (target 200)"
            );
        }
    }

    public static async Task Large(Scoreboard board)
    {
        using var scratch = new Scratch();
        LargeHistory[] hard =
        [
            new("cas-register", 5, 5000) { Timeouts = 0.02, IsSpoilt = true },
            new("kv", 20, 20_000) { Timeouts = 0.01, IsSpoilt = true },
        ];
        foreach (var history in hard)
        {
            history.Save(scratch["h"]);
            var run = (await Timed.InTurns(3, () => Judge(history, scratch["h"])))[0];
            board.Score(
                run is { Seconds: <= 10, Verdict: "violated" },
                $"{Named(history)}: {run.Verdict} in {run.Seconds:F2} s (target 10) and {run.Bytes / 1e6:F0} MB"
            );
        }

        foreach (var history in hard.Concat([new("cas-register", 5, 0), new("kv", 20, 0), new("queue", 12, 0)]))
        {
            var (small, large) = (
                history with
                {
                    Calls = history.IsSpoilt ? history.Calls : 100_000,
                },
                history with
                {
                    Calls = history.IsSpoilt ? 10 * history.Calls : 1_000_000,
                }
            );
            small.Save(scratch["small"]);
            large.Save(scratch["large"]);
            var runs = await Timed.InTurns(3, () => Judge(large, scratch["large"]), () => Judge(small, scratch["small"]));
            var ratio = runs[0].Seconds / runs[1].Seconds;
            board.Score(
                ratio <= 12 && runs[0].Verdict == (history.IsSpoilt ? "violated" : "holds"),
                $"{Named(large)}, against a tenth of them: {runs[0].Seconds:F2} s and {runs[0].Bytes / 1e6:F0} MB against {runs[1].Seconds:F2} s; ratio {ratio:F1} (target 12)"
            );
        }
    }

    private static Task<Timed> Judge(LargeHistory history, string path) => Timed.AnyVerdict($"judge {path} --as {history.Model}");

    private static string Named(LargeHistory history) =>
        $"{history.Model}, {history.Clients} clients, {history.Calls:N0} calls{(history.IsSpoilt ? $", {history.Timeouts:P0} timeouts and a stale read" : "")}";
}
