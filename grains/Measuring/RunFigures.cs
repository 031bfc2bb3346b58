using System.Numerics;

namespace Doorway.Grains;

/// <summary>Puts what was measured over time into the report of a run, of registers or of real code. docs/experiments.md defines each figure.</summary>
internal static class RunFigures
{
    public const int MostPoints = 200;
    private const int MostRecoveries = 200;
    private const double ShortestInterval = 0.1;

    /// <summary>
    /// <paramref name="faults"/> are the incidents that were injected, in the order of time, and <paramref name="aftermath"/> those that
    /// came of them.
    /// </summary>
    public static Report Measured(
        this Report report,
        Course course,
        IReadOnlyList<Incident> faults,
        IReadOnlyList<Incident> aftermath,
        bool hasMessages
    )
    {
        var stats = report.Stats;
        var callers = report.Processes * (stats.Instances ?? 1);
        return report with
        {
            Stats = stats with
            {
                Throughput = course.Seconds > 0 ? Math.Round(course.Slices.Sum(slice => slice.Operations) / course.Seconds, 3) : null,
                FairnessIndex = JainsIndex(stats.OperationsByProcess ?? []),
                // A message counts once it is sent, though the run may end before it has left its process.
                Messages = hasMessages ? Math.Max(course.Slices.Sum(slice => slice.Messages), report.Stats.Traffic?.Sent ?? 0) : null,
                CrossSiloMessages = hasMessages ? course.Slices.Sum(slice => slice.Crossings) : null,
                UnendedWaits = course.UnendedWaits,
            },
            Recoveries = faults.Count == 0 ? null : FirstAndWorst(new RecoveryMeter(course, callers).Measure(faults, aftermath)),
            Series = SeriesOf(course, report.Processes, hasMessages),
        };
    }

    /// <summary>For a run of which only a beginning is known. It gets a series as far as that goes, and no figures of time.</summary>
    public static Report WithSeriesUpTo(this Report report, double seconds, Course course, bool hasMessages)
    {
        var series = SeriesOf(course, report.Processes, hasMessages);
        var whole = series.Points.Where((point, k) => k == 0 || point.Seconds + series.IntervalSeconds <= seconds);
        return report with { Series = series with { Points = [.. whole] } };
    }

    /// <summary>Beyond the first ones, each kind of fault keeps those that decide its worst times.</summary>
    private static List<FaultRecovery> FirstAndWorst(List<FaultRecovery> all)
    {
        Func<FaultRecovery, double?>[] times =
        [
            each => each.NoticedSeconds,
            each => each.NextOperationSeconds,
            each => each.RecoveredSeconds,
        ];
        var worst = all.GroupBy(each => each.Kind)
            .SelectMany(kind => times.Select(time => kind.MaxBy(each => time(each) ?? double.MaxValue)))
            .ToHashSet();
        return [.. all.Where((each, k) => k < MostRecoveries || worst.Contains(each))];
    }

    /// <summary>That of Jain, Chiu and Hawe: the square of the mean, over the mean of the squares.</summary>
    private static double? JainsIndex(IReadOnlyList<long> counts) =>
        counts.Sum() == 0 ? null : Math.Round(Math.Pow(counts.Average(), 2) / counts.Average(count => (double)count * count), 4);

    private static TimeSeries SeriesOf(Course fine, int processes, bool hasMessages)
    {
        var course = fine.InSlicesOf(Math.Max(ShortestInterval, fine.Slices.Length * fine.Interval / MostPoints));
        SeriesPoint PointOf(Slice slice, int k) =>
            new(Math.Round(k * course.Interval, 3), slice.Operations, processes - BitOperations.PopCount(slice.Down))
            {
                MeanWaitMs = slice.EndedWaits == 0 ? null : Math.Round(1000 * slice.Waited / slice.EndedWaits, 3),
                LongestWaitMs = Math.Round(1000 * slice.LongestWait, 3),
                Messages = hasMessages ? slice.Messages : null,
                CrossSiloMessages = hasMessages ? slice.Crossings : null,
                Down = slice.Down == 0 ? null : [.. Enumerable.Range(0, processes).Where(process => (slice.Down >> process & 1) == 1)],
            };
        return new(course.Interval, [.. course.Slices.Select(PointOf)]);
    }
}
