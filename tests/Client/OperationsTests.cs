using System.Net;
using System.Text.Json.Nodes;
using Doorway.Silo;

namespace Doorway.Client.Tests;

/// <summary>What befalls a cluster that is left running. The soak series times the recoveries; these wait for them.</summary>
[Collection(Lanes.Clusters)]
[Long]
public sealed class OperationsTests : IDisposable
{
    private const string Entries = @" [1-9][\d,]* entries";

    private readonly Scratch scratch = new();
    private readonly HttpClient http = new();

    [Soak]
    [Fact]
    public async Task A_run_outlives_its_connections_to_Redis_and_silos_rejoin_when_it_forgets_them_or_goes_back_in_time()
    {
        Needs.Linux();
        using var cluster = await RedisCluster.Start(1);
        var (quick, endless) = (
            $"run bakery --duration 300ms --json --redis {cluster.Address}",
            $"run bakery --duration 1h --json --redis {cluster.Address}"
        );
        using (var run = new Tool(endless))
        {
            await run.Prints(Entries);
            Assert.NotEqual("0", await cluster.Command("client kill type normal"));
            await run.Prints($@"(?s)({Entries}.*){{3}}");
            await run.Signal("TERM");
            var outcome = await run.Finish();
            Assert.True(outcome.Status == 0, outcome.ToString());
        }

        using (var run = new Tool(endless))
        {
            await run.Prints(Entries);
            await cluster.StopRedis(keepData: false);
            await cluster.StartRedis();
            Assert.Equal(3, (await run.Finish()).Status);
        }

        await cluster.Silos[0].Prints("(?s)has lost the cluster's membership.* joined");
        Assert.Matches(@"doorway_runs_active{[^}]*} 0\b", await http.GetStringAsync($"{cluster.Urls[0]}/metrics"));
        await cluster.Command("save");
        await cluster.Add([cluster.NewSilo(1)]);
        await AssertServes(quick, silos: 2);

        // What was saved has the first silo's row, and not the second's.
        cluster.Server.Kill();
        await cluster.Server.Finish();
        await cluster.StartRedis();
        await cluster.Silos[0].Prints("(?s)( joined .*){3}");
        await cluster.Silos[1].Prints("(?s)( joined .*){2}");
        await AssertServes(quick, silos: 2);
        Assert.Equal("ok", await http.GetStringAsync($"{cluster.Urls[0]}/health/ready"));
    }

    [Soak]
    [Fact]
    public async Task After_a_power_cut_new_silos_say_what_they_wait_for_and_each_other_end_takes_one_line()
    {
        Needs.Linux();
        using var cluster = await RedisCluster.Start(2);
        var quick = $"run bakery --duration 300ms --json --redis {cluster.Address}";
        foreach (var silo in cluster.Silos)
        {
            silo.Kill();
            await silo.Finish();
        }

        (await Cli.Run(quick)).AssertRefused("2 silos", "none can be reached");
        var url = $"http://127.0.0.1:{SiloSettings.FreePort()}";
        var (first, second) = (cluster.NewSilo(2, $"--urls {url}"), cluster.NewSilo(3));
        var joining = cluster.Add([first, second]);
        await Needs.Eventually(async () => await Status($"{url}/health/live") == HttpStatusCode.OK, "an open health port");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await Status($"{url}/health/ready"));
        await joining;
        await AssertServes(quick, silos: 2);

        await second.Signal("STOP");
        await Needs.Eventually(
            async () =>
                (await cluster.Command("hvals doorway/members/doorway"))
                    .Split('\n')
                    .Any(row => row.Contains("silo-3") && (int)JsonNode.Parse(row)!["Status"]! == (int)SiloStatus.Dead),
            "a vote against the paused silo"
        );
        await second.Signal("CONT");
        var voted = await second.Finish();
        Assert.Equal(4, voted.Status);
        Assert.Matches(@"\A(silo-3 waits .*\n)?silo-3 joined .*\nsilo-3 was declared dead .*\n\z", voted.Error);

        await cluster.StopRedis(keepData: true);
        await first.Signal("TERM");
        var stopped = await first.Finish();
        Assert.Equal(0, stopped.Status);
        Assert.Matches(
            @"\Asilo-2 waits for silos that have fallen silent to be declared dead: silo-.*\nsilo-2 joined .*\n\z",
            stopped.Error
        );
        Assert.DoesNotContain("Exception", stopped.Out);
        await cluster.StartRedis();
        await cluster.Add([cluster.NewSilo(4)]);
        await AssertServes(quick, silos: 1);
    }

    [Soak]
    [Fact]
    public async Task A_cell_stops_computing_when_its_tool_hangs_up_or_dies()
    {
        Needs.Linux();
        using var cluster = await RedisCluster.Start(1);
        File.WriteAllText(scratch["e.yaml"], "engine: simulate\nprotocols: [bakery]\nduration: 1h\n");
        foreach (var signal in new[] { "HUP", "KILL" })
        {
            using var tool = new Tool($"experiment e.yaml --redis {cluster.Address}", scratch.Path);
            await Needs.Eventually(async () => await cluster.Command("keys */doorway.cell/*") != "", "a cell");
            await tool.Signal(signal);
            var outcome = await tool.Finish();
            Assert.True(
                signal == "KILL" || outcome is { Status: 3 } && outcome.Error.Contains("the same command resumes"),
                outcome.ToString()
            );
            await Needs.Eventually(
                async () => await cluster.Command("keys */doorway.cell/*") == "" && await IsIdle(cluster.Silos[0]),
                "an idle silo"
            );
        }

        Assert.Matches(@"doorway_verdict=""inconclusive""[^}]*} 1\b", await http.GetStringAsync($"{cluster.Urls[0]}/metrics"));
    }

    public void Dispose()
    {
        http.Dispose();
        scratch.Dispose();
    }

    private static async Task<bool> IsIdle(Tool silo)
    {
        var before = silo.ProcessorTime;
        await Task.Delay(500);
        return silo.ProcessorTime - before < TimeSpan.FromMilliseconds(100);
    }

    // Only a run on more than one silo has accesses that cross.
    private static async Task AssertServes(string run, int silos)
    {
        var outcome = await Cli.Run(run);
        Assert.True(outcome.Status == 0 && (long)outcome.Json["stats"]!["crossSiloAccesses"]! > 0 == silos > 1, outcome.ToString());
    }

    private async Task<HttpStatusCode?> Status(string url)
    {
        try
        {
            using var answer = await http.GetAsync(url);
            return answer.StatusCode;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }
}
