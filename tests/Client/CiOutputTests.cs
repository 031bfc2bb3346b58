using System.Xml.Linq;

namespace Doorway.Client.Tests;

/// <summary>What a CI server gets: JUnit XML, and a comparison with a baseline.</summary>
[Collection(Lanes.Others)]
public sealed class CiOutputTests : IDisposable
{
    private const string Checks = "engine: check\nprotocols: [peterson, one-bit]\nproperties: exclusion\nprocesses: 2\n";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("check peterson", 0, "")]
    [InlineData("check peterson --registers safe --property exclusion", 1, "exclusion failure")]
    [InlineData("simulate peterson --schedules 5 --property exclusion --require exhaustive", 3, "exclusion error")]
    [InlineData("judge EXAMPLES/redis-pause.jsonl --as lock", 1, "exclusion failure")]
    [InlineData("check peterson --regsters safe", 2, "input error")]
    [InlineData("check peterson --trace \"\"", 2, "input error")]
    [InlineData("run petersen", 2, "input error")]
    public async Task The_file_is_green_only_if_the_exit_status_is_0(string command, int status, string wrong)
    {
        File.WriteAllText(scratch["j.xml"], "<testsuites>" + new string('x', 10_000));
        Assert.Equal(
            status,
            (await Cli.Run($"{command.Replace("EXAMPLES", Repository.Path("examples"))} --junit {scratch["j.xml"]}")).Status
        );
        Assert.Equal(wrong, Wrongs().FirstOrDefault(""));
    }

    [Fact]
    public async Task It_never_takes_the_place_of_an_input()
    {
        File.WriteAllText(scratch["e.yaml"], Checks);
        (await Cli.Run($"experiment {scratch["e.yaml"]} --junit {scratch["e.yaml"]}")).AssertRefused("would overwrite");
        (await Cli.Run($"check peterson --junit {scratch["e.yaml"]}")).AssertRefused("would overwrite");
        (await Cli.Run($"check peterson --regsters --junit {scratch["e.yaml"]}")).AssertRefused("--registers");
        Assert.Equal(Checks, File.ReadAllText(scratch["e.yaml"]));
    }

    [Fact]
    public async Task A_cell_fails_for_a_figure_that_it_misses_or_a_verdict_that_its_baseline_did_not_have()
    {
        Assert.Equal(1, (await Run(Checks + "expect: [{verdict: holds}, {protocol: one-bit, states: '< 3'}]", "before")).Status);
        Assert.Equal(["one-bit failure"], Wrongs());
        Assert.Equal(0, (await Run(Checks, "same", "before")).Status);
        var changed = await Run(Checks + "registers: safe", "after", "before");
        Assert.Equal(1, changed.Status);
        Assert.Contains("peterson: the verdict was holds, and is violated", changed.Out);
        Assert.Equal(["peterson failure"], Wrongs());

        Directory.CreateSymbolicLink(scratch["latest"], scratch["before"]);
        (await Run(Checks, "before", "latest")).AssertRefused("name another folder");
        (await Run(Checks, "after", "nowhere")).AssertRefused("has no results.json");
        (await Run("engine: check\nprotocols: dekker", "after", "before")).AssertRefused("none of these cells");
        File.WriteAllText(scratch["before/results.json"], "{\"format\":1,\"columns\":[],\"cells\":[null]}");
        (await Run(Checks, "after", "before")).AssertRefused("is damaged");
    }

    [Fact]
    public async Task A_second_property_that_breaks_is_a_difference_and_a_violation_meets_no_bound()
    {
        const string Flawed = "engine: check\nprotocols: one-bit\nproperties: [exclusion, lockout-freedom]\nprocesses: 2\n";
        await Run(Flawed, "before");
        Assert.Contains("the verdict on exclusion was holds, and is violated", (await Run(Flawed + "memory: tso", "after", "before")).Out);
        Assert.Equal(1, (await Run("engine: simulate\nprotocols: hyman\nexpect: {operations: '> 0'}", "cut")).Status);
    }

    [Fact]
    public async Task A_search_that_is_cut_short_meets_no_bound_and_a_rule_that_decides_nothing_is_pointed_out()
    {
        const string Cut = "engine: check\nprotocols: bakery\nmax-states: 500\n";
        Assert.Equal(1, (await Run(Cut + "expect: {states: '< 100000'}", "cut")).Status);
        Assert.Equal(0, (await Run(Cut + "expect: {states: '< 100000', verdict: inconclusive}", "cut")).Status);
        (await Run(Checks + "expect: [{protocol: peterson, states: '< 5'}, {states: '< 9999'}]", "out")).AssertRefused("later rules");
        Assert.Contains("later rules", (await Run(Checks + "expect: [{protocol: peterson, verdict: violated}, holds]", "out")).Error);
        (await Run("engine: simulate\nprotocols: bakery\nexpect: {overtaking: '< 5'}", "out")).AssertRefused("runs of locks");
        (await Run(Checks + "question:\nmatrix:\n\tregisters: safe", "out")).AssertRefused("line 7: a tab");
    }

    [Fact]
    public async Task A_baseline_is_matched_despite_a_setting_of_one_engine_and_misses_a_property_that_is_no_longer_judged()
    {
        const string Mixed = "engine: [check, simulate]\nprotocols: bakery\nprocesses: 2\nschedules: 20\n";
        await Run(Mixed + "seed: 1\nproperties: [exclusion, fcfs]", "before");
        var after = await Run(Mixed + "seed: 2\nproperties: exclusion", "after", "before");
        Assert.Equal((3, 2), (after.Status, after.Out.AsSpan().Count("fcfs held, and is no longer judged")));
    }

    [Fact]
    public async Task The_results_of_an_earlier_release_are_a_baseline()
    {
        Directory.CreateDirectory(scratch["released"]);
        File.Copy(Repository.Path("tests/Client/Data/results-1.json"), scratch["released/results.json"]);
        Assert.Equal(0, (await Run(Checks, "same", "released")).Status);
        Assert.Contains(
            "peterson: the verdict was holds, and is violated",
            (await Run(Checks + "registers: safe", "after", "released")).Out
        );
    }

    [Fact]
    public async Task A_fresh_start_sets_the_old_results_aside_so_that_resuming_it_takes_none_of_them()
    {
        await Run(Checks, "out");
        var old = File.ReadAllText(scratch["out/journal.jsonl"]);
        new Experiments.ResultFolder(scratch["out"], new(), fresh: true).Dispose();
        using var resumed = new Experiments.ResultFolder(scratch["out"], new(), fresh: false);
        Assert.Empty(resumed.Known);
        Assert.Equal(old, File.ReadAllText(scratch["out/journal.earlier.jsonl"]));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("repeat: 2", true)]
    [InlineData("warmup: 1s", true)]
    [InlineData("repeat: 2\nsteady: no", false)]
    public void Runs_that_are_measured_have_a_steady_workload(string lines, bool isSteady)
    {
        File.WriteAllText(scratch["e.yaml"], $"engine: run\nprotocols: bakery\n{lines}");
        Assert.Equal(isSteady, Experiments.ExperimentFile.Read(scratch["e.yaml"], scratch.Path).Cells[0].Cell.ToRunOptions()!.IsSteady);
    }

    [Long]
    [Fact]
    public async Task A_run_whose_survivor_is_blocked_for_good_meets_no_bound_on_time()
    {
        const string Bounds = "{waiting-max: '< 5s', longest-pause: '< 5s', next-operation: '< 5s'}";
        var run = await Run($"engine: run\nprotocols: buffer\nduration: 1min\ninject: stop-process:0@200ms\nexpect: {Bounds}", "out");
        Assert.Equal((1, 3), (run.Status, run.Out.ReplaceLineEndings(" ").AsSpan().Count("not seen")));
    }

    [Long]
    [Fact]
    public async Task Runs_are_repeated_on_each_cluster_with_their_series_and_a_single_one_cannot_be_held_to_a_baseline()
    {
        const string Runs = "engine: run\nprotocols: bakery\nduration: 300ms\nwarmup: 100ms\n";
        Assert.Equal(
            0,
            (
                await Run(
                    Runs + "delay: 0\nrepeat: 2\nmatrix: {silos: [1, 2]}\nexpect: {verdict: holds, silos: 1, cross-silo-messages: '= 0'}",
                    "out"
                )
            ).Status
        );
        var results = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(scratch["out/results.json"]))!;
        Assert.True((double)results["cells"]![1]!["figures"]!["cross-silo-messages"]!["mean"]! > 0);
        var runs = File.ReadLines(scratch["out/series.csv"]).Select(line => string.Join(' ', line.Split(',')[..3])).Distinct();
        Assert.Equal(["protocol silos repeat", "bakery 1 1", "bakery 1 2", "bakery 2 1", "bakery 2 2"], runs);

        var once = await Run(Runs + "delay: 0\nmatrix: {silos: 1}", "once", "out");
        Assert.True(once.Status == 3 && once.Out.Contains("cannot be compared"), once.ToString());
    }

    public void Dispose() => scratch.Dispose();

    private Task<Finished> Run(string text, string folder, string? baseline = null)
    {
        File.WriteAllText(scratch["e.yaml"], text);
        return Cli.Run(
            $"experiment {scratch["e.yaml"]} --out {scratch[folder]} --junit {scratch["j.xml"]}{(baseline is null ? "" : $" --baseline {scratch[baseline]}")}"
        );
    }

    private List<string> Wrongs()
    {
        var suite = XDocument.Load(scratch["j.xml"]).Root!.Element("testsuite")!;
        var wrongs = suite.Descendants().Where(each => each.Name.LocalName is "failure" or "error").ToList();
        Assert.Equal(wrongs.Count, (int)suite.Attribute("failures")! + (int)suite.Attribute("errors")!);
        Assert.NotEqual(0, (int)suite.Attribute("tests")!);
        return wrongs.ConvertAll(each => $"{each.Parent!.Attribute("name")!.Value} {each.Name}");
    }
}
