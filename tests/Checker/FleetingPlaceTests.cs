namespace Doorway.Checker.Tests;

/// <summary>A label or a section that lies within one step is in no state, and decides nothing by that.</summary>
[Quick]
public class FleetingPlaceTests
{
    [Theory]
    [InlineData("never-both-at-gone", Verdict.Inconclusive, Verdict.Holds)]
    [InlineData("never-both-exit", Verdict.Inconclusive, Verdict.Holds)]
    [InlineData("never-exits-beside-waiter", Verdict.Inconclusive, Verdict.Violated)]
    [InlineData("never-exits", Verdict.Inconclusive, Verdict.Violated)]
    [InlineData("exits-unheld", Verdict.Inconclusive, Verdict.Violated)]
    [InlineData("can-exit", Verdict.Inconclusive, Verdict.Holds)]
    [InlineData("held-inside", Verdict.Holds, Verdict.Holds)]
    [InlineData("one-inside", Verdict.Holds, Verdict.Holds)]
    [InlineData("leaves", Verdict.Holds, Verdict.Holds)]
    [InlineData("exit-leads-inside", Verdict.Violated, Verdict.Violated)]
    [InlineData("stops-exiting", Verdict.Inconclusive, Verdict.Violated)]
    public void A_property_that_speaks_of_one_is_not_vacuous(string property, Verdict inOneStep, Verdict inTwo)
    {
        Scenario Exiting(int steps) => With("steps", steps) with { Properties = [property] };
        Assert.Equal(inOneStep, Exhaustive.Check<Brief>(Exiting(1)).Verdict);
        Assert.Equal(inTwo, Exhaustive.Check<Brief>(Exiting(2)).Verdict);
        if (inOneStep == Verdict.Inconclusive)
            Assert.Equal(Verdict.Inconclusive, Simulator.Simulate<Brief>(Exiting(1), new() { Schedules = 4, Steps = 300 }).Verdict);
    }

    [Fact]
    public void The_doubt_names_the_place_and_the_remedy() =>
        Assert.Equal(
            "never-exits speaks of the section Exit, which process 0 can reach and leave within one step, so that no state shows it; "
                + "give it a step of its own, such as a read",
            Exhaustive.Check<Brief>(new() { Properties = ["never-exits"] }).Reason
        );

    [Fact]
    public void A_place_that_only_one_process_passes_unseen_is_doubted_too() =>
        Assert.Contains(
            "process 0 can reach",
            Exhaustive.Check<Brief>(With("steps", 0) with { Properties = ["never-both-at-gone"] }).Reason
        );

    [Fact]
    public void A_leads_to_that_a_deadlock_breaks_says_so() =>
        Assert.Contains(
            "the second never follows, in a deadlock: process",
            Exhaustive.Check<Brief>(With("frees", 0) with { Properties = ["enters"] }).Violation!.Message
        );

    /// <summary>A spin lock whose exit has so many steps. With 0, it has one in process 0 and two in process 1.</summary>
    [Protocol("brief")]
    private sealed class Brief : LockProtocol
    {
        private readonly int steps;
        private readonly bool frees;
        private readonly Register<bool> held;
        private readonly Label gone;
        private readonly Label idle;

        public Brief(Setup setup)
            : base(setup)
        {
            steps = setup.Parameter("steps", 1, 0, 2, "");
            frees = setup.Parameter("frees", 1, 0, 1, "") == 1;
            held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);
            (gone, idle) = (setup.Label("gone"), setup.Label("idle"));
            static bool Exits(State now, int p) => now.SectionOf(p) == Section.Exit;
            static bool IsInside(State now, int p) => now.SectionOf(p) == Section.Critical;
            setup.Invariant("never-both-at-gone", now => !(now.At(0, gone) && now.At(1, gone)));
            setup.Invariant("never-both-exit", now => !(Exits(now, 0) && Exits(now, 1)));
            setup.Invariant("never-exits-beside-waiter", now => !(Exits(now, 0) && now.SectionOf(1) == Section.Waiting));
            setup.Invariant("never-exits", now => !Exits(now, 0));
            setup.Invariant("exits-unheld", now => !Exits(now, 0) || !now.Of(held));
            setup.Reachable("can-exit", now => Exits(now, 0));
            setup.Invariant("held-inside", now => !IsInside(now, 0) || now.Of(held));
            setup.Invariant("one-inside", now => !((IsInside(now, 0) || Exits(now, 0)) && (IsInside(now, 1) || Exits(now, 1))));
            setup.LeadsTo("leaves", now => IsInside(now, 0), now => Exits(now, 0));
            setup.LeadsTo("exit-leads-inside", now => Exits(now, 0), now => IsInside(now, 0));
            setup.LeadsTo("enters", now => now.SectionOf(0) == Section.Waiting, now => IsInside(now, 0));
            setup.EventuallyAlways("stops-exiting", now => !Exits(now, 0));
        }

        protected override async Routine Enter(int i) => await held.UpdateWhen(isHeld => !isHeld, _ => true);

        protected override async Routine Exit(int i)
        {
            gone.Mark();
            if (steps == 2 || steps == 0 && i == 1)
                await held.Read();
            await held.Write(!frees);
            idle.Mark();
        }
    }
}
