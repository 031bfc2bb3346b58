using System.Text.Json.Nodes;

namespace Doorway.Client.Tests;

[Collection(Lanes.Others)]
public class RunCommandTests
{
    [Fact]
    public async Task List_describes_every_protocol_and_says_which_are_flawed()
    {
        var protocols = (await Cli.Run("list --json")).Json["protocols"]!.AsArray().ToDictionary(protocol => (string)protocol!["name"]!);
        Assert.Equal(BuiltIn.All.Select(protocol => protocol.Name), protocols.Keys);
        Assert.Equal("max-ticket", (string?)protocols["bakery"]!["parameters"]![0]!["name"]);
        Assert.Equal("safe", (string?)protocols["bakery"]!["registers"]![0]!["kind"]);
        Assert.Null(protocols["bakery"]!["flaw"]);
        Assert.Matches(@"one-bit-naive\n.*\n  flawed +two processes", (await Cli.Run("list one-bit-naive")).Out);
    }

    [Soak]
    [Fact]
    public async Task Two_runs_at_once_each_print_one_json_object_and_stream_their_whole_trace()
    {
        using var scratch = new Scratch();
        string[] names = ["bakery", "buffer"];
        var outcomes = await Task.WhenAll(
            names.Select(name => Tool.Run($"run {name} --duration 1s --json --telemetry console --trace {name}.jsonl", scratch.Path))
        );
        foreach (var (name, outcome) in names.Zip(outcomes))
        {
            Assert.True(outcome.Status == 0, outcome.ToString());
            var (report, stats) = (outcome.Json, outcome.Json["stats"]!.AsObject());
            Assert.Equal((1, name, "holds"), ((int)report["format"]!, (string?)report["protocol"], (string?)report["verdict"]));
            Assert.Superset(
                new HashSet<string> { "operations", "accesses", "overlappingReads", "states", "seconds" },
                stats.Select(pair => pair.Key).ToHashSet()
            );
            var lines = File.ReadAllLines(scratch[$"{name}.jsonl"]).Select(line => JsonNode.Parse(line)!).ToList();
            Assert.Equal(
                (1, (long)stats["steps"]!, (long)stats["steps"]!),
                ((int)lines[0]["format"]!, lines.Count - 2L, (long)lines[^1]["end"]!)
            );
            Assert.Equal((long)stats["overlappingReads"]!, lines.Count(line => line["overlapped"] is not null));
            Assert.Matches($@"(?s)Metric Name: doorway.operations.*?Value: {stats["operations"]}\n", outcome.Error);
        }
    }

    [Long]
    [Fact]
    public async Task A_violation_prints_its_story_and_its_telemetry()
    {
        var outcome = await Tool.Run("run peterson --registers safe --duration 3min --telemetry console");
        Assert.Equal(1, outcome.Status);
        Assert.Matches(@"step +process 0 +process 1 +source", outcome.Out);
        Assert.Matches(@"begin-write turn := \d +Peterson.cs:\d+", outcome.Out);
        Assert.Matches(@"exclusion +violated +sampled +process \d entered", outcome.Out);
        Assert.Matches(@"Activity.DisplayName: +doorway.violation", outcome.Out);
        string[] metrics = ["operations", "accesses", "overlapping_reads", "wait.duration", "monitor.lag", "violations"];
        Assert.All(metrics, metric => Assert.Contains($"Metric Name: doorway.{metric}", outcome.Out));
    }

    [Long]
    [Fact]
    public async Task A_run_listens_on_loopback_only_and_an_interrupt_gives_the_report_so_far()
    {
        Needs.Linux();
        using var tool = new Tool("run bakery --duration 1h --json");
        await tool.Prints(@" [1-9][\d,]* entries");
        var own = Directory.GetFiles($"/proc/{tool.Id}/fd").Select(link => new FileInfo(link).LinkTarget).ToHashSet();
        var listening = new[] { "/proc/net/tcp", "/proc/net/tcp6" }
            .Where(File.Exists)
            .SelectMany(File.ReadLines)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(fields => fields[3] == "0A" && own.Contains($"socket:[{fields[9]}]"))
            .Select(fields => fields[1].Split(':')[0]);
        Assert.Equal(["0100007F", "0100007F", "0100007F"], listening);

        // A shell that starts the tests in the background makes its children ignore SIGINT; SIGTERM takes the same path.
        var ignored = Convert.ToUInt64(
            File.ReadLines($"/proc/{tool.Id}/status").Single(line => line.StartsWith("SigIgn", StringComparison.Ordinal))[7..].Trim(),
            16
        );
        await tool.Signal((ignored & 2) == 0 ? "INT" : "TERM");
        var outcome = await tool.Finish();
        Assert.True(outcome.Status == 0, outcome.ToString());
        Assert.Contains("interrupted", (string?)outcome.Json["notes"]![0]);
        Assert.True((long)outcome.Json["stats"]!["operations"]! > 0);
    }
}
