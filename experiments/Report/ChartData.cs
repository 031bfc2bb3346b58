namespace Doorway.Experiments;

/// <summary>What the script of an experiment's report draws. Every mean and interval is worked out here, as those of the tables are.</summary>
internal sealed record ChartData(List<ChartData.Measure> Figures, List<ChartData.Family> Plots, List<ChartData.Timeline> Timelines)
{
    public static ChartData Of(ExperimentResults results)
    {
        var rows = results.Cells.Where(row => row.Runs.Count > 0).ToList();
        var figures = results.Figures;
        var usual = Array.FindAll(figures, figure => figure.IsHeadline) is [_, ..] headlines ? headlines : figures.Take(1);
        string[] apart = [.. results.SettingAxes];
        return new(
            [.. figures.Select(figure => new Measure(figure.Name, figure.Title, figure.Unit))],
            [
                .. results.Plots.Select(plot =>
                    FamilyOf(plot with { Figures = plot.Figures ?? [.. usual.Select(figure => figure.Name)] }, results, rows)
                ),
            ],
            [
                .. rows.GroupBy(row => row.Describe(apart))
                    .Select(setting => new Timeline(setting.Key, [.. setting.SelectMany(CoursesOf)]))
                    .Where(timeline => timeline.Runs.Count > 0),
            ]
        );
    }

    private static Family FamilyOf(Plot plot, ExperimentResults results, List<ResultRow> all)
    {
        var rows = all.FindAll(row => row.Cell.ContainsKey(plot.X));
        string[] splitting =
        [
            .. results.Columns.Except([plot.X, Plot.Seed, .. plot.Facets]).Prepend(plot.Series).OfType<string>().Distinct(),
        ];
        List<string> values = [.. rows.Select(row => row.Cell[plot.X]).Distinct()];
        Line LineOf(IGrouping<string, ResultRow> own)
        {
            var places = own.ToLookup(row => row.Cell[plot.X]);
            var figures = own.SelectMany(row => row.Figures!.Keys).Distinct();
            return new(
                own.Key,
                figures.ToDictionary(name => name, name => values.ConvertAll(value => PointOf(Figure.Named(name), places[value])))
            );
        }

        var facets = rows.GroupBy(row => row.Describe(plot.Facets))
            .Select(facet => new Facet(facet.Key, [.. facet.GroupBy(row => row.Describe(splitting)).Select(LineOf)]));
        return new(plot.X, values, plot.Figures!, plot.IsLogarithmic, [.. facets]);
    }

    private static Point? PointOf(Figure figure, IEnumerable<ResultRow> rows)
    {
        static double Brief(double value) => double.Parse($"{value:G5}");
        var reports = rows.SelectMany(row => row.Runs).Select(run => run.Report).ToList();
        return Estimate.Of(figure, reports) is not { } estimate
            ? null
            : new(
                Brief(estimate.Mean),
                estimate.HasInterval ? [Brief(estimate.Low!.Value), Brief(estimate.High!.Value)] : null,
                estimate.HasInterval ? reports.ConvertAll(report => Brief(figure.Of(report)!.Value)) : null,
                IsDoubtful: rows.Any(row => row.Caveats is not null || row.Verdict == Verdict.Inconclusive.Name())
            );
    }

    private static IEnumerable<Course> CoursesOf(ResultRow row)
    {
        foreach (var report in row.Runs.Select(run => run.Report))
        {
            if (report.Series is not var (interval, all))
                continue;

            // A sliver of an interval at the end would give a wild rate.
            double LengthOf(SeriesPoint point) => Math.Min(interval, report.Stats.Seconds - point.Seconds);
            var points = all.Where(point => LengthOf(point) >= interval / 2).ToList();
            List<double?> Rates(Func<SeriesPoint, long?> count) =>
                points.ConvertAll(point => count(point) is { } known ? Math.Round(known / LengthOf(point), 1) : (double?)null);
            yield return new(
                row.Cell["protocol"],
                interval,
                new()
                {
                    ["throughput"] = Rates(point => point.Operations),
                    ["waiting"] = points.ConvertAll(point => (double?)Math.Round(point.LongestWaitMs, 1)),
                    ["messages"] = Rates(point => point.Messages),
                    ["alive"] = points.ConvertAll(point => (double?)point.Alive),
                },
                [.. (report.Incidents ?? []).Select(each => new Mark(each.Seconds, each.Kind, each.IsFault()))]
            );
        }
    }

    internal sealed record Measure(string Name, string Title, string Unit);

    /// <summary>The charts of one plot. <paramref name="Values"/> are those along the bottom.</summary>
    internal sealed record Family(string Axis, List<string> Values, string[] Shown, bool? IsLogarithmic, List<Facet> Facets);

    internal sealed record Facet(string Title, List<Line> Lines);

    /// <summary>For each figure, a point or nothing at each of the values.</summary>
    internal sealed record Line(string Name, Dictionary<string, List<Point?>> Points);

    internal sealed record Point(double Mean, double[]? Interval, List<double>? Runs, bool IsDoubtful);

    /// <summary>All the runs of one setting.</summary>
    internal sealed record Timeline(string Title, List<Course> Runs);

    internal sealed record Course(string Name, double Interval, Dictionary<string, List<double?>> Values, List<Mark> Marks);

    internal sealed record Mark(double Seconds, string Kind, bool IsFault);
}
