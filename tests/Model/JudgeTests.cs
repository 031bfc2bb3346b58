namespace Doorway.Model.Tests;

[Quick]
public class JudgeTests
{
    [Fact]
    public void A_deadlock_is_proved_only_when_both_have_failed_on_the_stored_value()
    {
        Assert.Empty(Play<OneBitNaive>("0 1 0").Judge.Findings);
        var finding = Assert.Single(Play<OneBitNaive>("0 1 0 1").Judge.Findings);
        Assert.Equal(Property.DeadlockFreedom, finding.Property);
        Assert.Matches(@"process 0 waits for x\[1\] .*OneBitNaive.cs:\d+.*process 1 waits for x\[0\]", finding.Message);
    }

    [Fact]
    public void A_waiter_whose_register_has_since_changed_is_no_deadlock()
    {
        // 0 enters, 1 fails its wait, 0 leaves and rests: the only process that must move is blocked, on an old value.
        var judge = Play<OneBitNaive>("0 0 1 1 0").Judge;
        Assert.Equal([Section.Noncritical, Section.Waiting], judge.Sections);
        Assert.Empty(judge.Findings);
    }

    [Fact]
    public void Notes_take_the_strictest_place()
    {
        var instance = new Declaration(ProtocolClass.Of<OneBitNaive>(), new());
        var (execution, rng) = (new Execution(instance, Start.Draw(instance, new(0))), new Rng(0));
        var steps = Enumerable.Range(0, 5).Select(_ => string.Join(" ", execution.Step(0, rng).ToArray().Select(e => e.Kind.Name())));
        Assert.Equal(["begin-doorway begin-write", "end-write end-doorway", "read enter", "leave begin-write", "end-write rest"], steps);
    }

    [Fact]
    public void A_lock_that_takes_no_step_is_still_caught() =>
        Assert.Equal(Property.Exclusion, Assert.Single(Play<NoLock>("0 1").Judge.Findings).Property);

    [Fact]
    public void Nothing_holds_without_an_operation() => Assert.Equal(Verdict.Inconclusive, Conclude<OneBitNaive>("0").Verdict);

    [Fact]
    public void Nor_does_a_lock_that_only_one_process_has_used() =>
        Assert.StartsWith("only process 0 entered", Conclude<OneBitNaive>("0 0 0").Reason);

    [Fact]
    public void Liveness_alone_is_inconclusive_and_beside_safety_does_not_count()
    {
        Assert.Equal(Verdict.Inconclusive, Conclude<OneBitNaive>("0 0 0 1 1", Property.DeadlockFreedom).Verdict);
        var report = Conclude<OneBitNaive>("0 0 0 1 1");
        Assert.Equal((Verdict.Holds, Verdict.NotJudged), (report.Verdict, report.Properties[Property.DeadlockFreedom].Verdict));
    }

    [Fact]
    public void A_story_folds_a_spin_loop_until_the_register_is_written()
    {
        var instance = new Declaration(ProtocolClass.Of<Peterson>(), new());
        var (execution, rng) = (new Execution(instance, Start.Draw(instance, new(0))), new Rng(0));
        int[] schedule = [0, 0, 0, 1, 1, .. Enumerable.Repeat(1, 680), 0, 1];
        var steps = schedule.Select((p, k) => TraceSteps.Of(instance, k + 1, execution.Step(p, rng))).ToList();
        var story = TraceExcerpt.Tell(instance, new([0, 0, 0]), new("", "", ProcessSet.All(2)), steps).Story;
        Assert.Equal(
            [("read flag[0] = true", 340), ("read turn = 0", 340), ("write flag[0] := false", 1), ("read flag[0] = false", 1)],
            story.Skip(5).Select(line => ($"{line.Step}", line.Times))
        );
    }

    private static Execution Play<T>(string schedule, params string[] properties)
        where T : Protocol
    {
        var instance = new Declaration(ProtocolClass.Of<T>(), new() { Registers = RegisterKind.Atomic, Properties = properties });
        var execution = new Execution(instance, Start.Draw(instance, new(0)));
        foreach (var process in schedule.Split(' '))
            execution.Step(int.Parse(process), new Rng(0));
        return execution;
    }

    private static Report Conclude<T>(string schedule, params string[] properties)
        where T : Protocol
    {
        var execution = Play<T>(schedule, properties);
        return SampleVerdicts.Conclude(
            execution.Processes[0].Declaration,
            "test",
            execution.Judge.Tally,
            execution.Judge.Findings,
            null,
            0
        );
    }

    [Protocol("no-lock")]
    private sealed class NoLock(Setup setup) : LockProtocol(setup)
    {
        protected override Routine Enter(int i) => default;

        protected override Routine Exit(int i) => default;
    }
}
