namespace Doorway.Checker.Tests;

/// <summary>Atomic blocks, and the updates that have names.</summary>
[Quick]
public class BlockTests
{
    private static readonly ProtocolClass Bank = ProtocolClass.Of<Bank>();

    [Fact]
    public void A_block_is_one_step_in_every_engine()
    {
        var report = Exhaustive.Check(Bank, new() { Processes = 2 });
        Assert.Equal(Verdict.Holds, report.Properties["nothing-is-lost"].Verdict);
        Assert.Equal(Verdict.Holds, report.Properties[Property.WaitFreedom].Verdict);
        var simulated = Simulator.Simulate(Bank, options: new() { Schedules = 2, Steps = 500 });
        Assert.Equal((Verdict.Holds, Verdict.Holds), (simulated.Verdict, Replayed(Bank, TextOf(simulated.Trace!)).Verdict));
    }

    [Fact]
    public void Two_blocks_are_two_steps_and_the_trace_has_their_parts()
    {
        var trace = Exhaustive.Check(Bank, With("split", 1) with { Processes = 2, Properties = ["nothing-is-lost"] }).Trace!;
        var step = Assert.Single(trace.Steps);
        Assert.Equal(["choose", "choose", "read", "read", "write"], step.Parts!.Select(part => part.Action));
        Assert.Equal(Verdict.Violated, Replayed(Bank, TextOf(trace)).Verdict);
        Assert.Single(Replayer.Shrink(Bank, Simulator.Simulate(Bank, With("split", 1)).Trace!).Trace!.Steps);
    }

    [Fact]
    public void A_trace_whose_block_read_something_else_is_refused()
    {
        var text = TextOf(Exhaustive.Check(Bank, With("split", 1) with { Processes = 2, Properties = ["nothing-is-lost"] }).Trace!);
        var forged = System.Text.RegularExpressions.Regex.Replace(text, "\"read\",\"value\":\\d", "\"read\",\"value\":3");
        Assert.Contains("step 1 differs", Assert.Throws<BadInputException>(() => Replayed(Bank, forged)).Message);
    }

    // Nobody inside, and the bits down; either one inside, and the bits up or down; both inside, and the bits up.
    [Fact]
    public void A_search_has_no_state_inside_a_block() =>
        Assert.Equal(6, Exhaustive.Check<Oddities>(With("case", 0) with { Properties = [Property.DeadlockFreedom] }).Stats.States);

    [Theory]
    [InlineData(1, "changes a variable, 'count'")]
    [InlineData(2, "outside its domain")]
    [InlineData(3, "--registers weak=atomic")]
    [InlineData(4, "threw FormatException")]
    [InlineData(5, "after its function has returned")]
    [InlineData(6, "belongs to process 0")]
    public void A_block_that_breaks_a_rule_is_an_error_in_every_engine(int which, string says)
    {
        Assert.Contains(says, Assert.Throws<ProtocolException>(() => Exhaustive.Check<Oddities>(With("case", which))).Message);
        Assert.Contains(says, Assert.Throws<ProtocolException>(() => Simulator.Simulate<Oddities>(With("case", which))).Message);
    }

    [Fact]
    public void An_assertion_counts_though_the_block_then_waits() =>
        Assert.Equal(Verdict.Violated, Exhaustive.Check<Oddities>(With("case", 8)).Properties[Property.Assertions].Verdict);

    [Fact]
    public void A_wait_that_is_caught_still_waits_and_a_sample_proves_the_deadlock()
    {
        var report = Simulator.Simulate<Oddities>(With("case", 7));
        Assert.Contains("waits for a to change from false or b to change from false", report.Properties[Property.DeadlockFreedom].Detail);
        Assert.Equal(Verdict.Violated, Exhaustive.Check<Oddities>(With("case", 7)).Properties[Property.DeadlockFreedom].Verdict);
    }

    [Theory]
    [InlineData("mcs", "swap", "compare-and-swap")]
    [InlineData("semaphore", "update", "add")]
    public void Updates_have_their_names_in_traces(string name, params string[] actions)
    {
        var trace = Simulated(name, new() { Seed = 1, Schedules = 1 }).Trace!;
        Assert.Superset(actions.ToHashSet(), trace.Steps.Select(step => step.Action).ToHashSet());
        Assert.Equal(Verdict.Holds, Replayed(BuiltIn.Named(name), TextOf(trace)).Verdict);
    }

    [Fact]
    public void An_update_on_a_weakened_register_names_the_option_that_cures_it() =>
        Assert.Contains(
            "add --registers next-ticket=atomic",
            Assert.Throws<ProtocolException>(() => Checked("ticket --registers safe")).Message
        );

    [Protocol("oddities")]
    private sealed class Oddities(Setup setup) : LockProtocol(setup)
    {
        private readonly int which = setup.Parameter("case", 0, 0, 8, "what the entry does");
        private readonly Register<bool> a = setup.Register("a", Domain.Bool, false, RegisterKind.Atomic);
        private readonly Register<bool> b = setup.Register("b", Domain.Bool, false, RegisterKind.Atomic);
        private readonly Register<int> small = setup.Register("small", Domain.UpTo(1), 0, RegisterKind.Atomic, owner: 0);
        private readonly Register<bool> weak = setup.Register("weak", Domain.Bool, false, RegisterKind.Safe);
        private int count;

        protected override async Routine Enter(int i)
        {
            if (which == 1)
                await Atomically(_ => count++);
            else if (which == 5)
                (await Atomically(block => block)).Read(a);
            else
                await Atomically(block => Body(block, i));
        }

        protected override Routine Exit(int i) => Atomically(block => Set(block, false));

        private void Body(AtomicBlock block, int i)
        {
            if (which is 2 or 6)
                block.Write(small, which == 2 ? 2 : i);
            if (which == 3)
                block.Read(weak);
            if (which == 4 && !block.Read(a))
                throw new FormatException();
            Assert(which != 8);
            try
            {
                block.Await(which < 7 || block.Read(block.Choose(2) == 0 ? a : b));
            }
            catch (Exception thrown) when (thrown is not FormatException) { }
            Set(block, true);
        }

        private void Set(AtomicBlock block, bool value)
        {
            block.Write(a, value);
            block.Write(b, block.Read(a));
        }
    }
}
