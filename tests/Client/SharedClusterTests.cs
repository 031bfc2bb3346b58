namespace Doorway.Client.Tests;

/// <summary><c>doorway silo</c> processes on a real Redis.</summary>
[Collection(Lanes.Clusters)]
[Long]
public sealed class SharedClusterTests : IDisposable
{
    private const string Entries = @" [1-9][\d,]* entries";

    private readonly Scratch scratch = new();
    private readonly HttpClient http = new();

    [Fact]
    public async Task Silos_run_only_code_that_they_have_stop_cleanly_and_their_loss_never_holds()
    {
        Needs.Linux();
        Directory.CreateDirectory(scratch["protocols"]);
        File.Copy(Repository.Path("examples/my-lock.cs"), scratch["protocols/my-lock.cs"]);
        File.WriteAllText(scratch["my-lock.cs"], File.ReadAllText(scratch["protocols/my-lock.cs"]).Replace("== i", "!= i"));
        using var cluster = await RedisCluster.Start(3, $"--protocols {scratch["protocols"]}");
        var at = $"--redis redis://{cluster.Address} --json";
        Assert.Equal("ok", await http.GetStringAsync($"{cluster.Urls[0]}/health/ready"));

        Assert.Equal(0, (await Cli.Run($"run {Repository.Path("examples/my-lock.cs")} --duration 300ms --durable {at}")).Status);
        (await Cli.Run($"run {scratch["my-lock.cs"]} {at}")).AssertRefused("has other code for my-lock");
        (await Cli.Run($"run {Repository.Path("examples/counter.cs")} {at}")).AssertRefused("has no protocol named counter");
        (await Cli.Run($"run bakery --cluster other {at}")).AssertRefused("knows no silo of the cluster 'other'");

        // The monitor is on silo-0.
        using (var run = new Tool($"run bakery --duration 1h {at}"))
        {
            await run.Prints(Entries);
            await cluster.Silos[2].Signal("TERM");
            Assert.Equal(0, (await cluster.Silos[2].Finish()).Status);
            await run.Signal("TERM");
            var survived = await run.Finish();
            Assert.True(survived.Status == 0 && (string?)survived.Json["incidents"]?[0]!["silo"] == "silo-2", survived.ToString());
        }

        await AssertLosing(cluster.Silos[0], $"run bakery --duration 1h {at}", "monitor was lost");
        await AssertLosing(cluster.Server, $"run bakery --duration 1h {at}", "Redis at 127.0.0.1");
        await Needs.Eventually(
            async () => !(await http.GetAsync($"{cluster.Urls[1]}/health/ready")).IsSuccessStatusCode,
            "not ready without Redis"
        );
        Assert.Equal("ok", await http.GetStringAsync($"{cluster.Urls[1]}/health/live"));
    }

    [Soak]
    [Fact]
    public async Task A_writer_whose_stored_register_has_been_taken_over_is_fenced_off_and_losing_all_silos_ends_the_run()
    {
        using var cluster = await RedisCluster.Start(1);
        using var run = new Tool($"run bakery -n 2 --duration 1h --durable --json --redis {cluster.Address}");
        await run.Prints(Entries);

        // What a newer activation does first. The old one must not write again with the ETag that it has.
        var key = (await cluster.Command("keys */state/*")).Split('\n')[0];
        await cluster.Command($"hset {key} etag newer");
        await Needs.Eventually(async () => await cluster.Command($"hget {key} etag") != "newer", "a revival, which reads the new ETag");
        Assert.Contains("\"format\":1", await cluster.Command($"hget {key} data"));

        cluster.Silos[0].Kill();
        var outcome = await run.Finish();
        Assert.True(
            outcome.Status == 3 && ((string)outcome.Json["reason"]!).StartsWith("the cluster failed", StringComparison.Ordinal),
            outcome.ToString()
        );
    }

    [Soak]
    [Fact]
    public async Task An_experiment_spreads_its_cells_over_the_silos_and_repeats_one_that_is_lost()
    {
        using var cluster = await RedisCluster.Start(2);
        File.WriteAllText(
            scratch["e.yaml"],
            "engine: [simulate, check, run]\nprotocols: [bakery]\nduration: 3s\nmatrix: {seed: 1..2}\nexpect: holds\n"
        );
        File.WriteAllText(scratch["quick.yaml"], "engine: [check, simulate, run]\nprotocols: [peterson, one-bit-naive]\nduration: 300ms\n");
        var quick = (await Tool.Run($"experiment quick.yaml --json --redis {cluster.Address}", scratch.Path)).Json["cells"]!.AsArray();
        Assert.Equal(["silo-0", "silo-1"], quick.Select(cell => (string?)cell!["silo"]).Distinct().Order());
        Assert.Equal(1, (await Cli.Run($"replay {scratch[$"quick.results/{quick[3]!["trace"]}"]}")).Status);

        using var tool = new Tool($"experiment e.yaml --json --redis {cluster.Address}", scratch.Path);
        await Needs.Eventually(async () => (await cluster.Command("keys */doorway.cell/*")).Split('\n').Length == 2, "a cell on each silo");
        cluster.Silos[1].Kill();
        var outcome = await tool.Finish();
        Assert.True(outcome.Status == 0, outcome.ToString());
        Assert.Contains(outcome.Json["cells"]!.AsArray(), cell => (int)cell!["attempts"]! > 1);
    }

    public void Dispose()
    {
        http.Dispose();
        scratch.Dispose();
    }

    private static async Task AssertLosing(Tool victim, string arguments, string reason)
    {
        using var run = new Tool(arguments);
        await run.Prints($"(?s)({Entries}.*){{2}}");
        victim.Kill();
        var outcome = await run.Finish();
        Assert.True(outcome.Status == 3 && ((string)outcome.Json["reason"]!).Contains(reason), outcome.ToString());
        Assert.Empty(outcome.Json["coverage"]!["unreachedAccesses"]!.AsArray());
    }
}
