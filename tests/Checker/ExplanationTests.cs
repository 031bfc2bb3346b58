namespace Doorway.Checker.Tests;

public class ExplanationTests
{
    [Fact]
    public void A_loop_that_the_coins_can_leave_has_probability_0_also_in_its_replay()
    {
        var report = Exhaustive.Check<BacksOff>();
        Assert.Contains("probability 0", report.Violation!.Message);
        Assert.Equal(report.Violation.Message, Replayed(ProtocolClass.Of<BacksOff>(), TextOf(report.Trace!)).Violation!.Message);
    }

    [Fact]
    public void A_long_story_keeps_the_process_that_stood_still_and_folds_what_the_other_repeats()
    {
        var violation = Exhaustive.Check<LosesPatience>().Violation!;
        Assert.InRange(violation.Story.Count, 4, 15);
        Assert.Equal(
            [0, 1],
            violation.Story.Where(line => line.Step.After?.Contains("enter") == true).Select(line => line.Step.Process).Order()
        );
        Assert.Equal(2, Assert.Single(violation.Story, line => line.Repeat is not null).Repeat!.Lines);
        Assert.Equal(0, violation.StepsLeftOut);
    }

    [Theory]
    [InlineData(0, "the register clock")]
    [InlineData(1, "the variable 'history'")]
    public void What_keeps_a_search_growing_is_named_with_its_line(int where, string culprit) =>
        Assert.Contains(
            $"{culprit} (ExplanationTests.cs:",
            Exhaustive.Check<Grows>(With("where", where), new() { MaxStates = 300 }).Reason
        );

    [Fact]
    public void A_search_that_is_only_large_blames_nothing() =>
        Assert.DoesNotContain("growing", Checked("bakery -n 4", new() { MaxStates = 100_000 }).Reason);

    [Protocol("backs-off", Claims = [Property.DeadlockFreedom])]
    private sealed class BacksOff(Setup setup) : LockProtocol(setup)
    {
        private readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);

        protected override async Routine Enter(int i)
        {
            while (await Coin() || await held.Update(_ => true)) { }
        }

        protected override async Routine Exit(int i) => await held.Write(false);
    }

    [Protocol("loses-patience", Claims = [Property.Exclusion])]
    private sealed class LosesPatience(Setup setup) : LockProtocol(setup)
    {
        private readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);
        private readonly RegisterArray<bool> knock = setup.PerProcess("knock", Domain.Bool, false, RegisterKind.Atomic);

        protected override async Routine Enter(int i)
        {
            for (var tries = 0; await held.Update(_ => true) && tries < 100; tries++)
                await knock[i].Write(true);
        }

        protected override async Routine Exit(int i) => await held.Write(false);
    }

    [Protocol("grows", Processes = 1)]
    private sealed class Grows : ObjectProtocol
    {
        private readonly bool isLocal;
        private readonly Register<int> clock;
        private readonly List<int> history = [];

        public Grows(Setup setup)
            : base(setup)
        {
            isLocal = setup.Parameter("where", 0, 0, 1, "") == 1;
            clock = setup.Register("clock", Domain.Naturals, 0, RegisterKind.Atomic);
            setup.Invariant("natural", now => now.Of(clock) >= 0);
        }

        protected override async Routine Run(int i)
        {
            while (isLocal)
                history.Add(await clock.Read());
            while (true)
                await clock.Update(time => time + 1);
        }
    }
}
