using System.Text;

namespace Doorway.Client.Tests;

[Collection(Lanes.Others)]
public sealed class ExperimentTests : IDisposable
{
    private const string Clean = """
        format: 1
        engine: [check, simulate]
        protocols: [peterson, bakery]
        properties: [exclusion]
        parameters: {max-ticket: 3}
        duration: 100ms
        matrix:
          processes: [2, 3]
          registers: [atomic, safe]
        expect:
          - verdict: holds
          - {protocol: peterson, registers: safe, verdict: violated}
        """;

    private readonly Scratch scratch = new();

    [Fact]
    public async Task It_tabulates_keeps_each_violations_trace_and_exits_1_on_a_surprise()
    {
        var outcome = await Run(Clean);
        Assert.Equal(0, outcome.Status);
        Assert.Matches(@"peterson +check +2 +safe +- +violated", outcome.Out);
        Assert.Matches(@"skipped +peterson takes exactly 2 processes", outcome.Out);
        Assert.Equal(17, File.ReadAllLines(scratch["out/results.csv"]).Length);
        var traces = Directory.GetFiles(scratch["out/traces"]);
        Assert.Equal(2, traces.Length);
        foreach (var trace in traces)
            Assert.Equal(1, (await Cli.Run($"replay {trace}")).Status);

        var surprised = await Run(Clean.Replace("verdict: violated", "verdict: holds"));
        Assert.Equal(1, surprised.Status);
        Assert.Contains("violated (expected holds)", surprised.Out);
    }

    [Fact]
    public async Task The_adversary_and_restarts_are_axes_whose_columns_come_last()
    {
        var outcome = await Run(
            "engine: run\nprotocols: [bakery]\nduration: 1s\nmatrix: {adversary: [none, random], restart: [no, yes], inject: 'stop-process:0@0s'}\nexpect: holds\n"
        );
        Assert.True(outcome.Status == 0, outcome.ToString());
        var rows = File.ReadAllLines(scratch["out/results.csv"]).Select(line => string.Join(' ', line.Split(',')[^8..^6]));
        Assert.Equal(["adversary restart", "none false", "none true", "random false", "random true"], rows);
        var journal = File.ReadAllLines(scratch["out/journal.jsonl"])[^4..];
        Assert.Equal([false, true, false, true], journal.Select(line => line.Contains("began again")));
        Assert.Equal([false, false, true, true], journal.Select(line => line.Contains("\"adversary\":\"random\"")));
    }

    [Fact]
    public async Task Reductions_are_an_axis_of_check()
    {
        const string Text = "engine: check\nprotocols: [one-bit]\nproperties: [exclusion]\nmatrix: {processes: 5, reductions: [on, off]}\n";
        var outcome = await Run(Text + "expect: holds\n");
        Assert.True(outcome.Status == 0, outcome.ToString());
        Assert.Equal(["reductions", "on", "off"], File.ReadAllLines(scratch["out/results.csv"]).Select(line => line.Split(',')[^6]));
        Assert.Equal([true, false], File.ReadAllLines(scratch["out/journal.jsonl"])[^2..].Select(line => line.Contains("\"pairs\"")));
        (await Run(Text.Replace("check", "simulate"))).AssertRefused("reductions", "engine: check");
    }

    [Fact]
    public async Task Fairness_is_an_axis_of_check()
    {
        var outcome = await Run(
            "engine: check\nprotocols: [semaphore]\nproperties: [lockout-freedom]\nmatrix: {fairness: [weak, strong]}\n"
                + "expect: [{verdict: holds}, {fairness: weak, verdict: violated}]\n"
        );
        Assert.True(outcome.Status == 0, outcome.ToString());
        Assert.Matches("weak +violated(?s:.*)strong +holds", outcome.Out);
    }

    [Fact]
    public async Task Memory_its_buffer_and_fences_are_axes()
    {
        var outcome = await Run(
            "engine: [check, simulate]\nduration: 100ms\nprotocols: [ticket]\n"
                + "matrix: {memory: [sc, pso], buffer: 1..2, fences: [none, critical-section]}\n"
                + "expect: [{verdict: holds}, {memory: pso, buffer: 2, fences: none, verdict: violated}]\n"
        );
        Assert.True(outcome.Status == 0 && outcome.Out.Contains("16 cells", StringComparison.Ordinal), outcome.ToString());
    }

    [Theory]
    [InlineData("parameters: {max-ticket: [2, 3]}")]
    [InlineData("Max_Ticket: 2..3")]
    public async Task A_parameter_is_an_axis_of_the_protocols_that_have_it(string axis)
    {
        var outcome = await Run($"engine: check\nprotocols: [bakery, peterson]\nproperties: exclusion\nprocesses: 2\nmatrix: {{{axis}}}\n");
        Assert.Matches(
            @"bakery +2 +holds +bounded by max-ticket=2.*\nbakery +3 +holds +bounded by max-ticket=3.*\npeterson +- +holds",
            outcome.Out
        );
    }

    [Fact]
    public async Task A_file_as_people_save_it_is_the_same_experiment()
    {
        await Run(Clean);
        var journal = File.ReadAllText(scratch["out/journal.jsonl"]);
        (string Text, Encoding Encoding)[] variants =
        [
            (Clean, new UTF8Encoding(true)),
            (Clean.ReplaceLineEndings("\r\n"), Encoding.Unicode),
            (Clean.ToUpperInvariant(), Encoding.BigEndianUnicode),
            (
                Clean
                    .Replace("100ms", "0.1 s")
                    .Replace("[2, 3]", "2..3")
                    .Replace("max-ticket", "Max_Ticket")
                    .Replace("protocols", "Protocol"),
                Encoding.UTF8
            ),
        ];
        foreach (var (text, encoding) in variants)
        {
            Assert.Equal(0, (await Run(text, encoding)).Status);
            Assert.Equal(journal, File.ReadAllText(scratch["out/journal.jsonl"]));
        }
    }

    [Long]
    [Fact]
    public async Task It_resumes_after_being_killed_and_repeats_nothing_that_was_done()
    {
        File.WriteAllText(scratch["e.yaml"], "engine: simulate\nprotocols: bakery\nduration: 400ms\nmatrix: {seed: 1..8}\n");
        using (var tool = new Tool("experiment e.yaml --out out", scratch.Path))
        {
            await tool.Prints("[1-7] of 8");
            tool.Kill();
            await tool.Finish();
        }

        var done = File.ReadAllText(scratch["out/journal.jsonl"]);
        File.AppendAllText(scratch["out/journal.jsonl"], "{\"format\":1,\"key\":\"half a li");
        Assert.Equal(0, (await Tool.Run("experiment e.yaml --out out", scratch.Path)).Status);
        Assert.StartsWith(done, File.ReadAllText(scratch["out/journal.jsonl"]));
        Assert.Equal((true, 8), (done.Length > 0, File.ReadAllLines(scratch["out/journal.jsonl"]).Length));
    }

    [Theory]
    [InlineData("duration", "duraton", "line 6: unknown key 'duraton'; did you mean 'duration'?")]
    [InlineData("atomic, safe", "atomic, saef", "line 9: unknown kind of register 'saef'; did you mean 'safe'?")]
    [InlineData("[peterson, bakery]", "[peterson, bakry]", "line 3: unknown protocol 'bakry'; did you mean 'bakery'?")]
    [InlineData("max-ticket: 3", "max-tiket: 3", "line 5: unknown key 'max-tiket'; did you mean 'max-ticket'?")]
    [InlineData("[exclusion]", "[exclusoin]", "line 4: unknown property 'exclusoin'; did you mean 'exclusion'?")]
    [InlineData("100ms", "100", "line 6: duration '100' has no unit")]
    [InlineData("100ms", "0,1 s", "line 6: duration '0,1 s' is not a length of time")]
    [InlineData("format: 1", "format: 2", "line 1: the file has format 2")]
    [InlineData("format: 1", "Engine: run", "line 2: engine is given twice")]
    [InlineData("[2, 3]", "[2, 65]", "line 8: processes must be from 1 to 64")]
    [InlineData("[2, 3]", "[3]", "line 3: peterson takes exactly 2")]
    [InlineData("[2, 3]", "[2, 3", "line 8: this is not valid YAML")]
    [InlineData("processes: [2, 3]", "delay: 1ms", "line 8: delay means nothing to simulate")]
    [InlineData("processes: [2, 3]", "seed: 1..19000", "cells, and the limit is 20,000")]
    [InlineData("[2, 3]", "[[[[[[[[[2]]]]]]]]]", "line 8: this is nested more than 8 deep")]
    [InlineData("registers: safe,", "registers: regular,", "line 12: this expectation matches no cell")]
    public async Task A_mistake_exits_2_with_its_line_and_writes_nothing(string sound, string mistaken, string message)
    {
        (await Run(Clean.Replace(sound, mistaken))).AssertRefused(message);
        Assert.False(Directory.Exists(scratch["out"]));
    }

    [Fact]
    public async Task A_file_that_is_huge_or_in_a_code_page_is_refused()
    {
        (await Run(Clean + new string('\n', 300_000))).AssertRefused("larger than 256 KiB");
        (await Run("name: Dékker\n" + Clean, Encoding.Latin1)).AssertRefused("line 1", "not UTF-8");
    }

    [Fact]
    public async Task A_name_becomes_neither_a_formula_nor_markup_nor_a_path()
    {
        File.WriteAllText(
            scratch["odd.cs"],
            File.ReadAllText(Repository.Path("examples/my-lock.cs")).Replace("\"my-lock\"", "\"=1+<b>../x\"")
        );
        Assert.Equal(0, (await Run("name: <i>\nengine: check\nprotocols: odd.cs\nmatrix: {registers: safe}\n")).Status);
        Assert.StartsWith("\"'=1+", File.ReadAllLines(scratch["out/results.csv"])[1]);
        Assert.DoesNotMatch("<[bi]>", File.ReadAllText(scratch["out/report.html"]));
        Assert.Equal(1, (await Cli.Run($"replay {Assert.Single(Directory.GetFiles(scratch["out/traces"]))}")).Status);
    }

    [Fact]
    public async Task The_shipped_experiments_are_valid_and_the_quick_ones_find_what_they_expect()
    {
        Assert.Equal(
            [4, 16, 24, 48],
            Directory
                .GetFiles(Repository.Path("examples"), "*.yaml")
                .Order()
                .Select(path =>
                    Experiments.ExperimentFile.Read(path, ".").Cells.Count(cell => cell is { Skipped: null, Expected: not null })
                )
        );
        Assert.Equal(0, (await Cli.Run($"experiment {Repository.Path("examples/safe-registers.yaml")} --out {scratch["out"]}")).Status);
        Assert.Equal(0, (await Cli.Run($"experiment {Repository.Path("examples/store-buffers.yaml")} --out {scratch["weak"]}")).Status);
    }

    [Fact]
    public void A_stored_journal_of_format_1_opens_whole()
    {
        var sample = Repository.Path("tests/Client/Data/journal-1.jsonl");
        File.Copy(sample, scratch["journal.jsonl"]);
        using var folder = new Experiments.ResultFolder(scratch.Path, new(), fresh: false);
        Assert.Equal([Verdict.Holds, Verdict.Violated], folder.Known.Select(result => result.Report.Verdict).Order());
    }

    [Fact]
    public async Task A_result_without_a_basis_is_kept_with_a_warning()
    {
        const string Experiment = "engine: check\nprotocols: [peterson]\n";
        Assert.DoesNotContain("earlier release", (await Run(Experiment)).Error);
        var journal = scratch["out/journal.jsonl"];
        File.WriteAllText(journal, File.ReadAllText(journal).Replace(",\"basis\":\"exhaustive\"", ""));
        var resumed = await Run(Experiment);
        Assert.Equal(0, resumed.Status);
        Assert.Contains("an earlier release judged 1 cell", resumed.Error);
    }

    public void Dispose() => scratch.Dispose();

    private Task<Finished> Run(string text, Encoding? encoding = null)
    {
        File.WriteAllText(scratch["e.yaml"], text, encoding ?? new UTF8Encoding(false));
        return Cli.Run($"experiment {scratch["e.yaml"]} --out {scratch["out"]}");
    }
}
