using Doorway.PlusCal.Tests;

namespace Doorway.Soak;

/// <summary>TLA+ on damaged text, and on other people's models.</summary>
internal static class PlusCalSeries
{
    private const string Models = "DOORWAY_TLA_MODELS";

    public static Task Fuzz(Scoreboard board)
    {
        const int Texts = 5000;
        var examples = Path.Combine(AppContext.BaseDirectory, "pluscal");
        var outcomes = Enumerable.Range(0, Texts).AsParallel().Select(seed => ModuleFuzzer.Try(examples, seed)).ToList();
        var faults = outcomes.Select(outcome => outcome.Fault).OfType<string>().ToList();
        faults.ForEach(Console.WriteLine);
        board.Score(
            faults.Count == 0,
            $"{Texts:N0} damaged modules: {outcomes.Count(outcome => !outcome.IsRefused):N0} have a verdict; {faults.Count} crash, hang or have an error without a place"
        );
        return Task.CompletedTask;
    }

    public static async Task Conformance(Scoreboard board)
    {
        if (Environment.GetEnvironmentVariable(Models) is not { } folder)
        {
            board.Score(false, $"conformance needs the folder of tlaplus/Examples in {Models}");
            return;
        }

        foreach (var (agrees, _, text) in await Compare("tlc-results.tsv", folder))
            board.Score(agrees, text);

        // Doorway is inconclusive on purpose where liveness may be broken beyond a constraint, so not every row can agree.
        var plain = await Compare("tlc-plain-results.tsv", folder);
        plain.ForEach(row => Console.WriteLine($"{(row.Agrees ? "agrees " : "DIFFERS")} {row.Text}"));
        var (agreeing, opposite) = (plain.Count(row => row.Agrees), plain.Count(row => row.IsOpposite));
        board.Score(
            10 * agreeing >= 9 * plain.Count && opposite == 0,
            $"{agreeing} of {plain.Count} models in plain TLA+ agree with TLC, and {opposite} have the opposite verdict"
        );
    }

    private static async Task<List<(bool Agrees, bool IsOpposite, string Text)>> Compare(string table, string folder)
    {
        List<(bool, bool, string)> results = [];
        foreach (var row in File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Data", table)).Skip(1).Select(line => line.Split('\t')))
        {
            var (module, config, expected, states) = (row[0], row[1], row[2], row[3]);
            var outcome = await Tool.Run($"check {module} --config {config} --json", folder);
            var (verdict, counted) =
                outcome.Out == ""
                    ? (outcome.Error, null)
                    : ((string?)outcome.Json["verdict"], outcome.Json["stats"]!["states"]?.ToString());
            var isSymmetric = outcome.Out.Contains("SYMMETRY");
            results.Add(
                (
                    verdict == expected && (states == "-" || isSymmetric || counted == states),
                    verdict != expected && verdict is "holds" or "violated",
                    $"{config}: {verdict} in {counted} states; TLC has {expected} in {states}{(isSymmetric ? ", with SYMMETRY" : "")}"
                )
            );
        }

        return results;
    }
}
