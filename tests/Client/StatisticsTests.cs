using Doorway.Experiments;
using MathNet.Numerics.Distributions;
using Microsoft.Extensions.Time.Testing;

namespace Doorway.Client.Tests;

/// <summary>What an experiment concludes from its figures, on samples whose truth is known.</summary>
[Collection(Lanes.Others)]
[Quick]
public sealed class StatisticsTests : IDisposable
{
    private static readonly Figure Throughput = Figure.Named("throughput");

    private readonly Random random = new(1);
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(2, false)]
    [InlineData(5, false)]
    [InlineData(30, false)]
    [InlineData(5, true)]
    public void The_intervals_cover_the_true_mean_nineteen_times_in_twenty(int runs, bool isSkewed)
    {
        IContinuousDistribution truth = isSkewed ? new LogNormal(4, 0.3, random) : new Normal(100, 10, random);
        var estimates = Enumerable.Range(0, 4000).Select(_ => Estimate.Of([.. truth.Samples().Take(runs)]));
        Assert.InRange(estimates.Count(each => each.Low <= truth.Mean && truth.Mean <= each.High) / 4000.0, 0.935, 0.96);
    }

    [Fact]
    public void A_baseline_fails_for_what_is_worse_and_hardly_ever_by_chance()
    {
        List<Report> Runs(double mean) => [.. Normal.Samples(random, mean, mean / 20).Take(5).Select(RunAt)];
        List<Verdict?> Tries(double mean) =>
            [.. Enumerable.Range(0, 500).Select(_ => Baseline.Change(Throughput, Runs(100), Runs(mean), risk: 0.001)?.Verdict)];
        Assert.All(Tries(100), Assert.Null);
        Assert.All(Tries(50), verdict => Assert.Equal(Verdict.Violated, verdict));
        Assert.All(Tries(200), verdict => Assert.Equal(Verdict.Holds, verdict));
        Assert.Equal(
            Verdict.Inconclusive,
            Baseline.Change(Throughput, [RunAt(90), RunAt(130)], [RunAt(15), RunAt(25)], risk: 0.001)?.Verdict
        );
    }

    [Fact]
    public void A_figure_that_one_run_lacks_has_no_mean_and_meets_no_bound()
    {
        var recovered = Figure.Named("recovered");
        Report Recovering(double? seconds) => RunAt(1) with { Recoveries = [new(1, "drop") { RecoveredSeconds = seconds }] };
        List<Report> runs = [Recovering(0.1), Recovering(null)];
        Assert.Null(Estimate.Of(recovered, runs));
        Assert.Equal(Verdict.Inconclusive, Baseline.Change(recovered, [runs[0], runs[0]], runs, risk: 0.01)?.Verdict);
        Assert.Equal(
            "recovered was not seen (expected < 2 s); 1 of 2 runs miss that",
            FigureBound.Parse(recovered, "<2000ms").MissedBy(runs)
        );
        Assert.Null(FigureBound.Parse(recovered, "<= 0.1 s").MissedBy(runs[..1]));
    }

    [Fact]
    public void Repeats_take_turns_with_seeds_of_their_own_and_the_time_left_follows_what_runs_took()
    {
        var runs = RunOrder.Interleaved(Read("protocols: [bakery, one-bit]\nrepeat: 3\nduration: 10s").Cells).ToList();
        Assert.Equal("bakery one-bit one-bit bakery bakery one-bit", string.Join(' ', runs.Select(run => run.Cell.Protocol)));
        Assert.Equal(3, runs.Select(run => run.Cell.ToRunOptions()!.Seed).Distinct().Count());

        var time = new FakeTimeProvider();
        var progress = new TimeLeft(6, "run", runs, time);
        Assert.Equal("0 of 6 runs done, at least 60 s left", $"{progress}");
        progress.Begin(runs[0]);
        time.Advance(TimeSpan.FromSeconds(12));
        progress.End(runs[0]);
        Assert.Equal("1 of 6 runs done, about 60 s left", $"{progress}");
    }

    [Fact]
    public void The_answer_says_who_is_best_who_cannot_be_told_apart_and_what_is_not_to_be_trusted()
    {
        var experiment = Read("protocols: [bakery, one-bit, ticket]\nrepeat: 3");
        using var folder = new ResultFolder(scratch["out"], new(), fresh: false);
        foreach (var (cell, mean) in experiment.Cells.Zip([40.0, 41, 400]))
        foreach (var run in cell.Runs)
            folder.Record(run, RunAt(mean + run.Cell.Repeat), null, 1, new(Own: 0.2, Others: mean == 400 ? 0.5 : 0));
        Assert.Equal(
            [
                "bakery, one-bit and ticket hold in every cell that was judged.",
                "Throughput: ticket 401 ± 2.48/s, one-bit 42 ± 2.48/s, bakery 41 ± 2.48/s. These cannot be told apart: one-bit and bakery.",
                "Do not trust the figures of 3 cells: too short (2), busy machine (1).",
            ],
            ExperimentResults.Of(experiment, folder).Answer
        );
    }

    [Fact]
    public void The_last_rule_counts_apart_for_the_verdict_and_for_each_figure()
    {
        var cells = Read(
            """
            protocols: [bakery, one-bit]
            expect:
              - {verdict: holds, operations: "> 100", fairness: ">= 0.9"}
              - {protocol: one-bit, operations: ["> 5", "< 50"]}
              - longest-pause: "< 500ms"
            """
        ).Cells;
        Assert.All(cells, cell => Assert.Equal(Verdict.Holds, cell.Expected));
        Assert.Equal(["> 100, >= 0.9, < 0.5 s", "> 5, < 50, >= 0.9, < 0.5 s"], cells.Select(cell => string.Join(", ", cell.Bounds)));
    }

    [Theory]
    [InlineData("repeat: 0", "repeat must be from 1 to")]
    [InlineData("warmup: 1.5", "has no unit")]
    [InlineData("repeat: 1000\nmatrix: {seed: 1..21}", "21,000 runs")]
    [InlineData("matrix: {silos: [1, 17]}", "silos must be from 1 to 16")]
    [InlineData("silos: 2\nmatrix: {silos: [1, 3]}", "silos is given twice")]
    [InlineData("parameters: {max-ticket: 3}\nmatrix: {max-ticket: [4, 5]}", "max-ticket is given twice")]
    [InlineData("matrix: {max-tiket: [4, 5]}", "did you mean 'max-ticket'?")]
    [InlineData("plot: {x: proceses}", "did you mean 'processes'?")]
    [InlineData("plot: {series: protocol}", "the key 'x' is missing")]
    [InlineData("plot: {x: delay, facet: delay}", "delay has two places")]
    [InlineData("plot: {x: delay, y: thruput}", "did you mean 'throughput'?")]
    [InlineData("expect: {operations: 100}", "takes <, <=, >, >= or =")]
    [InlineData("expect: {operations: '> 1,5'}", "'1,5' is none")]
    [InlineData("expect: {longest-pause: '< 1'}", "has no unit")]
    [InlineData("expect: {recovered: '< 1s'}", "is for runs with a fault")]
    [InlineData("inject: drop@1s\nexpect: {noticed: '< 1s'}", "is for runs over registers with kill-silo")]
    [InlineData("matrix: {inject: [none, drop@9s]}\nexpect: {recovered: '< 1s'}", "would measure recovered is skipped")]
    [InlineData("expect: {protocol: bakery}", "there is no figure either")]
    public void A_mistake_is_named_with_its_line(string lines, string message)
    {
        var thrown = Assert.Throws<BadInputException>(() => Read($"protocols: bakery\n{lines}"));
        Assert.Contains(message, thrown.Message);
        Assert.Matches("e.yaml, line [34]: ", thrown.Message);
    }

    public void Dispose() => scratch.Dispose();

    private static Report RunAt(double rate) =>
        new()
        {
            Protocol = "",
            Engine = "run",
            Processes = 2,
            Verdict = Verdict.Holds,
            Properties = new Dictionary<string, PropertyVerdict>(),
            Stats = new()
            {
                Throughput = rate,
                Operations = (long)(2 * rate),
                Seconds = 2,
            },
        };

    private Experiment Read(string lines)
    {
        File.WriteAllText(scratch["e.yaml"], $"engine: run\n{lines}\n");
        return ExperimentFile.Read(scratch["e.yaml"], scratch.Path);
    }
}
