namespace Doorway.Checker.Tests;

/// <summary>A protocol's own liveness, the nonblocking properties, and strong fairness. The soak series <c>liveness</c> has more seeds.</summary>
public class LivenessTests
{
    [Fact]
    public void They_agree_with_a_naive_reference_with_and_without_reductions()
    {
        int[] idleOnlyBeforeStopping = [563, 821, 2123, 4503, 4793, 4821];
        var verdicts = Enumerable.Range(0, 40).Concat(idleOnlyBeforeStopping).SelectMany(RecipeVerdict.AllOf).ToList();
        Assert.DoesNotContain(verdicts, each => !each.IsRight);
        Assert.All(verdicts.GroupBy(each => each.Property), property =>
            Assert.Superset(
                new HashSet<Verdict> { Verdict.Holds, Verdict.Violated },
                property.Select(each => each.Whole.Verdict).ToHashSet()
            )
        );
        Assert.Contains(verdicts, each => each is { NeedsStrong: true, Whole.Verdict: Verdict.Holds });
    }

    [Theory]
    [InlineData(Fairness.Weak, Verdict.Violated)]
    [InlineData(Fairness.Strong, Verdict.Holds)]
    public void A_semaphore_can_starve_only_under_weak_fairness(Fairness fairness, Verdict verdict)
    {
        var scenario = new Scenario
        {
            Processes = 3,
            Properties = [Property.LockoutFreedom],
            Fairness = fairness,
        };
        Assert.Equal(verdict, Exhaustive.Check(BuiltIn.Named("semaphore"), scenario).Verdict);
    }

    [Fact]
    public void A_loop_that_is_only_weakly_fair_does_not_replay_as_strongly_fair()
    {
        var text = TextOf(Checked("semaphore --property lockout-freedom").Trace!);
        Assert.Equal(Verdict.Violated, Replayed(BuiltIn.Named("semaphore"), text).Verdict);
        var strong = text.Replace("\"bounded\"", "\"fairness\":\"strong\",\"bounded\"");
        Assert.Equal(Verdict.Inconclusive, Replayed(BuiltIn.Named("semaphore"), strong).Verdict);
    }

    [Long]
    [Theory]
    [InlineData("treiber-stack --property lock-freedom", Verdict.Holds)]
    [InlineData("treiber-stack --property wait-freedom", Verdict.Violated)]
    [InlineData("seqlock -n 2 --property obstruction-freedom", Verdict.Violated)]
    [InlineData("ms-queue --param calls=2 --property wait-freedom", Verdict.Inconclusive)]
    public void Objects_have_the_progress_that_their_papers_say(string arguments, Verdict verdict)
    {
        var report = Checked(arguments);
        Assert.Equal(verdict, report.Verdict);
        if (verdict == Verdict.Violated)
            Assert.Equal(report.Properties, Replayed(Parse(arguments).Protocol, TextOf(report.Trace!)).Properties);
    }

    [Theory]
    [InlineData("served", Verdict.Holds, "")]
    [InlineData("someone-inside", Verdict.Violated, "no process need move again")]
    [InlineData("from-nowhere", Verdict.Inconclusive, "leads from is not true")]
    [InlineData("calm", Verdict.Violated, "false again and again")]
    public void A_claim_of_a_locks_own_is_judged_and_its_trace_replays(string property, Verdict verdict, string says)
    {
        var report = Exhaustive.Check<WatchedPeterson>(new() { Properties = [property] });
        Assert.Equal(verdict, report.Verdict);
        Assert.Contains(says, report.Properties[property].Detail);
        if (verdict == Verdict.Violated)
            Assert.Equal(report.Properties, Replayed(ProtocolClass.Of<WatchedPeterson>(), TextOf(report.Trace!)).Properties);
        Assert.Equal(Verdict.NotJudged, Simulator.Simulate<WatchedPeterson>(options: new() { Schedules = 2 }).Properties[property].Verdict);
    }

    [Theory]
    [InlineData(Property.LockFreedom, Verdict.Inconclusive)]
    [InlineData(Property.ObstructionFreedom, Verdict.Holds)]
    [InlineData("done", Verdict.Inconclusive)]
    public void A_cut_off_does_not_hide_a_livelock(string property, Verdict verdict) =>
        Assert.Equal(verdict, Exhaustive.Check<Duellists>(new() { Properties = [property] }).Properties[property].Verdict);

    [Theory]
    [InlineData(0, Property.WaitFreedom, Verdict.Inconclusive)]
    [InlineData(0, Property.LockFreedom, Verdict.Holds)]
    [InlineData(1, Property.ObstructionFreedom, Verdict.Inconclusive)]
    [InlineData(1, Property.LockFreedom, Verdict.Inconclusive)]
    [InlineData(2, "answered", Verdict.Inconclusive)]
    [InlineData(3, Property.LockoutFreedom, Verdict.Violated)]
    public void Nothing_holds_because_the_work_or_the_search_ends_first(int which, string property, Verdict verdict) =>
        Assert.Equal(verdict, Exhaustive.Check<Endings>(With("case", which) with { Properties = [property] }).Properties[property].Verdict);

    [Fact]
    public void Without_a_doorway_a_process_that_is_kept_from_its_first_write_is_waiting()
    {
        var report = Exhaustive.Check<WatchedSemaphore>();
        Assert.Equal(Verdict.Violated, report.Properties["served"].Verdict);
    }

    [Protocol("watched-semaphore")]
    private sealed class WatchedSemaphore : LockProtocol
    {
        private readonly Register<bool> held;

        public WatchedSemaphore(Setup setup)
            : base(setup)
        {
            held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);
            setup.LeadsTo("served", now => now.SectionOf(0) == Section.Waiting, now => now.SectionOf(0) == Section.Critical);
        }

        protected override async Routine Enter(int i)
        {
            await held.UpdateWhen(taken => !taken, _ => true);
            await held.Read();
        }

        protected override async Routine Exit(int i) => await held.Write(false);
    }

    [Protocol("endings")]
    private sealed class Endings : ObjectProtocol
    {
        private readonly int which;
        private readonly Register<int> count;
        private readonly Operation<None, None> call;

        public Endings(Setup setup)
            : base(setup)
        {
            which = setup.Parameter("case", 0, 0, 3, "what a call does");
            count = setup.Register("count", Domain.UpTo(4), 0, RegisterKind.Atomic);
            call = setup.Operation("call");
            setup.LeadsTo("answered", now => now.Of(count) == 1, now => now.Of(count) == 2);
        }

        protected override async Routine Run(int i)
        {
            for (var calls = 0; ; calls = Math.Min(2, calls + 1))
            {
                call.Call();
                await (
                    which == 0 ? Increment(calls)
                    : which == 1 ? TryOnce()
                    : which == 2 ? Ask(calls)
                    : Recheck(i)
                );
                await call.Return();
            }
        }

        // Twice, and from then on it only reads.
        private async Routine Increment(int calls)
        {
            while (await count.Read() is < 4 and var seen && calls < 2 && !await count.CompareAndSwap(seen, seen + 1)) { }
        }

        private async Routine TryOnce()
        {
            if (await count.Swap(1) == 1)
                await CutOff();
            await count.Write(0);
        }

        private async Routine Ask(int calls)
        {
            await count.Write(calls == 0 ? 0 : 1);
            if (calls > 0)
                await CutOff();
        }

        // Process 0 passes its wait again and again, and is never satisfied.
        private async Routine Recheck(int i)
        {
            if (i == 1)
                await count.Add(1, modulus: 2);
            while (i == 0 && await count.Until(value => value == 1, Fairness.Strong) == 1) { }
        }
    }

    [Protocol("watched-peterson")]
    private sealed class WatchedPeterson : LockProtocol
    {
        private readonly Peterson inner;

        public WatchedPeterson(Setup setup)
            : base(setup)
        {
            inner = new(setup);
            setup.LeadsTo("served", now => now.SectionOf(0) == Section.Waiting, now => now.SectionOf(0) == Section.Critical);
            setup.LeadsTo("from-nowhere", now => now.SectionOf(0) == Section.InCall, _ => false);
            setup.AlwaysEventually("someone-inside", now => now.SectionOf(0) == Section.Critical || now.SectionOf(1) == Section.Critical);
            setup.EventuallyAlways("calm", now => now.SectionOf(0) == Section.Noncritical);
        }

        protected override Routine Enter(int i) => inner.Acquire(i);

        protected override Routine Exit(int i) => inner.Release(i);
    }

    /// <summary>Each outbids the other, and wins if its ballot is still the highest a step later.</summary>
    [Protocol("duellists")]
    private sealed class Duellists : ObjectProtocol
    {
        private readonly int? highest;
        private readonly Register<int> ballot;
        private readonly Operation<None, None> propose;

        public Duellists(Setup setup)
            : base(setup)
        {
            highest = setup.SearchBound("max-ballot", 4, "the highest ballot");
            ballot = setup.Register("ballot", Domain.UpTo(highest), 0, RegisterKind.Atomic);
            propose = setup.Operation("propose");
            setup.AlwaysEventually("done", now => now.SectionOf(0) == Section.Halted || now.SectionOf(1) == Section.Halted);
        }

        protected override async Routine Run(int i)
        {
            propose.Call();
            for (var won = false; !won; )
            {
                var old = await ballot.Update(value => value == highest ? value : value + 1);
                if (old == highest)
                    await CutOff();
                won = await ballot.Read() == old + 1;
            }

            await propose.Return();
        }
    }
}
