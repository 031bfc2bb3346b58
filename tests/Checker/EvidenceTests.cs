namespace Doorway.Checker.Tests;

/// <summary>Nothing holds because nothing happened.</summary>
[Quick]
public class EvidenceTests
{
    private static readonly SimulationOptions Few = new() { Schedules = 4, Steps = 2000 };

    [Fact]
    public void A_process_that_can_never_enter_stops_a_search_from_holding_and_is_a_note_in_a_sample()
    {
        Assert.Equal("process 2 cannot enter in any execution", Exhaustive.Check<ShutsOutTheLast>().Reason);
        var sampled = Simulator.Simulate<ShutsOutTheLast>(options: Few);
        Assert.Equal((Verdict.Holds, "process 2 never entered in this sample"), (sampled.Verdict, Assert.Single(sampled.Notes)));
        Assert.StartsWith("only process 0 entered", Simulator.Simulate<ShutsOutTheLast>(new() { Processes = 2 }, Few).Reason);
    }

    [Fact]
    public void A_call_that_never_returns_is_named() =>
        Assert.All(Both<Workshop>(Workshop.Doing(Plan.NeverReturns)), report => Assert.Contains("wait", Inconclusive(report)));

    [Fact]
    public void A_process_with_nothing_to_do_is_excused_and_coverage_has_what_it_left_out()
    {
        Assert.All(Both<Workshop>(Workshop.Doing(Plan.Idles)), report =>
        {
            Assert.Equal(Verdict.Holds, report.Verdict);
            Assert.Equal(["wait"], report.Coverage!.UnreachedOperations);
            Assert.Equal(["waiting"], report.Coverage.UnreachedLabels);
            Assert.Equal(2, report.Coverage.UnreachedAccesses.Count);
            Assert.All(report.Coverage.UnreachedAccesses, line => Assert.StartsWith("EvidenceTests.cs:", line));
        });
    }

    [Fact]
    public void A_label_counts_as_asked_about_even_behind_a_condition_that_is_never_true() =>
        Assert.All(Both<Workshop>(Workshop.Doing(Plan.AsksAboutLabel)), report => Assert.Contains("'waiting'", Inconclusive(report)));

    [Fact]
    public void Getting_stuck_in_only_some_executions_is_shown()
    {
        var report = Exhaustive.Check<Workshop>(Workshop.Doing(Plan.MayGetStuck));
        Assert.Contains("process 1 never returns from wait", Inconclusive(report));
        Assert.Equal("stuck", Assert.Single(report.Witnesses!).Name);
    }

    [Fact]
    public void A_bound_on_one_operation_is_judged_whatever_the_claims_say() =>
        Assert.All(Both<Workshop>(Workshop.Doing(Plan.Dawdles)), report => Assert.Equal(Property.WaitFreedom, report.Violation?.Property));

    [Fact]
    public void A_reachable_state_comes_with_its_steps_and_they_replay()
    {
        Assert.All(Both<Climbs>(With("goal", 2)), report =>
        {
            Assert.Equal(Verdict.Holds, report.Verdict);
            Assert.Equal("update height = 1 -> 2", Assert.Single(report.Witnesses!).Story[^1].Step.ToString());
            Assert.Single(Replayed(ProtocolClass.Of<Climbs>(), TextOf(report.Trace!)).Witnesses!);
        });
    }

    [Fact]
    public void Only_a_search_can_refute_that_a_state_is_reachable() =>
        Assert.Equal([Verdict.Violated, Verdict.Inconclusive], Both<Climbs>(With("goal", 3)).Select(report => report.Verdict));

    private static Report[] Both<T>(Scenario scenario)
        where T : Protocol => [Exhaustive.Check<T>(scenario), Simulator.Simulate<T>(scenario, Few)];

    private static string Inconclusive(Report report)
    {
        Assert.Equal(Verdict.Inconclusive, report.Verdict);
        return report.Reason!;
    }

    private enum Plan
    {
        Idles,
        NeverReturns,
        MayGetStuck,
        AsksAboutLabel,
        Dawdles,
    }

    [Protocol("shuts-out-the-last", Processes = 3, MaxProcesses = 3, Claims = [Property.Exclusion])]
    private sealed class ShutsOutTheLast(Setup setup) : LockProtocol(setup)
    {
        private readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);

        protected override async Routine Enter(int i)
        {
            while (i == N - 1)
                await held.Read();
            while (await held.Update(_ => true)) { }
        }

        protected override async Routine Exit(int i) => await held.Write(false);
    }

    [Protocol("workshop", Claims = [Property.Linearizability])]
    private sealed class Workshop : ObjectProtocol
    {
        private readonly Plan plan;
        private readonly Register<bool> open;
        private readonly Label waiting;
        private readonly Operation<None, None> work;
        private readonly Operation<None, None> wait;

        public Workshop(Setup setup)
            : base(setup)
        {
            plan = (Plan)setup.Parameter("plan", 0, 0, 9, "");
            (open, waiting) = (setup.Register("open", Domain.Bool, false, RegisterKind.Atomic), setup.Label("waiting"));
            var specification = setup.Specify(0);
            work = specification.Command("work", (state, _) => state, mostSteps: 1);
            wait = specification.Command("wait", (state, _) => state);
            if (plan == Plan.AsksAboutLabel)
                setup.Invariant("calm", now => !(now.Of(open) && now.At(1, waiting)));
        }

        public static Scenario Doing(Plan plan) => With("plan", (int)plan);

        protected override async Routine Run(int i)
        {
            if (i == 0)
            {
                var opens = plan == Plan.MayGetStuck && await Coin();
                work.Call();
                await open.Write(opens);
                if (plan == Plan.Dawdles)
                    await open.Read();
                await work.Return();
            }
            else if (plan is Plan.NeverReturns or Plan.MayGetStuck)
            {
                wait.Call();
                waiting.Mark();
                await open.Until(isOpen => isOpen);
                await wait.Return();
            }
        }
    }

    [Protocol("climbs")]
    private sealed class Climbs : ObjectProtocol
    {
        private readonly Register<int> height;

        public Climbs(Setup setup)
            : base(setup)
        {
            var goal = setup.Parameter("goal", 0, 0, 9, "");
            height = setup.Register("height", Domain.UpTo(9), 0, RegisterKind.Atomic);
            setup.Reachable("top", now => now.Of(height) == goal);
        }

        protected override async Routine Run(int i) => await height.Update(old => old + 1);
    }
}
