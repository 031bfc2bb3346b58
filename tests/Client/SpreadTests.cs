namespace Doorway.Client.Tests;

/// <summary>A check or a simulation on silos that are OS processes.</summary>
[Collection(Lanes.Clusters)]
public sealed class SpreadTests
{
    [Soak]
    [Fact]
    public async Task A_shared_cluster_searches_a_protocol_that_its_silos_lack()
    {
        using var redis = await RedisCluster.Start(2);
        var check = $"check {Repository.Path("examples/szymanski.cs")} -n 2 --property exclusion --reductions off --json";
        var here = await Cli.Run(check);
        var there = await Tool.Run($"{check} --redis {redis.Address}");
        Assert.Equal((here.Status, here.Json["properties"]!.ToJsonString()), (there.Status, there.Json["properties"]!.ToJsonString()));
        Assert.Contains("the search for safety was spread", there.Out);
    }

    [Theory]
    [InlineData(
        "check bakery -n 6 --property exclusion --reductions off",
        @"states +depth \d+ +[\d,]+/s +\d+ MB",
        Traits = [Tier.Name, Tier.Long]
    )]
    [InlineData("simulate bakery --duration 1h", @"[1-9][\d,]+ steps", Traits = [Tier.Name, Tier.Soak])]
    public async Task A_dead_silo_leaves_the_verdict_inconclusive(string command, string progress)
    {
        Needs.Linux();
        using var tool = new Tool($"{command} --isolate --silos 2 --json");
        await tool.Prints(progress);
        using var silo = System.Diagnostics.Process.GetProcessById(tool.Children[^1]);
        silo.Kill();
        var outcome = await tool.Finish();
        Assert.True(outcome.Status == 3, outcome.ToString());
        Assert.Matches(@"silo-\d (was lost|has stopped answering)", (string?)outcome.Json["reason"]);
        Assert.Equal("inconclusive", outcome.Verdict(Property.Exclusion));
    }
}
