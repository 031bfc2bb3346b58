using System.Text.Json.Nodes;

namespace Doorway.Client.Tests;

/// <summary>Silos as OS processes that really die.</summary>
[Collection(Lanes.Clusters)]
public sealed class IsolateTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("bakery", "kill-silo@0s", Traits = [Tier.Name, Tier.Soak])]
    [InlineData("bakery", "kill-silo@1s", Traits = [Tier.Name, Tier.Long])]
    [InlineData("n-bit-fcfs", "pause-silo@1s+1min", Traits = [Tier.Name, Tier.Soak])]
    public async Task A_lock_survives_a_dead_silo_and_the_trace_with_its_gap_replays(string protocol, string fault)
    {
        Needs.Linux();
        var run = await Tool.Run($"run {protocol} -n 6 --isolate --inject {fault} --duration 2s --json --trace t.jsonl", scratch.Path);
        Assert.True(run.Status == 0, run.ToString());
        var silo = (string?)run.Json["incidents"]![0]!["silo"];
        Assert.Equal([(silo, true), (silo, true)], Incidents(run, "crash").Select(crash => ((string?)crash["silo"], (bool)crash["gap"]!)));
        var steps = File.ReadAllLines(scratch["t.jsonl"]);
        Assert.Contains(steps.Skip(Array.FindLastIndex(steps, step => step.Contains("\"crash\""))), step => step.Contains("\"enter\""));
        Assert.Equal(
            run.Json["properties"]!.ToJsonString(),
            (await Cli.Run($"replay {scratch["t.jsonl"]} --json")).Json["properties"]!.ToJsonString()
        );
        (await Cli.Run($"replay {scratch["t.jsonl"]} --on-cluster")).AssertRefused("cannot be re-enacted");
    }

    [Long]
    [Fact]
    public async Task A_replicated_register_goes_on_when_one_of_three_silos_is_killed()
    {
        Needs.Linux();
        var run = await Tool.Run(
            "run abd --crashes 1 --isolate --inject kill-silo@in-call#4 --duration 3s --json --trace t.jsonl",
            scratch.Path
        );
        Assert.True(run.Status == 0, run.ToString());
        var steps = File.ReadAllLines(scratch["t.jsonl"]);
        Assert.Contains(steps.SkipWhile(step => !step.Contains("\"action\":\"crash\"")), step => step.Contains("\"return "));
        Assert.Equal(0, (await Cli.Run($"replay {scratch["t.jsonl"]}")).Status);
    }

    [Soak]
    [Fact]
    public async Task A_users_lock_runs_isolated_and_a_lost_register_is_named()
    {
        var run = await Tool.Run(
            $"run {Repository.Path("examples/szymanski.cs")} --isolate --placement spread "
                + "--inject add-silo@0s --inject kill-silo:1@1s --duration 2s --json"
        );
        Assert.True(run.Status == 3, run.ToString());
        Assert.Matches(@"^platform fault: at [\d.]+ s, flag\[\d\] was found lost with silo-1", (string?)run.Json["reason"]);
        Assert.EndsWith("with --durable, registers outlive their silos", (string?)run.Json["reason"]);
        Assert.All(Incidents(run, "lost-register"), loss => Assert.Equal("silo-1", (string?)loss["silo"]));
    }

    [Long]
    [Fact]
    public async Task Durable_registers_lose_nothing_and_leave_nothing_in_Redis()
    {
        using var redis = await RedisCluster.Start();
        var run = await Tool.Run(
            $"run bakery -n 6 --isolate --redis {redis.Address} --durable --placement spread --inject kill-silo@1s --duration 2s --json"
        );
        Assert.True(run.Status == 0, run.ToString());
        Assert.Equal((2, 0), (Incidents(run, "crash").Count, Incidents(run, "lost-register").Count));
        Assert.Equal("", await redis.Command("keys *"));
    }

    [Soak]
    [Fact]
    public async Task An_object_is_judged_after_a_crash_and_its_trace_replays()
    {
        var run = await Tool.Run(
            "run mailbox --isolate --silos 2 --durable --inject kill-silo:1@2s --duration 3s --json --trace t.jsonl",
            scratch.Path
        );
        Assert.True(run.Status == 0, run.ToString());
        Assert.False((bool)Assert.Single(Incidents(run, "crash"))["gap"]!);
        Assert.Equal(0, (await Cli.Run($"replay {scratch["t.jsonl"]}")).Status);
    }

    [Soak]
    [Fact]
    public async Task A_crash_leaves_no_atomic_block_half_done()
    {
        var bank = Repository.Path("tests/Shared/Bank.cs");
        var run = await Tool.Run(
            $"run {bank} -n 6 --isolate --silos 2 --durable --inject kill-silo:1@2s --duration 3s --json --trace t.jsonl",
            scratch.Path
        );
        Assert.True(run.Status == 0, run.ToString());
        Assert.Equal(3, Incidents(run, "crash").Count);
        Assert.Equal(0, (await Cli.Run($"replay {scratch["t.jsonl"]}")).Status);
    }

    [Soak]
    [Fact]
    public async Task A_flaw_that_only_a_crash_brings_out_is_a_violation()
    {
        var protocol = Repository.Path("tests/Client/Data/tires-alone.cs");
        var run = await Tool.Run(
            $"run {protocol} --isolate --silos 2 --durable --inject kill-silo:1@1s --duration 2min --json --trace t.jsonl",
            scratch.Path
        );
        Assert.Equal(("violated", 1), (run.Verdict(Property.Linearizability), Incidents(run, "crash").Count));
        Assert.Equal(1, (await Cli.Run($"replay {scratch["t.jsonl"]}")).Status);
    }

    [Long]
    [Fact]
    public async Task A_killed_tool_leaves_no_silo_behind_not_even_a_paused_one()
    {
        Needs.Linux();
        using var tool = new Tool("run bakery --isolate --silos 2 --inject pause-silo@0s+1h --duration 1h");
        await PausedSilo(tool);
        var silos = tool.Children;
        Assert.Equal(2, silos.Length);
        tool.Kill();
        await Needs.Eventually(() => Task.FromResult(!silos.Any(Tool.IsAlive)), "the end of the silos");
    }

    [Soak]
    [Fact]
    public async Task A_silo_that_wakes_to_find_itself_declared_dead_ends_while_the_run_goes_on()
    {
        Needs.Linux();

        // The second pause is for a machine so busy that the first goes unnoticed.
        using var tool = new Tool(
            "run bakery -n 3 --isolate --silos 3 --inject pause-silo:1@0s+8s --inject pause-silo:1@20s+30s --duration 1h"
        );
        var paused = await PausedSilo(tool);
        await Needs.Eventually(() => Task.FromResult(!Tool.IsAlive(paused)), "the end of the dead silo");
        Assert.Equal(2, tool.Children.Count(Tool.IsAlive));
    }

    public void Dispose() => scratch.Dispose();

    private static async Task<int> PausedSilo(Tool tool)
    {
        var paused = 0;
        await Needs.Eventually(() => Task.FromResult((paused = tool.Children.FirstOrDefault(Tool.IsPaused)) != 0), "a paused silo");
        return paused;
    }

    private static List<JsonNode> Incidents(Finished run, string kind) =>
        [.. run.Json["incidents"]!.AsArray().OfType<JsonNode>().Where(incident => (string?)incident["kind"] == kind)];
}
