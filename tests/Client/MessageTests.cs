namespace Doorway.Client.Tests;

/// <summary>Messages, time, giving up and restarts, as a user meets them.</summary>
public sealed class MessageTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("try-enter.cs", "--param frees=1", "")]
    [InlineData("ids.cs", "--restart", "--restart --param keeps=1")]
    [InlineData("ids.cs", "--restart --param keeps=1 --param late=1", "--param keeps=1 --param late=1")]
    [InlineData("late-write.cs", "--param lies=1", "")]
    public async Task A_flaw_is_found_and_replays_and_without_it_the_protocol_holds(string file, string flawed, string right)
    {
        var path = Repository.Path($"tests/Client/Data/messages/{file}");
        foreach (var engine in new[] { "check", "simulate --seed 1 --schedules 200 --steps 200" })
        {
            var holds = await Cli.Run($"{engine} {path} {right}");
            Assert.True(holds.Status == 0, holds.ToString());
            var violated = await Cli.Run($"{engine} {path} {flawed} --trace {scratch["t.jsonl"]}");
            Assert.True(violated.Status == 1, violated.ToString());
            Assert.Equal(1, (await Cli.Run($"replay {scratch["t.jsonl"]}")).Status);
        }
    }

    [Theory]
    [InlineData("duplicate.jsonl", "send Request(1) to 1", "receive-copy Reply from 1")]
    [InlineData("renewal.jsonl", "-- tick", "expiry")]
    public async Task A_stored_trace_replays_and_tells_of_messages_and_ticks(string file, params string[] says)
    {
        var replay = await Cli.Run($"replay {Repository.Path($"tests/Client/Data/messages/{file}")}");
        Assert.Equal(1, replay.Status);
        Assert.All(says, words => Assert.Contains(words, replay.Out));
    }

    [Theory]
    [InlineData("atomic")]
    [InlineData("regular")]
    public async Task A_durable_value_cannot_be_set_in_the_step_that_has_used_it(string kind)
    {
        var source = File.ReadAllText(Repository.Path("tests/Client/Data/messages/ids.cs"));
        File.WriteAllText(
            scratch["ids.cs"],
            source
                .Replace("await kept.Write(count + 1)", "kept.Value = count + 1")
                .Replace(
                    """Assert(!await given[count * N + i].Swap(true), "an id was given twice")""",
                    "Assert(count < 2); await given[count * N + i].Write(true)"
                )
        );
        var check = await Cli.Run($"check {scratch["ids.cs"]} --restart --param keeps=1 --param late=1 --registers {kind}");
        Assert.Equal(2, check.Status);
        Assert.Contains("sets a durable value after", check.Out + check.Error);
    }

    [Fact]
    public async Task An_included_file_is_part_of_the_protocol()
    {
        File.WriteAllText(
            scratch["mine.cs"],
            """
            #:include parts/turns.cs
            using Doorway.Model;
            [Protocol("mine")]
            public sealed class Mine(Setup setup) : Turns(setup);
            """
        );
        (await Cli.Run($"check {scratch["mine.cs"]}")).AssertRefused("turns.cs");
        Directory.CreateDirectory(scratch["parts"]);
        foreach (var (test, status) in new[] { ("now == i", 0), ("true", 1) })
        {
            File.WriteAllText(
                scratch["parts/turns.cs"],
                $$"""
                using Doorway.Model;
                public abstract class Turns(Setup setup) : LockProtocol(setup)
                {
                    private readonly Register<int> turn = setup.Register("turn", Domain.UpTo(1), 0, RegisterKind.Atomic);
                    protected override async Routine Enter(int i) => await turn.Until(now => {{test}});
                    protected override async Routine Exit(int i) => await turn.Write(1 - i);
                }
                """
            );
            var check = await Cli.Run($"check {scratch["mine.cs"]} --property exclusion");
            Assert.True(check.Status == status, check.ToString());
            Assert.Equal(status == 1, check.Out.Contains("turns.cs:5", StringComparison.Ordinal));
        }
    }

    [Fact]
    public async Task An_experiment_varies_the_network_and_counts_messages()
    {
        File.WriteAllText(
            scratch["e.yaml"],
            """
            protocols: [lamport-clocks]
            engine: [check, simulate]
            property: exclusion
            parameters: {rounds: 1}
            seed: 1
            matrix:
              network: [fifo, unordered]
            expect:
              - verdict: holds
              - {network: unordered, verdict: violated}
              - {engine: simulate, network: fifo, messages: "<= 3"}
            """
        );
        var outcome = await Cli.Run($"experiment {scratch["e.yaml"]} --out {scratch["out"]}");
        Assert.True(outcome.Status == 0, outcome.ToString());
    }

    [Theory]
    [InlineData("check token-ring --memory tso", "leave out --memory")]
    [InlineData("check token-ring --fault abort", "--crashes")]
    [InlineData("check token-ring --losses -1", "--losses")]
    [InlineData("run lease --tick 0", "tick")]
    public async Task What_does_not_go_together_is_refused(string arguments, string says) => (await Cli.Run(arguments)).AssertRefused(says);

    public void Dispose() => scratch.Dispose();
}
