using Doorway.Checker.Tests.Messages;

namespace Doorway.Checker.Tests;

public class NetworkTests
{
    [Fact]
    public void The_search_and_the_simulator_agree_with_a_naive_reference()
    {
        var verdicts = Enumerable.Range(140, 100).SelectMany(seed => DesignVerdict.AllOf(seed, mostStates: 2000)).ToList();
        Assert.All(verdicts, each => Assert.True(each.IsRight, $"{each}"));

        // Agreement is worth something only if the sample has the hard cases, in both verdicts.
        foreach (var verdict in new[] { Verdict.Holds, Verdict.Violated })
        {
            var alike = verdicts.FindAll(each => each.Checked.Verdict == verdict);
            Assert.All(DesignVerdict.Properties, property =>
                Assert.Contains(alike, each => each.Property == property && each.Draw.Design.KeepsTime)
            );
            Assert.Contains(alike, each => each is { Property: Property.DeadlockFreedom, HasMovingLoop: true });
            Assert.Contains(alike, each => each is { Property: Property.LockoutFreedom, HasMovingLoop: true, Draw.Design.KeepsTime: true });
            Assert.Contains(alike, each => each is { HasMovingLoop: true, Draw.Scenario.Network: NetworkKind.Unordered });
            Assert.Contains(alike, each => each.Draw.Scenario.MaxPause > 0);
            Assert.Contains(alike, each => each.Draw.Scenario.Losses > 0);
            Assert.Contains(alike, each => each.Draw.Scenario.Duplicates > 0);
            Assert.Contains(alike, each => each.Draw.Scenario.Crashes > 0);
            Assert.Contains(alike, each => each.Simulated?.Verdict == verdict);
        }
    }
}
