using static Doorway.Grains.Tests.ClusterFixture;

namespace Doorway.Grains.Tests;

/// <summary>Faults that wait for a process at some place. The soak series <c>aims</c> kills and pauses real silos so.</summary>
public class AimTests(ClusterFixture fixture)
{
    [Theory]
    [InlineData("bakery", "doorway")]
    [InlineData("bakery", "critical")]
    [InlineData("buffer", "in-call")]
    public async Task A_process_is_stopped_in_the_section_that_was_named(string name, string section)
    {
        var report = await Run(name, $"stop-process@{section}#2", now => now.Incidents?.Length > 0);
        var (injected, crash) = (
            report.Incidents!.Single(each => each.Kind == "stop-process"),
            report.Incidents!.Single(each => each.Kind == "crash")
        );
        Assert.Equal((injected.Process, section), (crash.Process, crash.Section));
    }

    [Fact]
    public async Task The_third_entry_of_one_process_is_its_last()
    {
        var report = await Run("bakery", "stop-process:1@critical#3", now => now.Incidents?.Length > 0);
        Assert.Equal(3, report.Stats.OperationsByProcess![1]);
        Assert.Contains("while process 1 was in its critical section", report.Incidents![0].Message);
    }

    [Fact]
    public async Task A_pause_at_every_entry_keeps_the_others_out_for_that_long()
    {
        var report = await Run("bakery", "pause-process@critical#every+100ms", now => now.Operations >= 6);
        Assert.Equal(Verdict.Holds, report.Verdict);
        Assert.InRange(report.Incidents!.Count, report.Stats.Operations!.Value - 1, report.Stats.Operations.Value);
        Assert.True(report.Stats.Seconds >= 0.5);
    }

    [Fact]
    public async Task A_line_will_do_and_the_fault_of_a_silo_strikes_that_of_the_process()
    {
        var line = ((IProtocolDefinition)BuiltIn.Named("bakery")).AccessSites.First();
        var report = await Run("bakery", $"partition:2@{line}+50ms", now => now.Operations >= 30);
        Assert.Equal((Verdict.Holds, 2), (report.Verdict, Assert.Single(report.Incidents!).Process));
        Assert.EndsWith($"while process 2 was about to take its step at {line}", report.Incidents![0].Message);
    }

    [Fact]
    public async Task So_will_a_label()
    {
        var label = new Declaration(BuiltIn.Named("handshake"), new()).Labels[0];
        var report = await Run("handshake", $"pause-process@label:{label}+50ms", now => now.Operations >= 60);
        Assert.EndsWith($"at the label {label}", Assert.Single(report.Incidents!).Message);
    }

    [Fact]
    public async Task A_fault_that_never_fires_leaves_nothing_to_hold()
    {
        var report = await Run("bakery", "stop-process@critical#1000000", now => now.Operations >= 10);
        Assert.Equal((Verdict.Inconclusive, null), (report.Properties[Property.Exclusion].Verdict, report.Incidents));
        Assert.Contains("stop-process@critical#1000000 never fired", report.Reason);
    }

    [Theory]
    [InlineData("skew-clock:1:1min@0s")]
    [InlineData("skew-clock:-1min@critical+50ms")]
    public async Task A_skewed_clock_raises_no_alarm(string fault)
    {
        var (ahead, hour) = (0L, 3_600_000_000_000);
        var report = await Run("bakery", fault, now =>
        {
            ahead = Math.Max(ahead, now.Stamps.DefaultIfEmpty(-hour).Max() - new SiloClock().Now);
            return now.Operations >= 30;
        });
        Assert.Equal((Verdict.Holds, "skew-clock"), (report.Verdict, Assert.Single(report.Incidents!).Kind));
        Assert.InRange(report.Stats.LongestPauseSeconds!.Value, 0, report.Stats.Seconds);
        Assert.Equal(fault.Contains(":1min"), ahead > hour / 120);
    }

    [Quick]
    [Theory]
    [InlineData("pause-silo@critical+2s")]
    [InlineData("kill-silo:1@my-lock.cs:15#3")]
    [InlineData("drop:20%@label:3#every+1s")]
    [InlineData("skew-clock:2:-500ms@1s+3s")]
    [InlineData("slow-link:redis:1:200ms@critical+2s")]
    [InlineData("kill-silo:grains@critical")]
    [InlineData("flush@critical#2")]
    public void An_injection_is_written_as_it_was_read(string text) => Assert.Equal(text, $"{Injection.Parse(text)}");

    [Quick]
    [Theory]
    [InlineData("stop-process@critcal", "critical")]
    [InlineData("stop-process@in-call", "section or label")]
    [InlineData("stop-process@Bakery.cs:1", "line with an access")]
    [InlineData("stop-process@critical#0", "critical#3")]
    [InlineData("partition:3@critical", "the processes run from 0 to 2")]
    [InlineData("kil-silo@1s", "did you mean 'kill-silo'")]
    [InlineData("cut-link@critical", "is for real code")]
    [InlineData("add-silo@critical", "cannot be aimed")]
    [InlineData("skew-clock@1s", "skew-clock:1:500ms@2s")]
    public void An_aim_that_could_never_hit_is_refused(string text, string words) =>
        Assert.Contains(
            words,
            Assert
                .Throws<BadInputException>(() => Injection.Parse(text).Validate(8, new(BuiltIn.Named("bakery"), new()), TimeSpan.MaxValue))
                .Message
        );

    private Task<Report> Run(string name, string fault, Func<InstanceProgress, bool> enough) =>
        fixture.RunUntil(
            new(BuiltIn.Named(name), new()),
            UntilItHappens with
            {
                Injections = [Injection.Parse(fault)],
                Follow = true,
            },
            enough
        );
}
