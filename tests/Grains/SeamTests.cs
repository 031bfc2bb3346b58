using Doorway.Checker;

namespace Doorway.Grains.Tests;

/// <summary>The engines need a declaration and automata, and nothing of C#.</summary>
[Quick]
public class SeamTests(ClusterFixture cluster)
{
    [Theory]
    [InlineData("check")]
    [InlineData("simulate")]
    [InlineData("run")]
    public async Task An_automaton_written_by_hand_is_judged(string engine)
    {
        Assert.Equal(Verdict.Holds, (await Judge(engine, HandMadeLock.Correct, ClusterFixture.Briefly)).Verdict);
        var flawed = await Judge(engine, HandMadeLock.Hasty, ClusterFixture.UntilItHappens with { Adversary = Adversary.Guided });
        Assert.Equal((Verdict.Violated, Property.Exclusion), (flawed.Verdict, flawed.Violation!.Property));
    }

    [Fact]
    public async Task Its_trace_shrinks_to_two_reads_and_two_writes()
    {
        var shrunk = Replayer.Shrink(HandMadeLock.Hasty, (await Judge("simulate", HandMadeLock.Hasty, new())).Trace!);
        Assert.Equal(["read", "read", "write", "write"], shrunk.Trace!.Steps.Select(step => step.Action));
    }

    private async Task<Report> Judge(string engine, HandMadeLock protocol, RunOptions options) =>
        engine switch
        {
            "check" => Exhaustive.Check(new Declaration(protocol, new(), exhaustive: true), new(), default),
            "simulate" => Simulator.Simulate(new Declaration(protocol, new()), new() { Schedules = 20 }, default),
            _ => await cluster.With().Run(protocol, new(), options),
        };
}
