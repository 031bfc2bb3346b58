using System.Text.Json.Nodes;

namespace Doorway.Client.Tests;

/// <summary>Deaths, signals and full disks, none of which may cost a verdict or make one up.</summary>
[Collection(Lanes.Clusters)]
public sealed class MishapTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Long]
    [Fact]
    public async Task A_violation_that_a_silo_has_logged_is_reported_with_its_trace_though_that_silo_dies()
    {
        Needs.Linux();
        Directory.CreateDirectory(scratch["protocols/below"]);
        File.Copy(Repository.Path("tests/Client/Data/runs/late.cs"), scratch["protocols/below/late.cs"]);
        using var cluster = await RedisCluster.Start(2, $"--protocols {scratch["protocols"]}");
        using var run = new Tool(
            $"run protocols/below/late.cs --param k=15 --delay 40ms --duration 1h --json --trace t.jsonl --redis {cluster.Address}",
            scratch.Path
        );

        // The tool is frozen, so it cannot hear of the violation from the monitor, which is on silo-0.
        await Needs.Eventually(() => Task.FromResult(HasSteps(scratch["t.jsonl"])), "the first steps");
        await run.Signal("STOP");
        await cluster.Silos[0].Prints("violates");
        cluster.Silos[0].Kill();
        await run.Signal("CONT");

        var outcome = await run.Finish();
        Assert.True(outcome.Status == 1, outcome.ToString());
        Assert.Equal(1, (await Cli.Run($"replay {scratch["t.jsonl"]}")).Status);
    }

    [Soak]
    [Fact]
    public async Task A_tool_that_was_frozen_says_so_and_its_experiment_repeats_the_cell()
    {
        Needs.Linux();
        using var redis = await RedisCluster.Start();
        File.WriteAllText(scratch["e.yaml"], "engine: run\nprotocols: [peterson]\nduration: 1h\nexpect: holds\n");
        using var tool = new Tool($"experiment e.yaml --json --isolate --silos 1 --redis {redis.Address}", scratch.Path);
        var traces = scratch["e.results/traces"];
        await Needs.Eventually(
            () => Task.FromResult(Directory.Exists(traces) && Directory.GetFiles(traces).Any(HasSteps)),
            "the first steps"
        );
        await tool.Signal("STOP");
        var members = await redis.Command("keys */members/doorway-*");
        await Needs.Eventually(
            async () =>
                (await redis.Command($"hvals {members}"))
                    .Split('\n')
                    .Any(row => row.Contains("\"tool\"") && (int)JsonNode.Parse(row)!["Status"]! == (int)SiloStatus.Dead),
            "a vote against the tool"
        );
        await tool.Signal("CONT");

        await tool.Prints("tried again: the tool itself stalled");
        await tool.Signal("TERM");
        var outcome = await tool.Finish();
        Assert.Equal((3, "pending"), (outcome.Status, (string?)outcome.Json["cells"]![0]!["verdict"]));
        Assert.Empty(File.ReadAllLines(scratch["e.results/journal.jsonl"]));
    }

    [Long]
    [Theory]
    [InlineData("run", "interrupted before the run began")]
    [InlineData("simulate", "interrupted before the simulation began", Traits = [Tier.Name, Tier.Soak])]
    [InlineData("check", "the search was interrupted, after 0 states", Traits = [Tier.Name, Tier.Soak])]
    public async Task A_signal_while_the_silos_start_ends_the_command_as_inconclusive_and_leaves_nothing(string command, string reason)
    {
        Needs.Linux();
        using var tool = new Tool($"{command} bakery --isolate --silos 2 --json", null, ("TMPDIR", scratch.Path));
        await Needs.Eventually(() => Task.FromResult(tool.Children.Length > 0), "a silo that starts");
        await tool.Signal("TERM");
        var outcome = await tool.Finish();
        Assert.Equal((3, reason), (outcome.Status, (string?)outcome.Json["reason"]));
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Path));
    }

    [Soak]
    [Fact]
    public async Task A_killed_run_leaves_nothing_in_the_temporary_folder()
    {
        Needs.Linux();
        var temporary = Directory.CreateDirectory(scratch["tmp"]).FullName;
        using var tool = new Tool(
            "run bakery --isolate --silos 1 --instances 2 --trace t.jsonl --duration 1h",
            scratch.Path,
            ("TMPDIR", temporary)
        );
        bool HasSpool() =>
            Directory
                .GetFiles($"/proc/{tool.Id}/fd")
                .Any(link => new FileInfo(link).LinkTarget?.StartsWith(temporary + "/tmp", StringComparison.Ordinal) == true);
        await Needs.Eventually(() => Task.FromResult(HasSteps(scratch["t.jsonl"]) && HasSpool()), "steps in the spool");
        tool.Kill();
        await tool.Finish();
        Assert.Empty(Directory.GetFileSystemEntries(temporary));
    }

    [Soak]
    [Fact]
    public async Task The_folder_of_a_killed_dashboard_goes_when_the_next_one_starts()
    {
        Needs.Linux();
        async Task<Tool> Start()
        {
            var dashboard = new Tool("dashboard --silos 1", null, ("TMPDIR", scratch.Path));
            await dashboard.Prints("is at http");
            return dashboard;
        }

        using var killed = await Start();
        var abandoned = Assert.Single(Directory.GetFileSystemEntries(scratch.Path));
        using var living = await Start();
        Assert.True(Directory.Exists(abandoned));
        killed.Kill();
        await killed.Finish();
        using var next = await Start();
        Assert.DoesNotContain(abandoned, Directory.GetFileSystemEntries(scratch.Path));
        Assert.Equal(2, Directory.GetFileSystemEntries(scratch.Path).Length);
    }

    [Theory]
    [InlineData("check hyman")]
    [InlineData("run hyman --silos 1 --duration 2min")]
    public async Task A_trace_that_cannot_be_written_is_an_error_after_the_verdict(string command)
    {
        Needs.Linux();
        var outcome = await Cli.Run($"{command} --json --trace /dev/full");
        Assert.Equal((2, "violated"), (outcome.Status, (string?)outcome.Json["verdict"]));
        Assert.EndsWith("doorway: cannot write the trace to '/dev/full': No space left on device\n", outcome.Error);
    }

    [Fact]
    public async Task A_full_standard_error_does_not_cost_the_verdict()
    {
        Needs.Linux();

        // It takes over a second, and so has progress to tell.
        using var shell = new Tool(
            "sh",
            $"-c \"'{Tool.Path}' simulate peterson --duration 1500ms --threads 1 --json 2>/dev/full\"",
            null,
            []
        );
        var outcome = await shell.Finish();
        Assert.Equal((2, "holds"), (outcome.Status, (string?)outcome.Json["verdict"]));
    }

    [Soak]
    [Fact]
    public async Task Escape_codes_in_an_assertion_reach_neither_a_log_nor_a_table()
    {
        var source = File.ReadAllText(Repository.Path("tests/Client/Data/runs/late.cs"));
        File.WriteAllText(scratch["late.cs"], source.Replace("too many", @"\e[2Jtoo many"));
        File.WriteAllText(scratch["e.yaml"], "engine: run\nprotocols: [late.cs]\nparameters: {k: 2}\nduration: 2min\n");
        var outcome = await Tool.Run("experiment e.yaml --silos 1 --telemetry console", scratch.Path);
        Assert.All([outcome.Out + outcome.Error, File.ReadAllText(scratch["e.results/results.csv"])], text =>
        {
            Assert.Contains(@"\x1b[2Jtoo many", text);
            Assert.DoesNotContain('\e', text);
        });
    }

    public void Dispose() => scratch.Dispose();

    private static bool HasSteps(string trace) => File.Exists(trace) && File.ReadLines(trace).Skip(1).Any();
}
