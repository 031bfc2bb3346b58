namespace Doorway.Checker.Tests;

public class SearchTests
{
    // The soak series "locks" has more seeds.
    [Theory]
    [InlineData(RegisterKind.Atomic)]
    [InlineData(RegisterKind.Regular)]
    [InlineData(RegisterKind.Safe)]
    public void Check_agrees_with_the_reference_on_generated_locks(RegisterKind kind)
    {
        var compared = Enumerable.Range(0, 40).Select(seed => LockComparison.Of(seed, kind)).ToList();
        Assert.DoesNotContain(compared, each => !each.IsRight);
        Assert.Equal(
            7,
            compared.SelectMany(each => each.Report.Properties).Select(pair => (pair.Key, pair.Value.Verdict)).Distinct().Count()
        );
    }

    [Fact]
    public void States_wider_than_a_word_are_told_apart_by_their_last_bit()
    {
        var report = Exhaustive.Check<Wide>();
        Assert.Equal((Verdict.Violated, 2 * Wide.Bits), (report.Verdict, report.Trace!.Steps.Count()));
        Assert.True(report.Stats.States >= Wide.Bits * Wide.Bits);
    }

    [Long]
    [Fact]
    public void A_table_that_outgrows_its_field_loses_no_state() => Assert.Equal(70_001, Exhaustive.Check<Counts>().Stats.States);

    [Fact]
    public void Each_limit_gives_inconclusive_and_says_which()
    {
        (CheckOptions, string)[] limits =
        [
            (new() { MaxStates = 1000 }, "limit of 1,000 states"),
            (new() { MaxMemory = 1 << 20 }, "memory limit of 1 MB"),
            (new() { MaxTime = TimeSpan.FromTicks(1) }, "time limit"),
        ];
        foreach (var (options, reason) in limits)
        {
            var report = Checked("bakery -n 5", options with { Reductions = false });
            Assert.Contains(report.Notes, note => note.StartsWith("--max-") && note.EndsWith("raises that limit"));
            Assert.All(report.Properties.Values, property => Assert.Equal(Verdict.Inconclusive, property.Verdict));
            Assert.Contains(reason, report.Reason);
        }

        Assert.Contains("interrupted", Exhaustive.Check(BuiltIn.Named("bakery"), interrupt: new(canceled: true)).Reason);
    }

    [Fact]
    public void A_bound_that_leaves_no_critical_section_proves_nothing() =>
        Assert.All(Exhaustive.Check<CutAtOnce>().Properties.Values, property => Assert.Equal(Verdict.Inconclusive, property.Verdict));

    [Fact]
    public void A_lockout_is_a_prefix_and_a_loop_in_which_the_other_keeps_entering()
    {
        var report = Checked("one-bit -n 2 --property lockout-freedom");
        var loop = report.Trace!.Steps.Where(step => step.Number >= report.Violation!.Loop!.First).ToList();
        Assert.Equal([0, 1], loop.Select(step => step.Process).Distinct().Order());
        Assert.Equal([0], loop.Where(step => step.After?.Contains("enter") == true).Select(step => step.Process).Distinct());
    }

    [Fact]
    public void An_exit_that_never_ends_breaks_liveness() =>
        Assert.Equal(Verdict.Violated, Exhaustive.Check<StuckInExit>().Properties[Property.DeadlockFreedom].Verdict);

    [Fact]
    public void Bounds_of_the_bakery() =>
        Assert.Equal(
            [new("doorway", 5, null), new("entry", null, null), new OperationBound("exit", 1, null)],
            Checked("bakery -n 3 --param max-ticket=3 --property exclusion", new() { Bounds = true }).Bounds!.Operations
        );

    [Fact]
    public void Coins_average_and_the_scheduler_maximizes() =>
        Assert.Equal(
            [new("until-heads", null, 2), new("chosen", null, null), new OperationBound("once", 3, 2)],
            Exhaustive.Check<Gambler>(options: new() { Bounds = true }).Bounds!.Operations
        );

    [Protocol("wide")]
    private sealed class Wide : ObjectProtocol
    {
        public const int Bits = 70;

        private readonly RegisterArray<bool> bits;

        public Wide(Setup setup)
            : base(setup)
        {
            bits = setup.Array("bits", 2 * Bits, Domain.Bool, false, RegisterKind.Atomic);
            setup.Invariant("unfinished", now => !(now.Of(bits[Bits - 1]) && now.Of(bits[2 * Bits - 1])));
        }

        protected override async Routine Run(int i)
        {
            for (var k = 0; k < Bits; k++)
                await bits[i * Bits + k].Write(true);
        }
    }

    [Protocol("counts", Processes = 1)]
    private sealed class Counts : ObjectProtocol
    {
        private readonly Register<int> count;

        public Counts(Setup setup)
            : base(setup)
        {
            count = setup.Register("count", Domain.Naturals, 0, RegisterKind.Atomic);
            setup.Invariant("bounded", now => now.Of(count) <= 70_000);
        }

        protected override async Routine Run(int i)
        {
            while (true)
                await count.Update(value => Math.Min(value + 1, 70_000));
        }
    }

    [Protocol("cut-at-once")]
    private sealed class CutAtOnce(Setup setup) : LockProtocol(setup)
    {
        protected override Routine Enter(int i) => CutOff();

        protected override Routine Exit(int i) => default;
    }

    [Protocol("stuck-in-exit", Processes = 1)]
    private sealed class StuckInExit(Setup setup) : LockProtocol(setup)
    {
        private readonly Register<bool> never = setup.Register("never", Domain.Bool, false, RegisterKind.Atomic);

        protected override Routine Enter(int i) => default;

        protected override async Routine Exit(int i)
        {
            while (!await never.Read()) { }
        }
    }

    [Protocol("gambler", Processes = 1, Claims = ["true"])]
    private sealed class Gambler : ObjectProtocol
    {
        private readonly Register<bool> bit;
        private readonly Operation<None, None> untilHeads;
        private readonly Operation<None, None> chosen;
        private readonly Operation<None, None> once;

        public Gambler(Setup setup)
            : base(setup)
        {
            bit = setup.Register("bit", Domain.Bool, false, RegisterKind.Atomic);
            (untilHeads, chosen, once) = (setup.Operation("until-heads"), setup.Operation("chosen"), setup.Operation("once"));
            setup.Invariant("true", _ => true);
        }

        protected override async Routine Run(int i)
        {
            untilHeads.Call();
            do await bit.Read();
            while (await Coin());
            await untilHeads.Return();

            chosen.Call();
            do await bit.Read();
            while (await Choose(2) == 0 || await Coin());
            await chosen.Return();

            once.Call();
            for (var reads = await Coin() ? 1 : 3; reads > 0; reads--)
                await bit.Read();
            await once.Return();
        }
    }
}
