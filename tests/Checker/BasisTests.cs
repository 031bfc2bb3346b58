namespace Doorway.Checker.Tests;

/// <summary>Each verdict says which executions it rests on.</summary>
public class BasisTests
{
    [Theory]
    [InlineData("peterson", null)]
    [InlineData("peterson --registers safe", null)]
    [InlineData("bakery -n 2", "max-ticket=4")]
    [InlineData("buffer --param messages=2", "messages=2")]
    [InlineData("peterson --memory tso --buffer 1", "buffer=1")]
    public void A_search_is_exhaustive_unless_something_bounds_it(string arguments, string? bound) =>
        Assert.All(Checked(arguments).Properties.Values, verdict =>
            Assert.Equal((bound is null ? Basis.Exhaustive : Basis.Bounded, bound), (verdict.Basis, verdict.Bounds?.Single()))
        );

    [Fact]
    public void A_search_that_met_a_limit_is_bounded_by_that() =>
        Assert.Equal(["--max-states"], Checked("peterson", new() { MaxStates = 5 }).Properties[Property.Exclusion].Bounds!);

    [Fact]
    public void A_simulation_and_a_replay_are_sampled()
    {
        var simulated = Simulated("peterson", new() { Schedules = 2 });
        var replayed = Replayed(BuiltIn.Named("peterson"), TextOf(simulated.Trace!));
        Assert.All(simulated.Properties.Concat(replayed.Properties), each => Assert.Equal(Basis.Sampled, each.Value.Basis));
    }

    [Fact]
    public void What_holds_on_less_than_is_required_is_inconclusive_and_a_violation_stands()
    {
        var bounded = Checked("bakery -n 2");
        Assert.Equal(bounded.Properties, bounded.Requiring(Basis.Bounded).Properties);
        var lowered = bounded.Requiring(Basis.Exhaustive);
        Assert.All(lowered.Properties.Values.Select(each => each.Verdict).Append(lowered.Verdict), each =>
            Assert.Equal(Verdict.Inconclusive, each)
        );
        Assert.StartsWith("exhaustive is required, and this is only bounded by max-ticket=4", lowered.Reason);
        Assert.Equal(Verdict.Holds, Checked("peterson").Requiring(Basis.Exhaustive).Verdict);
        Assert.Equal(Verdict.Violated, Checked("bakery-no-flag -n 2").Requiring(Basis.Exhaustive).Verdict);
    }

    [Fact]
    public void A_state_that_was_not_reached_may_lie_beyond_a_bound_that_cuts_nothing_off() =>
        Assert.Contains("may be beyond that bound", Exhaustive.Check<Counts>(new() { Properties = ["five"] }).Reason);

    [Fact]
    public void A_violation_is_told_while_the_other_searches_go_on_and_ends_the_check_if_asked()
    {
        Violation? told = null;
        var whole = Checked("hyman", new() { Progress = now => told ??= now.Violation });
        Assert.Same(whole.Violation, told);
        Assert.Equal(Verdict.Holds, whole.Properties[Property.DeadlockFreedom].Verdict);
        Assert.Equal(
            Verdict.Inconclusive,
            Checked("hyman", new() { StopsAtViolation = true }).Properties[Property.DeadlockFreedom].Verdict
        );
    }

    [Fact]
    public void A_violation_ends_a_search_that_keeps_growing()
    {
        var report = Exhaustive.Check<Counts>(With("ends", 0) with { Properties = ["small", "natural"] });
        Assert.Equal(Verdict.Violated, report.Verdict);
        Assert.Matches(
            "^stopped early, at the violation of small, as the register count .* keeps growing",
            report.Properties["natural"].Detail
        );
    }

    [Protocol("counts")]
    private sealed class Counts : ObjectProtocol
    {
        private readonly int? most;
        private readonly Register<int> count;

        public Counts(Setup setup)
            : base(setup)
        {
            most = setup.Parameter("ends", 1, 0, 1, "") == 1 ? setup.SearchBound("most", 2, "") : null;
            count = setup.Register("count", Domain.Naturals, 0, RegisterKind.Atomic);
            setup.Reachable("five", now => now.Of(count) == 5);
            setup.Invariant("small", now => now.Of(count) < 9);
            setup.Invariant("natural", now => now.Of(count) >= 0);
        }

        protected override async Routine Run(int i)
        {
            for (var k = 0; k != most; k += most is null ? 0 : 1)
                await count.Update(old => old + 1);
        }
    }
}
