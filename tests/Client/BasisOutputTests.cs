using System.Text.Json;

namespace Doorway.Client.Tests;

/// <summary>What the commands say of a verdict's basis, and when check shows a violation.</summary>
[Collection(Lanes.Others)]
[Quick]
public class BasisOutputTests
{
    [Theory]
    [InlineData("check peterson", "exhaustive", 0)]
    [InlineData("check bakery -n 2", "bounded", 3)]
    [InlineData("fences peterson", "exhaustive", 0)]
    [InlineData("simulate peterson --schedules 2", "sampled", 3)]
    [InlineData("run peterson --silos 1 --duration 200ms --adversary none", "sampled", 3)]
    public async Task It_stands_beside_the_word_and_in_JSON_and_can_be_required(string command, string basis, int statusIfExhaustive)
    {
        var outcome = await Cli.Run($"{command} --require exhaustive");
        Assert.True(outcome.Status == statusIfExhaustive, outcome.ToString());
        Assert.Matches($"exclusion +{(statusIfExhaustive == 0 ? "holds" : "inconclusive")} +{basis} ", outcome.Out);
        if (command.StartsWith("run", StringComparison.Ordinal))
            return;
        var exclusion = JsonDocument
            .Parse((await Cli.Run($"{command} --json")).Out)
            .RootElement.GetProperty("properties")
            .GetProperty("exclusion");
        Assert.Equal(("holds", basis), (exclusion.GetProperty("verdict").GetString(), exclusion.GetProperty("basis").GetString()));
        Assert.Equal(
            basis == "bounded" ? "max-ticket=4" : null,
            exclusion.TryGetProperty("bounds", out var bounds) ? bounds[0].GetString() : null
        );
    }

    [Fact]
    public async Task An_unknown_basis_is_refused() =>
        (await Cli.Run("check peterson --require exhaustiv")).AssertRefused("--require", "exhaustive");

    [Fact]
    public async Task An_experiment_shows_it_and_can_require_it()
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["e.yaml"], "engine: check\nprotocols: [peterson, bakery]\nmatrix: {processes: 2}\nrequire: exhaustive\n");
        var outcome = await Cli.Run($"experiment {scratch["e.yaml"]} --out {scratch["out"]}", width: 200);
        Assert.Matches("peterson +holds +exhaustive", outcome.Out);
        Assert.Matches("bakery +inconclusive +bounded by max-ticket=4", outcome.Out);
        Assert.All(["results.csv", "results.json", "report.html"], file =>
            Assert.Contains("bounded by max-ticket", File.ReadAllText(scratch[$"out/{file}"]))
        );
    }

    [Fact]
    public async Task A_violation_is_printed_once_and_before_the_check_goes_on()
    {
        // The check is interrupted when the steps appear, so it can have decided nothing more by then.
        using var interrupt = new CancellationTokenSource();
        using var output = new CancellingWriter(interrupt);
        var status = await CommandLine.Run(["check", "hyman"], new(output, TextWriter.Null, 200), interrupt.Token);
        Assert.Equal(1, status);
        Assert.Single(output.ToString().Split('\n'), line => line.StartsWith("step ", StringComparison.Ordinal));
        Assert.Matches("deadlock-freedom +inconclusive +bounded +the search was interrupted", output.ToString());
    }

    [Fact]
    public async Task First_stops_at_a_violation() =>
        Assert.Matches("deadlock-freedom +inconclusive +bounded +stopped early", (await Cli.Run("check hyman --first")).Out);

    private sealed class CancellingWriter(CancellationTokenSource source) : StringWriter
    {
        public override void Flush() => source.Cancel();
    }
}
