using static Doorway.Grains.Tests.ClusterFixture;

namespace Doorway.Grains.Tests;

/// <summary>A report has the faults that happened, and not those that were asked for.</summary>
public class FaultRecordTests(ClusterFixture fixture)
{
    private static readonly Declaration Bakery = new(BuiltIn.Named("bakery"), new());

    [Fact]
    public async Task A_fault_that_finds_nothing_to_strike_is_a_miss_with_no_recovery()
    {
        var options = UntilItHappens with { Injections = [Injection.Parse("stop-process:1@0s")] };
        using var done = new CancellationTokenSource();
        Task<string?>? again = null;
        ClusterRun run = null!;
        run = new(fixture.With().Grains, Bakery, options)
        {
            OnProgress = now =>
            {
                if (now.Locations is { Homes: [_, null, _] })
                    again ??= run.Inject(Injection.Parse("pause-process:1@0s"));
                if (again is { IsCompleted: true })
                    done.Cancel();
            },
        };
        var report = await run.Run(done.Token);
        Assert.Equal("process 1 was down already", await again!);
        Assert.Equal(["crash", "missed", "stop-process"], report.Incidents!.Select(incident => incident.Kind).Order());
        Assert.Equal("stop-process", Assert.Single(report.Recoveries!).Kind);
        Assert.Empty(run.LatestEntry.Added);
        Assert.Equal(AskedFaults.TooLate, await run.Inject(Injection.Parse("drop@0s")));
    }

    [Fact]
    public async Task A_planned_fault_that_is_never_confirmed_keeps_the_run_from_holding()
    {
        var report = await fixture
            .With(call => call.MethodName == nameof(IMonitorGrain.Disturb) ? throw new TimeoutException() : call.Invoke())
            .Run(Bakery.Definition, new(), Briefly with { Injections = [Injection.Parse("drop@0s")] });
        Assert.Equal((Verdict.Inconclusive, "missed"), (report.Verdict, Assert.Single(report.Incidents!).Kind));
        Assert.Contains("never confirmed", report.Reason);
    }

    [Theory]
    [InlineData("buffer", "stop-process:0@0s&partition:1@1min", "partition:1@60s did not happen, as the run ended before its time")]
    [InlineData("bakery", "partition:2@0s", "has neither a process nor a register")]
    public async Task So_does_one_whose_time_never_comes_or_that_can_touch_nothing(string name, string faults, string reason)
    {
        var options = (name == "buffer" ? UntilItHappens : Briefly) with { Injections = [.. faults.Split('&').Select(Injection.Parse)] };
        var report = await fixture.With().Run(BuiltIn.Named(name), new() { Processes = 2 }, options);
        Assert.Equal(Verdict.Inconclusive, report.Verdict);
        Assert.EndsWith(reason, report.Reason);
        Assert.Single(report.Incidents!, incident => incident.Kind == "missed");
    }

    [Fact]
    public async Task A_run_does_not_end_before_a_fault_of_its_last_moment()
    {
        var report = await fixture.With().Run(Bakery.Definition, new(), Briefly with { Injections = [Injection.Parse("duplicate@499ms")] });
        Assert.Equal((Verdict.Holds, "duplicate"), (report.Verdict, Assert.Single(report.Incidents!).Kind));
    }

    [Fact]
    public async Task An_aim_with_a_time_lets_the_earlier_arrivals_pass()
    {
        var options = UntilItHappens with { Injections = [Injection.Parse("stop-process@critical#300ms")] };
        Assert.Equal("stop-process@critical#300ms", $"{options.Injections[0]}");
        var report = await fixture.RunUntil(Bakery, options, now => now.Incidents?.Length > 0);
        Assert.All(report.Incidents!, incident => Assert.True(incident.Seconds >= 0.3));
        Assert.Equal("critical", report.Incidents!.Single(incident => incident.Kind == "crash").Section);
    }

    [Fact]
    public async Task A_violation_in_another_instance_leaves_a_series_and_the_picture_of_that_instance()
    {
        var options = UntilItHappens with { Adversary = Adversary.Guided, IsWatched = true, Delay = Delay.Parse("200ms") };
        var run = new ClusterRun(fixture.With().Grains, new(BuiltIn.Named("bakery-no-flag"), new()), options);
        var report = await run.Run(TestContext.Current.CancellationToken);
        Assert.NotEmpty(report.Series!.Points);
        var failing = run.LastPicture!.Failing ?? run.LastPicture;
        Assert.Equal(
            failing.Culprits!.Order(),
            failing.Processes.Index().Where(each => each.Item.Section == "critical").Select(each => each.Index)
        );
    }
}
