namespace Doorway.PlusCal.Tests;

/// <summary>Modules under other memories, as locks, and on the cluster.</summary>
public sealed class PlusCalEngineTests : IDisposable
{
    private static readonly string Peterson = $"{Modules.Examples}/Peterson.tla";
    private static readonly string Data = Repository.Path("tests/PlusCal/Data/modules");

    private readonly Modules modules = new();

    [Theory]
    [InlineData("check --split", "holds")]
    [InlineData("check --split --registers safe", "violated")]
    [InlineData("check --split --registers flag=safe", "holds")]
    [InlineData("check --split --memory tso", "violated")]
    [InlineData("check --split --memory tso --fence 11", "holds")]
    [InlineData("check --split --memory pso --fence 11", "violated")]
    [InlineData("simulate --split --registers safe --seed 1 --schedules 1000", "violated")]
    [InlineData("run --split --memory tso --seed 1 --duration 60s", "violated")]
    public async Task Peterson_needs_an_atomic_turn_and_a_fence(string command, string verdict) =>
        Assert.Equal(verdict, (await modules.Judge($"{command} {Peterson}")).Verdict("MutualExclusion"));

    [Theory]
    [InlineData("--memory tso", "Peterson.tla:11")]
    [InlineData("--memory pso --critical cs", "Peterson.tla:10 Peterson.tla:11 critical-section")]
    public async Task Fences_are_at_the_lines_of_the_algorithm(string options, string sites)
    {
        var outcome = await Cli.Run($"fences {Peterson} --split {options} --json");
        Assert.Equal(sites, string.Join(' ', Assert.Single(outcome.Json["fences"]!.AsArray())!.AsArray()));
    }

    [Theory]
    [InlineData("check {0}/Peterson.tla --registers safe", "Peterson.tla:12: the label wait makes two shared accesses")]
    [InlineData("fences {0}/BoundedBuffer.tla", "BoundedBuffer.tla:13: this step makes two")]
    [InlineData("check {0}/Peterson.tla --split --property NoStarvation", "NoStarvation cannot be judged")]
    [InlineData("check {0}/FineBuffer.tla --registers safe", "--domain buf=")]
    [InlineData("check {0}/Peterson.tla --split --registers safe --domain turn={1}", "turn is given 0, outside its domain {1}")]
    [InlineData("check {0}/Peterson.tla --domain trun=0..1", "'turn'")]
    [InlineData("check {0}/Peterson.tla --critical crit", "crit")]
    [InlineData("check {0}/Peterson.tla --doorway yield", "--critical")]
    [InlineData("check {0}/Peterson.tla --critical cs --fault abort", "leave out --fault")]
    [InlineData("check {0}/OneBit.tla -n 2", "--param N=3")]
    [InlineData("simulate {0}/OneBit.tla --param N=65 --split", "65 processes, and the limit is 64")]
    [InlineData("check peterson --split", ".tla files")]
    public async Task Options_that_do_not_fit_are_refused(string command, string says) =>
        (await Cli.Run(command.Replace("{0}", Modules.Examples))).AssertRefused(says);

    [Fact]
    public async Task The_domain_of_a_flicker_is_printed()
    {
        var outcome = await modules.Judge($"check {Peterson} --split --registers safe --domain turn=0..2");
        Assert.Contains("turn flickers over {0, 1, 2}, from --domain", outcome.Out);
        Assert.Contains("flag flickers over {FALSE, TRUE}, from TypeOK", outcome.Out);
    }

    [Theory]
    [InlineData("Peterson.tla --doorway yield", "holds holds holds holds")]
    [InlineData("OneBit.tla --param N=2", "holds holds violated violated")]
    [InlineData("OneBit.tla --param N=2 --registers safe --noncritical ncs", "holds holds violated violated")]
    [InlineData("Bakery.tla --registers safe --doorway close", "holds inconclusive inconclusive holds")]
    public async Task A_lock_has_the_built_in_properties(string arguments, string verdicts)
    {
        string[] properties = [Property.Exclusion, Property.DeadlockFreedom, Property.LockoutFreedom, Property.Fcfs];
        var outcome = await modules.Judge(
            $"check {Modules.Examples}/{arguments} --critical cs --property {string.Join(" --property ", properties)}"
        );
        Assert.Equal(verdicts, string.Join(' ', properties.Select(outcome.Verdict)));
    }

    [Theory]
    [InlineData("", "violated")]
    [InlineData("--fairness strong", "holds")]
    public async Task A_lock_may_have_procedures(string options, string starvation)
    {
        var outcome = await modules.Judge(
            $"check {Data}/SpinLock.tla --critical cs --property exclusion --property lockout-freedom --property Fair {options}"
        );
        Assert.Equal(
            ("holds", "holds", starvation),
            (outcome.Verdict("exclusion"), outcome.Verdict("Fair"), outcome.Verdict("lockout-freedom"))
        );
    }

    [Theory]
    [InlineData("ReadBack.tla", "holds")]
    [InlineData("ReadBack.tla --split", "violated")]
    [InlineData("Message.tla", "holds")]
    [InlineData("Message.tla --split", "violated")]
    public async Task A_split_step_reads_where_it_is_written_to(string arguments, string verdict) =>
        Assert.Equal(verdict, (await modules.Judge($"check {Data}/{arguments}")).Verdict("assertions"));

    [Theory]
    [InlineData("", "exclusion", "holds")]
    [InlineData("--registers regular", "exclusion", "holds")]
    [InlineData("--memory tso --fence 8 --fence 10", "exclusion", "holds")]
    [InlineData("", "deadlock-freedom", "violated")]
    public async Task A_critical_step_may_be_the_release_and_a_process_may_give_up(string options, string property, string verdict) =>
        Assert.Equal(
            verdict,
            (await modules.Judge($"check {Data}/GivesUp.tla --critical c --property {property} {options}")).Verdict(property)
        );

    [Theory]
    [InlineData("")]
    [InlineData("--isolate --silos 2 --split", Traits = [Tier.Name, Tier.Soak])]
    public async Task A_run_has_a_trace_that_replays(string options)
    {
        var trace = modules.Folder["run.jsonl"];
        var run = await Tool.Run($"run {Peterson} --critical cs --adversary none --duration 1s --json --trace {trace} {options}");
        Assert.True(run.Status == 0 && (long)run.Json["stats"]!["crossSiloAccesses"]! > 0, run.ToString());
        var replay = await Cli.Run($"replay {trace} --json --html {modules.Folder["run.html"]}");
        Assert.Equal((0, (long)run.Json["stats"]!["steps"]!), (replay.Status, (long)replay.Json["stats"]!["steps"]!));
        Assert.Contains("raise: flag[self] := TRUE", File.ReadAllText(modules.Folder["run.html"]));
    }

    [Fact]
    public async Task A_stored_trace_replays() =>
        Assert.Equal("violated", (await Cli.Run($"replay {Data}/safe-1.jsonl --json")).Verdict("MutualExclusion"));

    [Fact]
    public async Task An_experiment_takes_modules()
    {
        modules.Edit("OneBit", text => text);
        File.WriteAllText(
            modules.Folder["e.yaml"],
            "protocols: [OneBit.tla]\nengine: check\nparameters: { N: 2 }\nproperties: [MutualExclusion]\nmatrix: { memory: [sc, tso] }\n"
        );
        var outcome = await Tool.Run("experiment e.yaml --json", modules.Folder.Path);
        Assert.True(outcome.Out != "", outcome.ToString());
        var cells = outcome.Json["cells"]!.AsArray();
        Assert.Equal(["holds", "violated"], cells.Select(cell => (string?)cell!["report"]!["verdict"]));
        Assert.All(cells, cell => Assert.Equal(2, (int)cell!["report"]!["processes"]!));
    }

    [Fact]
    public async Task A_folder_of_protocols_may_have_modules_and_their_helpers()
    {
        modules.Edit("OneBit", text => text);
        File.Delete(modules.Folder["Bakery.cfg"]);
        File.WriteAllText(modules.Folder["Helper.tla"], "---- MODULE Helper ----\nOne == 1\n====");
        Assert.Equal(8, Silo.ProtocolFolder.Load(modules.Folder.Path, Assert.Fail).Count);
        using var dashboard = new Tool($"dashboard --protocols {modules.Folder.Path}");
        using var client = new HttpClient();
        var setup = await client.GetStringAsync($"{(await dashboard.Prints(@"http://[\w.]+:\d+")).Value}/api/setup");
        Assert.Contains("\"FineBuffer\"", setup);
    }

    public void Dispose() => modules.Dispose();
}
