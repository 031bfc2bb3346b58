namespace Doorway.Checker.Tests;

/// <summary>A protocol's own property wins over a built-in one of its name, and never hides a claim in silence.</summary>
public class OwnNameTests
{
    private static readonly string[] BuiltInNames = [.. BuiltInProperties.All.Select(row => row.Name).Distinct()];

    public static TheoryData<string> AllNames => [.. BuiltInNames];

    public static TheoryData<string> NamesFreeForLocks => [.. BuiltInNames.Except([Property.Exclusion, Property.DeadlockFreedom])];

    [Theory]
    [MemberData(nameof(NamesFreeForLocks))]
    public void An_invariant_with_a_built_in_name_is_judged_as_an_invariant(string name)
    {
        // It takes three processes to break this one, so a proof by pairs would miss that.
        var scenario = Naming(name) with { Processes = 3 };
        foreach (var report in new[] { Exhaustive.Check<Greedy>(scenario), Simulator.Simulate<Greedy>(scenario, new() { Seed = 1 }) })
            Assert.StartsWith($"{name} is false where", report.Properties[name].Detail);
        Assert.Equal(Verdict.Holds, Exhaustive.Check<Greedy>(Naming(name)).Verdict);
    }

    [Theory]
    [InlineData(Property.Exclusion, MemoryModel.Sc)]
    [InlineData(Property.DeadlockFreedom, MemoryModel.Sc)]
    [InlineData(Property.Handoff, MemoryModel.Tso)]
    public void A_lock_may_not_hide_what_it_would_claim_by_default(string name, MemoryModel memory)
    {
        var refusal = Assert.Throws<BadInputException>(() => Exhaustive.Check<Greedy>(Naming(name) with { Memory = memory }));
        Assert.Contains($"claims the built-in property {name} by default", refusal.Message);
    }

    [Theory]
    [MemberData(nameof(AllNames))]
    public void An_object_may_hide_all_but_what_it_has_declared(string name)
    {
        Report Check() => Exhaustive.Check<Flag>(Naming(name) with { Properties = [name] });
        if (name is Property.Linearizability or Property.WaitFreedom or Property.Assertions)
            Assert.Contains("would hide", Assert.Throws<BadInputException>(Check).Message);
        else
            Assert.Equal(Verdict.Holds, Check().Verdict);
    }

    [Fact]
    public void A_report_says_when_a_built_in_property_that_applies_is_hidden()
    {
        Assert.Contains("fcfs is the protocol's own property", Assert.Single(Exhaustive.Check<Greedy>(Naming(Property.Fcfs)).Notes));
        Assert.Empty(Exhaustive.Check<Greedy>(Naming(Property.Fifo)).Notes);
    }

    [Fact]
    public void An_invariant_named_like_lockout_freedom_does_not_vouch_for_deadlock_freedom()
    {
        var scenario = Naming(Property.LockoutFreedom) with { Properties = [Property.LockoutFreedom, Property.DeadlockFreedom] };
        var verdicts = Exhaustive.Check<StuckFlag>(scenario).Properties;
        Assert.Equal(
            (Verdict.Holds, Verdict.Violated),
            (verdicts[Property.LockoutFreedom].Verdict, verdicts[Property.DeadlockFreedom].Verdict)
        );
    }

    [Fact]
    public void Every_public_name_has_a_row_but_that_of_tokens_which_only_real_locks_have() =>
        Assert.Equal(
            [Property.TokenOrder],
            typeof(Property).GetFields().Select(field => (string)field.GetValue(null)!).Except(BuiltInNames)
        );

    private static Scenario Naming(string name) => With("name", Array.IndexOf(BuiltInNames, name));

    private static string NameIn(Setup setup) => BuiltInNames[setup.Parameter("name", 0, 0, 99, "which name the invariant has")];

    // A test-and-set lock, with the invariant that at most two processes have ever asked for it.
    [Protocol("greedy", MaxProcesses = 3)]
    private sealed class Greedy : LockProtocol
    {
        private readonly Register<bool> held;
        private readonly RegisterArray<bool> asked;

        public Greedy(Setup setup)
            : base(setup)
        {
            held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);
            asked = setup.PerProcess("asked", Domain.Bool, false, RegisterKind.Atomic);
            setup.Invariant(NameIn(setup), now => N < 3 || !(now.Of(asked[0]) && now.Of(asked[1]) && now.Of(asked[2])));
        }

        protected override async Routine Enter(int i)
        {
            await asked[i].Write(true);
            await held.UpdateWhen(isHeld => !isHeld, _ => true);
        }

        protected override async Routine Exit(int i) => await held.Write(false);
    }

    [Protocol("stuck-flag")]
    private sealed class StuckFlag(Setup setup) : Flag(setup)
    {
        protected override bool Retries => true;
    }

    // Each process sets a flag once. If it retries, only the first call returns, and the other spins for ever.
    [Protocol("flag")]
    private class Flag : ObjectProtocol
    {
        private readonly Register<bool> flag;
        private readonly Operation<None, None> set;

        public Flag(Setup setup)
            : base(setup)
        {
            flag = setup.Register("flag", Domain.Bool, false, RegisterKind.Atomic);
            var specification = setup.Specify(0);
            set = specification.Command("set", (state, _) => state);
            specification.Command("look", (state, _) => state, mostSteps: 1);
            setup.Invariant(NameIn(setup), _ => true);
        }

        protected virtual bool Retries => false;

        protected override async Routine Run(int i)
        {
            Assert(i < N);
            set.Call();
            while (await flag.Swap(true) && Retries) { }
            await set.Return();
        }
    }
}
