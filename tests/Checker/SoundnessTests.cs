namespace Doorway.Checker.Tests;

/// <summary>Ways in which a verdict could be true to the letter and still mislead.</summary>
public class SoundnessTests
{
    [Fact]
    public void An_abort_can_strike_in_the_critical_section_before_the_exit_has_changed_a_field()
    {
        Assert.Equal(Verdict.Holds, Exhaustive.Check<Reentrant>().Verdict);
        Assert.Equal(Verdict.Violated, Exhaustive.Check<Reentrant>(new() { Fault = Fault.Abort }).Verdict);
    }

    [Fact]
    public void A_doorway_that_waits_earns_no_fcfs()
    {
        Assert.Equal(Property.DoorwayWaits, Exhaustive.Check<WaitsInDoorway>().Properties[Property.Fcfs]);
        Assert.Equal(Property.DoorwayWaits, Simulator.Simulate<WaitsInDoorway>(options: new() { Schedules = 2 }).Properties[Property.Fcfs]);
    }

    [Fact]
    public void An_object_that_never_calls_its_operations_is_not_linearizable_for_that() =>
        Assert.Equal("no operation ever completes", Exhaustive.Check<Idle>(With("calls", 0)).Reason);

    [Fact]
    public void A_call_that_flips_coins_for_ever_is_not_wait_free_and_a_loop_of_coins_is_called_unlikely()
    {
        var properties = Exhaustive
            .Check<Idle>(With("calls", 1) with { Properties = [Property.WaitFreedom, Property.DeadlockFreedom] })
            .Properties;
        Assert.Equal(Verdict.Violated, properties[Property.WaitFreedom].Verdict);
        Assert.Contains("probability 0", properties[Property.DeadlockFreedom].Detail);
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
}
