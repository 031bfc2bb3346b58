namespace Doorway.Grains.Tests;

/// <summary>Figures against known answers, on runs that are made up. The soak series <c>outages</c> has real ones.</summary>
[Quick]
public class CourseTests
{
    [Theory]
    [InlineData(0, 10)]
    [InlineData(4, 10)]
    [InlineData(7, 10)]
    [InlineData(4000.3, 20_000)]
    public void An_outage_is_measured_wherever_it_is_and_however_long_the_run(double from, double length)
    {
        var recorder = Operating(length, time => time > from && time < from + 3 ? 0 : 50);
        var report = Measured(recorder.Finish(length), Fault(from));
        Assert.Equal(3, recorder.LongestPause, 0.05);
        Assert.Equal(
            from + 3 < length ? 3 : null,
            report.Recoveries![0].NextOperationSeconds is { } next ? Math.Round(next, 1) : (double?)null
        );
        Assert.InRange(report.Series!.Points.Count, RunFigures.MostPoints / 2 - 1, RunFigures.MostPoints);
        Assert.Equal(50 * (length - 3), report.Series.Points.Sum(point => point.Operations), 3.0);
    }

    [Fact]
    public void Operations_that_slip_through_after_a_fault_do_not_hide_its_outage()
    {
        var report = Measured(Operating(10, time => time is > 2.1 and < 5 ? 0 : 100).Finish(10), Fault(2));
        Assert.Equal(3, report.Recoveries![0].NextOperationSeconds!.Value, 0.05);
    }

    [Fact]
    public void An_outage_that_sets_in_late_counts_and_so_does_the_worst_of_very_many_faults()
    {
        var course = Operating(10, time => time is > 6.3 and < 7.6 ? 0 : 100).Finish(10);
        var recoveries = Measured(course, [.. Enumerable.Range(0, 300).Select(k => Fault(1 + k / 100.0)), Fault(5)]).Recoveries!;
        Assert.InRange(recoveries.Count, 201, 203);
        Assert.Equal(2.6, recoveries[^1].NextOperationSeconds!.Value, 0.05);
        Assert.Equal(2.6, recoveries[^1].RecoveredSeconds!.Value, 0.1);
    }

    [Theory]
    [InlineData(2.01, 2.22, true, 0.22)]
    [InlineData(2.01, 2.22, false, 0.0)]
    [InlineData(5, 5.6, true, 3.6)]
    [InlineData(5, 5.6, false, 0.0)]
    public void A_short_or_a_late_pause_is_an_outage_only_if_somebody_has_waited_through_it(double from, double to, bool waits, double next)
    {
        var course = Operating(10, time => time > from && time < to ? 0 : 100, waits).Finish(10);
        Assert.Equal(next, Measured(course, Fault(2)).Recoveries![0].NextOperationSeconds!.Value, 0.03);
    }

    [Fact]
    public void A_run_that_ends_just_after_a_fault_or_with_its_survivors_blocked_has_not_recovered()
    {
        var course = Operating(3, _ => 100).Finish(3);
        Assert.NotNull(Measured(course, Fault(2)).Recoveries![0].NextOperationSeconds);
        Assert.Null(Measured(course, Fault(2.9)).Recoveries![0].NextOperationSeconds);
        Assert.Null(new RecoveryMeter(course, callers: 2).Measure([Fault(2)], [new(3, "blocked", "")])[0].NextOperationSeconds);
    }

    [Fact]
    public void A_run_that_is_still_warming_up_is_held_to_its_later_rate() =>
        Assert.Equal(
            100,
            Measured(Operating(8, time => time < 2 ? 20 : 100).Finish(8), Fault(4)).Recoveries![0].ThroughputBefore!.Value,
            2.0
        );

    [Fact]
    public void A_look_at_the_course_so_far_changes_nothing_and_gives_a_series_without_figures()
    {
        var recorder = new CourseRecorder(2, new());
        recorder.BeginWait(0, 0.5);
        var report = Plain.WithSeriesUpTo(1.05, recorder.SoFar(2), hasMessages: true);
        Assert.Equal(
            (10, 500, null),
            (report.Series!.Points.Count, Math.Round(report.Series.Points[^1].LongestWaitMs), report.Stats.Throughput)
        );
        recorder.EndWait(0, 3);
        Assert.Equal((0, 2.5), (recorder.Finish(4).UnendedWaits, recorder.Finish(4).Slices.Sum(slice => slice.Waited)));
    }

    [Theory]
    [InlineData(95, 3.0)]
    [InlineData(85, null)]
    public void The_rate_is_back_at_nine_tenths(int later, double? expected)
    {
        var recovery = Measured(
            Operating(10, time => time < 2 ? 100
                    : time < 5 ? 20
                    : later)
                .Finish(10),
            Fault(2)
        ).Recoveries![0];
        Assert.Equal(100, recovery.ThroughputBefore!.Value, 1.0);
        Assert.InRange(recovery.NextOperationSeconds!.Value, 0, 0.06);
        Assert.Equal(expected, recovery.RecoveredSeconds is { } back ? Math.Round(back, 1) : (double?)null);
    }

    [Fact]
    public void An_outage_does_not_lower_the_rate_that_the_next_fault_is_held_to_and_a_crash_belongs_to_its_own_fault()
    {
        var course = Operating(12, time => time is > 2 and < 4 or > 5 and < 8 ? 0 : 100).Finish(12);
        Incident[] faults = [new(2, "pause-silo", "") { Silo = "s" }, new(5, "kill-silo", "") { Silo = "s" }];
        var recoveries = new RecoveryMeter(course, callers: 2).Measure(faults, [new(7.5, "crash", "") { Silo = "s" }]);
        Assert.All(recoveries, recovery => Assert.Equal(100, recovery.ThroughputBefore!.Value, 2.0));
        Assert.Equal([null, 2.5], recoveries.Select(recovery => recovery.NoticedSeconds));
    }

    [Fact]
    public void Waits_that_never_end_count_and_show_in_the_series_as_does_who_is_down()
    {
        var waits = new Distribution();
        var recorder = new CourseRecorder(2, waits);
        recorder.BeginWait(0, 1);
        recorder.BeginWait(1, 1);
        recorder.Crash(1, 2);
        recorder.Restart(1, 3);
        var report = Measured(recorder.Finish(5));
        Assert.Equal(2, report.Stats.UnendedWaits);
        Assert.Equal(1000, waits.Percentiles!.P50, 10.0);
        Assert.Equal(4000, waits.Percentiles.Max, 40.0);
        var point = report.Series!.Points[25];
        Assert.Equal((2.5, 1600, 1, 1), (point.Seconds, Math.Round(point.LongestWaitMs), point.Alive, Assert.Single(point.Down!)));
        Assert.Equal(2, report.Series.Points[35].Alive);
    }

    [Fact]
    public void Instances_of_different_lengths_add_up()
    {
        var sum = Course.Sum([Operating(10, _ => 100).Finish(10), Operating(200, _ => 10).Finish(200)]);
        Assert.Equal(3000, sum.Slices.Sum(slice => slice.Operations), 2.0);
        Assert.Equal(110 * sum.Interval, sum.Slices[3].Operations, 2.0);
    }

    [Theory]
    [InlineData(5, 5, 1)]
    [InlineData(10, 0, 0.5)]
    [InlineData(1, 3, 0.8)]
    public void Fairness_is_Jains_index(long first, long second, double index) =>
        Assert.Equal(
            index,
            (Plain with { Stats = new() { OperationsByProcess = [first, second] } })
                .Measured(Operating(1, _ => 1).Finish(1), [], [], false)
                .Stats.FairnessIndex
        );

    [Fact]
    public void A_step_has_the_time_of_its_stamp_however_late_it_is_judged_and_one_after_the_end_ends_no_outage()
    {
        const long Second = 1_000_000_000,
            Start = 5000 * Second;
        var recorder = new CourseRecorder(1, new());
        var times = new StepTimes(recorder, hasTrueStamps: true);
        StepBatch batch = new(0, 0, [], [], 0);
        times.Received(batch, Start + 4 * Second, TimeSpan.FromSeconds(4), isStopping: false);
        times.Follow([], Start + Second, isProgress: true, operations: 1);
        times.Received(batch, Start + 6 * Second, TimeSpan.FromSeconds(5), isStopping: true);
        times.Follow([], Start + 6 * Second, isProgress: true, operations: 1);
        Assert.Equal([new(0, 1), new(1, 5, IsOpen: true)], recorder.Finish(5).Pauses.OrderBy(pause => pause.From));
    }

    private static Report Plain =>
        new()
        {
            Protocol = "",
            Engine = "run",
            Processes = 2,
            Verdict = Verdict.Holds,
            Properties = new Dictionary<string, PropertyVerdict>(),
            Stats = new(),
        };

    private static Incident Fault(double seconds) => new(seconds, "partition", "");

    private static Report Measured(Course course, params Incident[] faults) => Plain.Measured(course, faults, [], hasMessages: true);

    private static CourseRecorder Operating(double seconds, Func<double, int> rateAt, bool waits = true)
    {
        var recorder = new CourseRecorder(2, new());
        for (var time = 0.001; time < seconds; time += rateAt(time) is > 0 and var rate ? 1.0 / rate : 0.001)
        {
            if (rateAt(time) == 0)
                continue;
            recorder.Count(time, 1);
            recorder.Progress(time);
            recorder.EndWait(0, time);
            if (waits)
                recorder.BeginWait(0, time);
        }

        return recorder;
    }
}
