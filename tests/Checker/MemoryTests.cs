namespace Doorway.Checker.Tests;

public class MemoryTests
{
    private static readonly SimulationOptions Brief = new()
    {
        Seed = 1,
        Schedules = 60,
        Steps = 2000,
    };

    [Fact]
    public void Safety_and_liveness_agree_with_a_naive_reference()
    {
        int[] withLongBlocks = [Recipe.FirstWeak + 110, Recipe.FirstWeak + 1502];
        var verdicts = Enumerable.Range(Recipe.FirstWeak, 40).Concat(withLongBlocks).SelectMany(RecipeVerdict.AllOf).ToList();
        Assert.DoesNotContain(verdicts, each => !each.IsRight);
        Assert.Contains(verdicts, each => each.NeedsWeakMemory);
        Assert.Contains(verdicts, each => each is { Property: Property.LockoutFreedom, Whole.Verdict: Verdict.Holds });
    }

    [Theory]
    [InlineData("peterson --memory tso", Property.Exclusion)]
    [InlineData("ticket --memory pso", Property.Handoff)]
    [InlineData("mcs --memory pso --fence critical-section", Property.DeadlockFreedom)]
    [InlineData("buffer --memory pso --property slot-exclusion", Property.SlotExclusion)]
    [InlineData("buffer --memory pso --property fifo", Property.Fifo)]
    [InlineData("mailbox --memory tso", Property.Linearizability)]
    public void Both_engines_find_a_flaw_and_its_trace_replays_and_shrinks(string arguments, string property)
    {
        foreach (var report in new[] { Checked(arguments), Simulated(arguments, Brief with { Schedules = 5000 }) })
        {
            Assert.Equal(Verdict.Violated, report.Properties[property].Verdict);
            Assert.Equal(report.Violation!.Message, Replayed(Parse(arguments).Protocol, TextOf(report.Trace!)).Violation!.Message);
            Assert.InRange(Replayer.Shrink(Parse(arguments).Protocol, report.Trace!).Trace!.Steps.Count(), 1, 60);
        }
    }

    [Theory]
    [InlineData("peterson --memory tso --fence 20")]
    [InlineData("ticket --memory tso --buffer 1")]
    [InlineData("readers-writer --memory pso")]
    [InlineData("bakery-big-step --memory pso")]
    [InlineData("buffer --memory tso")]
    [InlineData("one-bit -n 2 --memory pso --fence 20 --fence critical-section --fault abort --property exclusion --property handoff")]
    [InlineData("one-bit -n 2 --memory pso --fence 20 --fence critical-section --fault shutdown")]
    public void Both_let_a_protocol_hold_that_has_its_fences(string arguments)
    {
        Assert.All([Checked(arguments), Simulated(arguments, Brief)], report =>
            Assert.True(report.Verdict == Verdict.Holds, report.ToJson())
        );
    }

    [Fact]
    public void Handoff_is_claimed_with_exclusion_under_a_weak_memory_only()
    {
        Assert.DoesNotContain(Property.Handoff, Checked("ticket").Properties.Keys);
        Assert.Equal([Property.Exclusion, Property.Handoff], Checked("ticket --memory tso").Properties.Keys.Take(2));
        Assert.Contains("no write is ever delayed", Checked("ticket --property handoff").Properties[Property.Handoff].Detail);
    }

    [Theory]
    [InlineData(3, 3)]
    [InlineData(4, null)]
    public void The_bound_is_named_only_if_a_write_waited(int size, int? named)
    {
        var arguments = $"peterson --memory tso --fence 20 --buffer {size}";
        Assert.All([Checked(arguments), Simulated(arguments, Brief)], report =>
        {
            Assert.Equal(named, report.FilledBuffer);
            Assert.Equal(named is not null, report.Properties[Property.Exclusion].Detail.Contains("--buffer", StringComparison.Ordinal));
        });
    }

    [Fact]
    public void A_fence_in_the_code_is_that_of_its_site_and_no_step_under_sc()
    {
        var (fenced, bare) = (ProtocolClass.Of<FirstWriteFenced>(), ProtocolClass.Of<FirstWrite>());
        var weak = new Scenario { Memory = MemoryModel.Tso };
        var added = Exhaustive.Check(bare, weak with { Fences = new Declaration(bare, weak).FenceSites[..1] });
        Assert.Equal(Verdict.Holds, added.Verdict);
        Assert.Equal(added.Properties, Exhaustive.Check(fenced, weak).Properties);
        Assert.Equal(Verdict.Violated, Exhaustive.Check(bare, weak).Verdict);
        Assert.Equal(Exhaustive.Check(bare).Properties, Exhaustive.Check(fenced).Properties);
    }

    [Theory]
    [InlineData(MemoryModel.Tso)]
    [InlineData(MemoryModel.Pso)]
    public void A_write_is_flushed_in_the_end_while_another_register_is_kept_busy(MemoryModel memory)
    {
        var report = Exhaustive.Check<KeepsWriting>(new() { Memory = memory });
        Assert.Equal(Verdict.Holds, report.Properties["seen"].Verdict);
    }

    [Fact]
    public void No_reduction_is_used() => Assert.Null(Checked("ticket --memory tso", new() { MostPlainStates = 0 }).Reductions);

    [Fact]
    public void A_trace_finds_its_fences_after_the_lines_have_moved()
    {
        var text = TextOf(Checked("peterson --memory pso --fence 20 --property exclusion").Trace!);
        Assert.Contains("\"action\":\"fence\"", text);
        Assert.Equal(Verdict.Violated, Replayed(BuiltIn.Named("peterson"), text.Replace("Peterson.cs:", "Peterson.cs:10")).Verdict);
    }

    [Theory]
    [InlineData("\"memory\":\"pso\"", "\"memory\":\"tso\"", "does 'flush")]
    [InlineData("\"buffer\":4", "\"buffer\":1", "must wait for a flush")]
    [InlineData("\"buffer\":4", "\"buffer\":0", "the buffer must be from 1")]
    public void A_trace_that_its_memory_forbids_is_refused(string old, string edited, string says)
    {
        var text = TextOf(Checked("ticket --memory pso").Trace!).Replace(old, edited);
        Assert.Contains(says, Assert.Throws<BadInputException>(() => Replayed(BuiltIn.Named("ticket"), text)).Message);
    }

    /// <summary>Peterson's lock, after a doorway of one write that only a fence makes visible in time.</summary>
    [Protocol("first-write", Claims = [Property.BoundedWaiting])]
    public class FirstWrite(Setup setup) : LockProtocol(setup)
    {
        private readonly RegisterArray<bool> flag = setup.PerProcess("flag", Domain.Bool, false, RegisterKind.Atomic);
        private readonly Register<int> turn = setup.Register("turn", Domain.UpTo(1), 0, RegisterKind.Atomic);

        protected virtual Step AfterFirstWrite() => default;

        protected override async Routine Enter(int i)
        {
            await flag[i].Write(true);
            await AfterFirstWrite();
            await turn.Swap(1 - i);
            while (await flag[1 - i].Read() && await turn.Read() != i) { }
        }

        protected override async Routine Exit(int i) => await flag[i].Write(false);
    }

    [Protocol("first-write-fenced", Claims = [Property.BoundedWaiting])]
    public sealed class FirstWriteFenced(Setup setup) : FirstWrite(setup)
    {
        protected override Step AfterFirstWrite() => Fence();
    }

    [Protocol("keeps-writing")]
    public sealed class KeepsWriting : ObjectProtocol
    {
        private readonly RegisterArray<bool> x;

        public KeepsWriting(Setup setup)
            : base(setup)
        {
            x = setup.Array("x", 2, Domain.Bool, false, RegisterKind.Atomic);
            setup.EventuallyAlways("seen", now => now.Of(x[0]));
        }

        protected override async Routine Run(int i)
        {
            if (i == 0)
                await x[0].Write(true);
            while (true)
                await x[1].Write(true);
        }
    }
}
