using Doorway.Model.Tests;

namespace Doorway.Soak;

/// <summary><c>judge</c> against a reference, on mistreated spans, on damaged files, and on other people's histories.</summary>
internal static class HistorySeries
{
    private const string Checkouts = "DOORWAY_HISTORIES";

    public static Task AgainstReference(Scoreboard board)
    {
        const int OfEachModel = 10_000;
        var all = Enumerable.Range(0, OfEachModel * DrawnHistory.Models.Length).AsParallel().SelectMany(HistoryComparison.Of).ToList();
        foreach (var wrong in all.Where(each => !each.IsRight).OrderBy(each => each.History.Calls.Count).Take(4))
            Console.WriteLine(wrong);
        foreach (var verdicts in all.GroupBy(each => (each.History.Model, each.Property)).OrderBy(group => group.Key))
        {
            int Count(Verdict verdict) => verdicts.Count(each => each.Judged.Verdict == verdict);
            board.Score(
                verdicts.All(each => each.IsRight),
                $"{verdicts.Key.Property} of {verdicts.Count():N0} histories of a {verdicts.Key.Model}: {verdicts.Count(each => !each.IsRight)} differ; "
                    + $"{Count(Verdict.Holds):N0} hold, {Count(Verdict.Violated):N0} are violated, and {Count(Verdict.Inconclusive):N0} lack evidence"
            );
        }

        return Task.CompletedTask;
    }

    public static Task Spans(Scoreboard board)
    {
        const int Locks = 10_000;
        var seeds = Enumerable.Range(0, Locks).AsParallel();
        var correct = seeds.Select(seed => (Seed: seed, Report: new DrawnSpans(seed).Judge(intruder: false))).ToList();
        var alarms = correct.FindAll(each => each.Report.Verdict == Verdict.Violated);
        alarms.Take(5).ToList().ForEach(each => Console.WriteLine($"seed {each.Seed}: {each.Report.Violation!.Message}"));
        board.Score(
            alarms.Count == 0,
            $"{Locks:N0} correct locks whose spans are dropped, doubled and delayed: {alarms.Count} are violated, and {correct.Count(each => each.Report.Verdict == Verdict.Holds):N0} hold"
        );
        var caught = seeds.Count(seed =>
            new DrawnSpans(seed).Judge(intruder: true).Properties[Property.Exclusion].Verdict == Verdict.Violated
        );
        board.Score(caught == Locks, $"the same with one intruder: {caught:N0} are caught");
        foreach (var marksErrors in new[] { true, false })
        {
            var blamed = seeds.Count(seed => ImpatientSpans.Judge(seed, drops: 0.1 * (seed % 4), marksErrors).Violation is not null);
            board.Score(
                blamed == 0,
                $"{Locks:N0} fair locks whose threads give up {(marksErrors ? "with" : "without")} an error status, with up to 30% of spans dropped: {blamed} are violated"
            );
        }

        return Task.CompletedTask;
    }

    /// <summary>The time is counted from the end of the later span, so it includes up to 100 ms before the SDK exports that.</summary>
    public static async Task Exporters(Scoreboard board)
    {
        const int Runs = 20;
        List<double> seconds = [];
        for (var run = 0; run < Runs; run++)
        {
            using var listener = await Listener.Start("--property exclusion");
            listener.Serve("grpc", leaseMs: 100, orders: 2000);
            listener.Serve(run % 2 == 0 ? "grpc" : "http/protobuf", leaseMs: 100, orders: 2000);
            await listener.Tool.Prints("violated: exclusion");
            var shown = DateTimeOffset.UtcNow;
            var spans = (await listener.Report())["violation"]!["calls"]!
                .AsArray()
                .Select(call => ((string)call!["text"]!).Split(' ', ','));
            seconds.Add(
                spans.Min(words =>
                    (shown - DateTimeOffset.Parse(words[2])).TotalSeconds - double.Parse(words[4]) / (words[5] == "ms" ? 1000 : 1)
                )
            );
        }

        board.Score(
            seconds.Max() <= 2,
            $"two services that share a broken lock, {Runs} times: from the spans to the violation, {Scoreboard.Spread(seconds, " s")} (target 2)"
        );
    }

    public static Task Fuzz(Scoreboard board)
    {
        const int Files = 100_000;
        var outcomes = Enumerable.Range(0, Files).AsParallel().Select(ReaderFuzzer.Try).ToList();
        var faults = outcomes.Select(outcome => outcome.Fault).OfType<string>().ToList();
        faults.DistinctBy(fault => fault.Split(':')[1]).Take(10).ToList().ForEach(Console.WriteLine);
        board.Score(
            faults.Count == 0,
            $"{Files:N0} damaged files: {outcomes.Count(outcome => !outcome.IsRefused):N0} have a verdict; {faults.Count} crash, hang or have an error without a line"
        );
        return Task.CompletedTask;
    }

    public static async Task Conformance(Scoreboard board)
    {
        if (Environment.GetEnvironmentVariable(Checkouts) is not { } folder)
        {
            board.Score(false, $"public-histories needs a folder with anishathalye/porcupine and jepsen-io/knossos in {Checkouts}");
            return;
        }

        var rows = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Data", "public-histories.tsv"))
            .Skip(1)
            .Select(line => line.Split('\t'))
            .ToList();
        List<double> seconds = [];
        foreach (var row in rows)
        {
            var outcome = await Tool.Run($"judge {row[0]}/{row[1]} {row[2]} --json", folder);
            if (outcome.Out != "" && (string?)outcome.Json["verdict"] == row[3])
                seconds.Add((double)outcome.Json["stats"]!["seconds"]!);
            else
                Console.WriteLine($"{row[1]} should be {row[3]}: {outcome}");
        }

        board.Score(
            seconds.Count == rows.Count,
            $"{seconds.Count} of {rows.Count} public histories have their projects' verdicts; {Scoreboard.Spread(seconds, " s")}"
        );
    }
}
