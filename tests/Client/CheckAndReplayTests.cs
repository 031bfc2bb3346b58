namespace Doorway.Client.Tests;

[Collection(Lanes.Others)]
public sealed class CheckAndReplayTests : IDisposable
{
    private readonly Scratch scratch = new();

    private string Trace => scratch["t.jsonl"];

    [Long]
    [Fact]
    public async Task A_violation_on_the_cluster_shrinks_to_a_few_steps()
    {
        Assert.Equal(1, (await Cli.Run($"run bakery-no-flag --duration 3min --trace {Trace}")).Status);
        var shrunk = await Cli.Run($"replay {Trace} --shrink --json --trace {scratch["short.jsonl"]}");
        Assert.Equal((1, "violated"), (shrunk.Status, shrunk.Verdict("exclusion")));
        Assert.InRange(File.ReadLines(scratch["short.jsonl"]).Count() - 2, 12, 30);
        Assert.Equal(1, (await Cli.Run($"replay {scratch["short.jsonl"]}")).Status);
    }

    [Fact]
    public async Task A_counterexample_shows_on_the_cluster()
    {
        Assert.Equal(1, (await Cli.Run($"check peterson --registers safe --trace {Trace}")).Status);
        var outcome = await Cli.Run($"replay {Trace} --on-cluster");
        Assert.Equal(1, outcome.Status);
        Assert.Contains("12 steps re-enacted on the cluster", outcome.Out);
        Assert.Matches(@"read turn = \d ~ +Peterson.cs:\d+", outcome.Out);
    }

    [Long]
    [Fact]
    public async Task The_trace_of_a_killed_run_replays_as_far_as_it_goes()
    {
        using (var tool = new Tool($"run bakery --duration 1h --trace {Trace}"))
        {
            await tool.Prints(@" [1-9][\d,]* entries");
            tool.Kill();
            await tool.Finish();
        }

        var outcome = await Cli.Run($"replay {Trace} --json");
        Assert.True(outcome.Status == 3, outcome.ToString());
        Assert.Contains("cut short", (string?)outcome.Json["reason"]);
        Assert.True((long)outcome.Json["stats"]!["operations"]! > 0);
    }

    [Fact]
    public async Task A_truncated_trace_exits_2_and_no_replay_overwrites_its_input()
    {
        await Cli.Run($"check one-bit-naive --trace {Trace}");
        (await Cli.Run($"replay {Trace} --shrink --trace {Trace}")).AssertRefused("would overwrite");
        File.WriteAllText(Trace, File.ReadAllText(Trace)[..^60]);
        (await Cli.Run($"replay {Trace}")).AssertRefused($"line {File.ReadLines(Trace).Count()}", "truncated");
    }

    [Theory]
    [InlineData("check bakery", 0, "each of 3 pairs of processes")]
    [InlineData("check bakery --reductions off", 0, "all 111,523 states, with max-ticket=4")]
    [InlineData("check bakery --max-states 500", 3, "the limit of 500 states was reached")]
    [InlineData("check bakery -n 2 --bounds", 0, "at most 4 accesses")]
    [InlineData("check one-bit --property lockout-freedom", 1, "-- the loop")]
    [InlineData("simulate bakery -n 8 --schedules 3 --param max-ticket=2", 0, "max-ticket bounds check only")]
    [InlineData("simulate bakery --schedules 1 --property lockout-freedom", 3, "not-judged")]
    public async Task The_exit_status_follows_the_verdict(string arguments, int status, string says)
    {
        var outcome = await Cli.Run(arguments);
        Assert.Equal(status, outcome.Status);
        Assert.Contains(says, outcome.Out);
    }

    [Long]
    [Theory]
    [InlineData("check bakery -n 6")]
    [InlineData("simulate bakery --duration 1h")]
    public async Task Check_and_simulate_show_progress_and_never_load_Orleans(string arguments)
    {
        Needs.Linux();
        using var tool = new Tool(arguments);
        await tool.Prints(@"\d (states|steps)");
        var loaded = File.ReadAllText($"/proc/{tool.Id}/maps");
        Assert.Contains("Doorway.Checker.dll", loaded);
        Assert.DoesNotContain("Orleans.", loaded);
        await tool.Signal("TERM");
        Assert.Contains("interrupted", (await tool.Finish()).Out);
    }

    public void Dispose() => scratch.Dispose();
}
