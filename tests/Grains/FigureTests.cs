using static Doorway.Grains.Tests.ClusterFixture;

namespace Doorway.Grains.Tests;

/// <summary>Figures of real runs, against what the code or the fault says that they must be.</summary>
public class FigureTests(ClusterFixture fixture)
{
    [Fact]
    public async Task The_uncontended_bakery_sends_the_messages_that_its_code_has()
    {
        // Each of four writes takes two messages. Of each other process it reads num, and then flag and num. A ticket of 0 keeps nobody waiting.
        const int Processes = 3,
            Writes = 4 * 2,
            Reads = 3 * (Processes - 1);
        var options = UntilItHappens with
        {
            Delay = Delay.Parse("0"),
            Injections = [Injection.Parse("pause-process:1@noncritical+1h"), Injection.Parse("pause-process:2@noncritical+1h")],
        };
        var stats = (
            await fixture.RunUntil(new(BuiltIn.Named("bakery"), new() { Processes = Processes }), options, now => now.Operations >= 100)
        ).Stats;
        Assert.Equal([stats.Operations!.Value, 0, 0], stats.OperationsByProcess!);

        // The run may end anywhere in a round. With a silo each, just the reads cross.
        Assert.InRange(stats.Messages!.Value - stats.Operations.Value * (Writes + Reads), -2, Writes + Reads);
        Assert.InRange(stats.CrossSiloMessages!.Value - stats.Operations.Value * Reads, 0, Reads);
        Assert.Equal(0.3333, stats.FairnessIndex);
    }

    [Fact]
    public async Task A_partition_from_the_start_is_the_longest_pause_and_shows_in_the_series()
    {
        var options = UntilItHappens with { Injections = [Injection.Parse("partition:1@0s+2s")] };
        var report = await fixture.RunUntil(new(BuiltIn.Named("bakery"), new()), options, now => now.Operations >= 30);

        // The partition begins a moment before the run's clock does, and a busy machine may add to it.
        Assert.InRange(report.Stats.LongestPauseSeconds!.Value, 0.3, report.Stats.Seconds);
        Assert.NotNull(Assert.Single(report.Recoveries!).NextOperationSeconds);
        Assert.Contains(report.Series!.Points, point => point is { Operations: 0, LongestWaitMs: > 200 });
        Assert.Equal(report.Stats.Operations, report.Series.Points.Sum(point => point.Operations));
    }
}
