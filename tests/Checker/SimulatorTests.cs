namespace Doorway.Checker.Tests;

public class SimulatorTests
{
    [Fact]
    public void Options_out_of_range_are_refused_by_name()
    {
        static void AssertRefused(string name, Func<Report> work) =>
            Assert.StartsWith($"{name} must be from 1 to", Assert.Throws<BadInputException>(work).Message);
        AssertRefused("Threads", () => Exhaustive.Check<Peterson>(options: new() { Threads = -1 }));
        AssertRefused("Threads", () => Simulator.Simulate<Peterson>(options: new() { Threads = 0 }));
        AssertRefused("Schedules", () => Simulator.Simulate<Peterson>(options: new() { Schedules = 0 }));
        AssertRefused("Steps", () => Simulator.Simulate<Peterson>(options: new() { Steps = 0 }));
        AssertRefused("Depth", () => Simulator.Simulate<Peterson>(options: new() { Depth = 0 }));
    }

    private static readonly SimulationOptions Few = new()
    {
        Seed = 1,
        Schedules = 12,
        Steps = 2000,
    };

    [Theory]
    [InlineData("bakery-no-flag", Property.Exclusion)]
    [InlineData("peterson --registers safe", Property.Exclusion)]
    [InlineData("one-bit --property fcfs", Property.Fcfs)]
    [InlineData("one-bit-naive", Property.DeadlockFreedom)]
    [InlineData("mailbox --registers regular --property linearizability", Property.Linearizability, Traits = [Tier.Name, Tier.Soak])]
    [InlineData("buffer --registers regular --property fifo", Property.Fifo)]
    public void Both_schedulers_find_flaws_whose_traces_replay_and_shrink(string arguments, string property)
    {
        var shortest = Checked(arguments).Trace!.Steps.Count();
        foreach (var scheduler in new[] { Scheduler.Uniform, Scheduler.Pct })
        {
            var report = Simulated(
                arguments,
                new()
                {
                    Seed = 1,
                    Schedules = 20_000,
                    Scheduler = scheduler,
                    Depth = 20,
                }
            );
            Assert.Equal(property, report.Violation?.Property);
            Assert.Equal(report.Violation!.Message, Replayed(Parse(arguments).Protocol, TextOf(report.Trace!)).Violation?.Message);
            var shrunk = Replayer.Shrink(Parse(arguments).Protocol, report.Trace!);
            Assert.Equal(property, Replayed(Parse(arguments).Protocol, TextOf(shrunk.Trace!)).Violation?.Property);
            Assert.InRange(shrunk.Trace!.Steps.Count(), 1, Math.Max(30, 2 * shortest));
        }
    }

    [Fact]
    public void Pct_finds_a_long_stall_that_uniform_scheduling_does_not()
    {
        var options = Few with { Schedules = 40 };
        var scenario = Parse("one-bit -n 2 --property bounded-waiting --param overtakes=40").Scenario;
        Assert.Equal(Verdict.Holds, Simulator.Simulate<OneBit>(scenario, options with { Scheduler = Scheduler.Uniform }).Verdict);
        Assert.Equal(Verdict.Violated, Simulator.Simulate<OneBit>(scenario, options with { Scheduler = Scheduler.Pct }).Verdict);
    }

    [Fact]
    public void A_seed_gives_the_trace_that_is_stored_whatever_the_threads()
    {
        static string Steps(string text) => System.Text.RegularExpressions.Regex.Replace(text, @"\w+\.cs:\d+|""edition"":2,", "");
        foreach (var threads in new[] { 1, 7 })
        {
            var report = Simulated(
                "bakery-no-flag -n 2",
                new()
                {
                    Seed = 4,
                    Steps = 30,
                    Schedules = 100_000,
                    Threads = threads,
                }
            );
            Assert.Equal(Steps(File.ReadAllText(Data("traces/simulate-1.jsonl"))), Steps(TextOf(report.Trace!)));
        }
    }

    [Theory]
    [InlineData("shutdown")]
    [InlineData("abort")]
    [InlineData("fail")]
    public void A_fault_safe_lock_holds_while_faults_really_happen(string fault)
    {
        var report = Simulated($"n-bit-fcfs --fault {fault}", Few);
        Assert.Equal(Verdict.Holds, report.Verdict);
        Assert.Contains(report.Trace!.Steps, step => step.Action == "fault" && step.Text == fault);
        Assert.Equal(Verdict.Holds, Replayed(BuiltIn.Named("n-bit-fcfs"), TextOf(report.Trace)).Verdict);
    }

    [Fact]
    public void After_a_transient_fault_recovery_is_timed_and_not_accused()
    {
        var report = Simulated("bakery --fault transient --property exclusion", Few with { Schedules = 300, Steps = 500 });
        Assert.NotEqual(Verdict.Violated, report.Verdict);
        Assert.True(report.Stats.SystemStepsToRecovery > 0);
        Assert.Equal(report.Verdict, Replayed(BuiltIn.Named("bakery"), TextOf(report.Trace!)).Verdict);
    }

    [Fact]
    public void A_deadlock_that_was_not_asked_about_leaves_safety_inconclusive()
    {
        var report = Simulated("one-bit-naive --property exclusion", Few);
        Assert.Equal(Verdict.Inconclusive, report.Verdict);
        Assert.Contains("waits for x[1]", report.Reason);
    }
}
