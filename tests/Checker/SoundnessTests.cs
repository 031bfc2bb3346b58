namespace Doorway.Checker.Tests;

/// <summary>Ways in which a verdict could be true to the letter and still mislead.</summary>
public class SoundnessTests
{
    [Fact]
    public void An_invariant_is_judged_though_the_claims_leave_it_out()
    {
        Assert.Equal("never-busy", Exhaustive.Check<ClaimsLess>().Violation?.Property);
        Assert.Equal("never-busy", Simulator.Simulate<ClaimsLess>(options: new() { Schedules = 1 }).Violation?.Property);
        Assert.Equal(Verdict.Holds, Exhaustive.Check<ClaimsLess>(new() { Properties = [Property.Exclusion] }).Verdict);
    }

    [Theory]
    [InlineData(10, true)]
    [InlineData(11, false)]
    [InlineData(45, false)]
    public void Recovery_counts_only_within_the_first_tenth_of_an_execution(int lastViolation, bool counts)
    {
        var recovery = new TransientRecovery(processes: 1);
        for (var step = 1; step <= 100; step++)
            recovery.Observe(0, step == lastViolation ? [new(Property.Exclusion, "", default)] : []);
        Assert.Equal(counts, recovery.Doubt is null);
    }

    [Fact]
    public void Progress_tells_of_a_violation_while_the_check_goes_on()
    {
        List<string?> seen = [];
        Given.Checked("peterson --registers safe", new() { Progress = now => seen.Add(now.Violated) });
        Assert.Equal([null, Property.Exclusion], seen.Distinct());
    }

    [Fact]
    public void An_abort_can_strike_in_the_critical_section_before_the_exit_has_changed_a_field()
    {
        Assert.Equal(Verdict.Holds, Exhaustive.Check<Reentrant>().Verdict);
        Assert.Equal(Verdict.Violated, Exhaustive.Check<Reentrant>(new() { Fault = Fault.Abort }).Verdict);
    }

    [Fact]
    public void A_doorway_that_waits_earns_no_fcfs()
    {
        PropertyVerdict expected = new(Verdict.Inconclusive, EvidenceRule.DoorwayWaits);
        Assert.Equal(expected, Exhaustive.Check<WaitsInDoorway>().Properties[Property.Fcfs]);
        Assert.Equal(expected, Simulator.Simulate<WaitsInDoorway>(options: new() { Schedules = 2 }).Properties[Property.Fcfs]);
    }

    [Fact]
    public void An_object_that_never_calls_its_operations_is_not_linearizable_for_that() =>
        Assert.Equal("process 0 cannot do anything but wait in any execution", Exhaustive.Check<Idle>(With("calls", 0)).Reason);

    [Fact]
    public void A_call_that_flips_coins_for_ever_is_not_wait_free_and_its_loop_is_certain()
    {
        var properties = Exhaustive
            .Check<Idle>(With("calls", 1) with { Properties = [Property.WaitFreedom, Property.DeadlockFreedom] })
            .Properties;
        Assert.Equal(Verdict.Violated, properties[Property.WaitFreedom].Verdict);
        Assert.Contains("cannot escape", properties[Property.DeadlockFreedom].Detail);
    }

    [Fact]
    public void Iterators_compare_alike_on_every_thread_and_a_slow_counter_hides_no_deadlock() =>
        Assert.Equal(
            [Verdict.Holds, Verdict.Violated],
            Exhaustive.Check<Iterates>(options: new() { Threads = 4 }).Properties.Values.Select(each => each.Verdict)
        );

    [Protocol("reentrant", Claims = [Property.Exclusion])]
    private sealed class Reentrant(Setup setup) : LockProtocol(setup)
    {
        private readonly OneBit inner = new(setup);
        private bool holding;

        protected override async Routine Enter(int i)
        {
            if (!holding)
                await inner.Acquire(i);
            holding = true;
        }

        protected override Routine Exit(int i)
        {
            holding = false;
            return inner.Release(i);
        }
    }

    [Protocol("waits-in-doorway", Claims = [Property.Fcfs])]
    private sealed class WaitsInDoorway(Setup setup) : LockProtocol(setup)
    {
        private readonly OneBit inner = new(setup);

        protected override Routine Doorway(int i) => inner.Acquire(i);

        protected override Routine Enter(int i) => default;

        protected override Routine Exit(int i) => inner.Release(i);
    }

    [Protocol("idle", Processes = 1)]
    private sealed class Idle(Setup setup) : ObjectProtocol(setup)
    {
        private readonly bool calls = setup.Parameter("calls", 0, 0, 1, "") == 1;
        private readonly Operation<None, None> operation = setup.Specify(0).Command("operation", (state, _) => state, mostSteps: 5);

        protected override async Routine Run(int i)
        {
            if (calls)
                operation.Call();
            while (true)
                await Coin();
        }
    }

    [Protocol("iterates")]
    private sealed class Iterates(Setup setup) : LockProtocol(setup)
    {
        private readonly RegisterArray<bool> x = setup.PerProcess("x", Domain.Bool, false, RegisterKind.Atomic);

        protected override async Routine Enter(int i)
        {
            await x[i].Write(true);
            foreach (var j in Enumerable.Range(0, N).Where(j => j != i))
                for (var spins = 0; await x[j].Read(); )
                    spins = Math.Min(spins + 1, 1100);
        }

        protected override async Routine Exit(int i) => await x[i].Write(false);
    }

    [Protocol("claims-less", Claims = [Property.Exclusion])]
    private sealed class ClaimsLess : LockProtocol
    {
        private readonly Register<bool> busy;

        public ClaimsLess(Setup setup)
            : base(setup)
        {
            busy = setup.Register("busy", Domain.Bool, false, RegisterKind.Atomic);
            setup.Invariant("never-busy", now => !now.Of(busy));
        }

        protected override async Routine Enter(int i)
        {
            while (await busy.Update(_ => true)) { }
        }

        protected override async Routine Exit(int i) => await busy.Write(false);
    }
}
