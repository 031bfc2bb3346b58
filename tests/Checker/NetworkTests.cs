using Doorway.Checker.Tests.Messages;

namespace Doorway.Checker.Tests;

public class NetworkTests
{
    [Fact]
    public void The_search_and_the_simulator_agree_with_a_naive_reference()
    {
        // Few verdicts turn on fairness to each of two alarms, as one of the first seed does, or on overtaking messages, as one of the second.
        int[] rare = [451, 942];
        var verdicts = Enumerable.Range(160, 40).Concat(rare).SelectMany(seed => DesignVerdict.AllOf(seed, mostStates: 2500)).ToList();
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

    [Fact]
    public void A_loop_delivers_each_of_two_messages_that_lead_to_the_same_state()
    {
        var report = Exhaustive.Check<TalksToItself>(new() { Network = NetworkKind.Unordered, Properties = [Property.DeadlockFreedom] });
        Assert.Equal(Verdict.Violated, report.Verdict);
        Assert.Equal(report.Violation!.Message, Replayed(ProtocolClass.Of<TalksToItself>(), TextOf(report.Trace!)).Violation!.Message);
    }

    [Protocol("talks-to-itself")]
    private sealed class TalksToItself : LockProtocol
    {
        private readonly Network<int> network;

        public TalksToItself(Setup setup)
            : base(setup) => network = setup.Network<int>(Echo, (0, 0, 1), (0, 0, 2));

        protected override async Routine Enter(int i) => await WaitUntil(() => false);

        protected override Routine Exit(int i) => default;

        private void Echo(int i, int from, int message) => network.Send(i, message);
    }
}
