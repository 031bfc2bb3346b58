using static Microsoft.Playwright.Assertions;

namespace Doorway.Client.Tests;

/// <summary>Files of real code, as the SDK builds them and isolated silos run them. The soak series <c>real-*</c> have Postgres, etcd and the rates.</summary>
[Collection(Lanes.Clusters)]
[Long]
public sealed class RealCodeTests : IDisposable
{
    private const string Password = "hunter2";
    private static readonly string RedisLock = Repository.Path("examples/real/redis-lock.cs");

    private readonly Scratch scratch = new();

    [Fact]
    public async Task A_Redis_lease_lets_two_in_when_its_holder_is_paused_and_only_run_and_judge_take_it()
    {
        Needs.Linux();
        using var redis = await RedisCluster.Start();
        await redis.Command($"config set requirepass {Password}");
        var service = $"--service redis={redis.Address},password={Password}";
        var run = await Tool.Run(
            $"run {RedisLock} {service} --inject pause-silo@critical#every+2s --duration 1min --json --trace h.jsonl",
            scratch.Path
        );
        Assert.True(run.Status == 1, run.ToString());
        var trial = run.Json["trials"]![0]!;
        Assert.StartsWith("two inside once the holder is paused for 2 s", (string?)trial["detail"]);
        Assert.Contains("--service redis=CONNECTION --inject 'pause-silo@critical#every+2s'", (string?)trial["command"]);
        Assert.DoesNotContain(Password, run + File.ReadAllText(scratch["h.jsonl"]));
        var judged = await Cli.Run($"judge {scratch["h.jsonl"]} --as lock --json");
        Assert.Equal(run.Json["properties"]!["exclusion"]!.ToJsonString(), judged.Json["properties"]!["exclusion"]!.ToJsonString());

        foreach (var command in new[] { "check", "simulate", "fences" })
            (await Cli.Run($"{command} {RedisLock}")).AssertRefused("is real code", "doorway run");
        (await Cli.Run($"replay {scratch["h.jsonl"]}")).AssertRefused("doorway judge");
        (await Cli.Run($"run {RedisLock} --service redis=127.0.0.1:{Silo.SiloSettings.FreePort()}")).AssertRefused(
            "the service redis is away"
        );
        (await Cli.Run($"run {RedisLock} --service reddis=127.0.0.1:1")).AssertRefused("did you mean 'redis'");
        (await Cli.Run($"run {RedisLock} --inject flush@redis-lock.cs:27")).AssertRefused("has no Mark");
    }

    [Theory]
    [InlineData("forgetful-grain", "violated")]
    [InlineData("mended-grain", "holds", Traits = [Tier.Name, Tier.Soak])]
    public async Task A_lock_grain_must_remember_its_holder_when_its_silo_dies(string name, string verdict)
    {
        var run = await Tool.Run($"run {Repository.Path($"examples/real/{name}.cs")} -n 2 --inject kill-silo:grains@critical --json");
        Assert.True(verdict == (string?)run.Json["trials"]![0]!["verdict"], run.ToString());
    }

    [Soak]
    [Theory]
    [InlineData("#:package DistributedLock.Redis@1.1.1", "#:package DistributedLock.Redis@0.0.7", "a package was not found")]
    [InlineData(
        "#:package DistributedLock.Redis@1.1.1",
        "#:package DistributedLock.Redis",
        "mine.cs(1): name a package with its exact version"
    )]
    [InlineData("redis.Address);", "redis.Adress);", "mine.cs(18,73): error CS1061")]
    public async Task A_file_that_cannot_be_built_says_why(string line, string changed, string why)
    {
        Assert.Equal(0, (await Cli.Run($"new {scratch["mine"]} --template real")).Status);
        File.WriteAllText(scratch["mine.cs"], File.ReadAllText(scratch["mine.cs"]).Replace(line, changed));
        (await Cli.Run($"run {scratch["mine.cs"]}")).AssertRefused(why);
    }

    [Soak]
    [Fact]
    public async Task A_lease_by_the_clients_own_clocks_is_broken_by_skew()
    {
        var run = await Tool.Run(
            $"run {Repository.Path("tests/Client/Data/runs/clock-lease.cs")} --inject skew-clock:1min@waiting+10s --json",
            scratch.Path,
            ("LEASES", scratch.Path)
        );
        Assert.True(run.Status == 1, run.ToString());
        Assert.StartsWith("two inside once the clock of a waiter is 60 s ahead", (string?)run.Json["trials"]![0]!["detail"]);
    }

    [Soak]
    [Fact]
    public async Task An_experiment_varies_its_faults_and_keeps_the_history_of_a_violation()
    {
        using var redis = await RedisCluster.Start();
        File.WriteAllText(
            scratch["e.yaml"],
            $"protocols: [{RedisLock}]\nengine: [run, check]\nduration: 3s\nmatrix:\n  inject: [none, flush@critical+1min]\n"
        );
        var run = await Tool.Run($"experiment e.yaml --service redis={redis.Address} --json", scratch.Path);
        var cells = run.Json["cells"]!.AsArray();
        Assert.Equal(["holds", "violated", "skipped"], cells.Select(cell => (string?)cell!["verdict"]));
        Assert.Equal(1, (await Cli.Run($"judge {scratch[$"e.results/{cells[1]!["trace"]}"]} --as lock")).Status);
    }

    [Soak]
    [Fact]
    public async Task An_experiment_takes_files_whose_grains_have_the_same_names_beside_a_protocol()
    {
        string[] files = [Repository.Path("examples/real/forgetful-grain.cs"), Repository.Path("examples/real/mended-grain.cs")];
        File.WriteAllText(scratch["e.yaml"], $"protocols: [{files[0]}, {files[1]}, bakery]\nengine: run\nduration: 2s\nadversary: none\n");
        var run = await Tool.Run("experiment e.yaml --json", scratch.Path);
        Assert.True(run.Status == 0, run.ToString());
        Assert.Equal(["holds", "holds", "holds"], run.Json["cells"]!.AsArray().Select(cell => (string?)cell!["verdict"]));
    }

    [Soak]
    [Fact]
    public async Task The_dashboard_shows_its_timeline_and_then_its_faults_and_its_history()
    {
        using var redis = await RedisCluster.Start();
        await using var browser = new DashboardFixture();
        await browser.InitializeAsync();
        using var tool = new Tool(
            $"run {RedisLock} --service redis={redis.Address} --inject flush@critical#30+1min --duration 1min --dashboard --urls http://127.0.0.1:0"
        );
        var url = (await tool.Prints(@"http://127\S+\d")).Value;
        var page = await browser.Open(url);
        await Expect(page.Locator("#timeline")).ToBeVisibleAsync();
        await Expect(page.Locator("#viewer .trials")).ToContainTextAsync("two inside once the fault flush has run");
        await Expect(page.Locator("#viewer .calls .cited").First).ToBeVisibleAsync();
        await DashboardFixture.Shot(page, "real");
        Assert.Empty(browser.Complaints);
        using var http = new HttpClient();
        var metrics = await http.GetStringAsync($"{url}/metrics", TestContext.Current.CancellationToken);
        Assert.Matches(@"doorway_violations_total\{[^}]*redis-lock[^}]*\} 1", metrics);
        Assert.Matches(@"doorway_injected_faults_total\{[^}]*flush[^}]*\} 1", metrics);
    }

    public void Dispose() => scratch.Dispose();
}
