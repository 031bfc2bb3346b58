using System.Globalization;
using CsvHelper;

namespace Doorway.Experiments;

/// <summary>Writes an experiment's results into its folder, for people and for programs.</summary>
internal static class ResultFiles
{
    /// <summary>The columns of figures in results.csv, which are as the first release had them.</summary>
    private static readonly (string Name, Func<Stats, double?> Value)[] FirstFigures =
    [
        ("operations", stats => stats.Operations),
        ("accesses", stats => stats.Accesses),
        ("overlapping_reads", stats => stats.OverlappingReads),
        ("states", stats => stats.States),
        ("seconds", stats => stats.Seconds),
        ("waiting_p50_ms", stats => stats.WaitingMs?.P50),
        ("waiting_p99_ms", stats => stats.WaitingMs?.P99),
        ("worst_overtaking", stats => stats.WorstOvertaking),
        ("longest_pause_s", stats => stats.LongestPauseSeconds),
    ];

    public static void Save(this ExperimentResults results, ResultFolder folder)
    {
        File.WriteAllText(folder["results.json"], results.ToJson() + "\n");
        WriteCsv(folder["results.csv"], Cells(results));
        WriteCsv(folder["figures.csv"], Figures(results));
        WriteCsv(folder["series.csv"], Series(results));
        File.WriteAllText(folder["report.html"], ExperimentPage.Of(results));
    }

    private static IEnumerable<object?[]> Cells(ExperimentResults results)
    {
        string[] axes = ["protocol", "engine", .. FirstFormat.LeadingAxes];
        var trailing = FirstFormat.TrailingAxes;

        // Programs may read columns by their places, so those of any further axes come last.
        string[] further = [.. results.Cells.SelectMany(row => row.Cell.Keys).Except([.. axes, .. trailing])];
        yield return
        [
            .. axes,
            "verdict",
            "expected",
            .. FirstFigures.Select(figure => figure.Name),
            "detail",
            "trace",
            .. trailing,
            "basis",
            .. further,
        ];
        foreach (var row in results.Cells)
            yield return
            [
                .. axes.Select(row.Cell.GetValueOrDefault),
                row.Verdict,
                row.Expected,
                .. FirstFigures.Select(figure => row.Runs.Average(run => figure.Value(run.Report.Stats))),
                row.Detail,
                row.Trace,
                .. trailing.Select(row.Cell.GetValueOrDefault),
                row.Basis,
                .. further.Select(row.Cell.GetValueOrDefault),
            ];
    }

    private static IEnumerable<object?[]> Figures(ExperimentResults results)
    {
        yield return [.. results.NamingAxes, "figure", "unit", "mean", "low", "high", "runs", "caveats"];
        foreach (var row in results.Cells.Where(row => row.Figures is not null))
        foreach (var (name, estimate) in row.Figures!)
            yield return
            [
                .. results.NamingAxes.Select(row.Cell.GetValueOrDefault),
                name,
                Figure.Named(name).Unit,
                estimate.Mean,
                estimate.Low,
                estimate.High,
                estimate.Runs,
                string.Join("; ", row.Caveats?.Select(caveat => caveat.Kind) ?? []),
            ];
    }

    private static IEnumerable<object?[]> Series(ExperimentResults results)
    {
        string[] measures = ["operations", "mean_wait_ms", "longest_wait_ms", "messages", "cross_silo_messages", "alive", "down"];
        yield return [.. results.NamingAxes, "repeat", "seconds", "interval_s", .. measures, "incidents"];
        foreach (var (row, run) in results.Cells.SelectMany(row => row.Runs.Select(run => (row, run))))
        {
            if (run.Report.Series is not var (interval, points))
                continue;
            var incidents = (run.Report.Incidents ?? []).ToLookup(incident =>
                Math.Min((int)((decimal)incident.Seconds / (decimal)interval), points.Count - 1)
            );
            foreach (var (k, point) in points.Index())
                yield return
                [
                    .. results.NamingAxes.Select(row.Cell.GetValueOrDefault),
                    run.Repeat,
                    point.Seconds,
                    Math.Round(Math.Clamp(run.Report.Stats.Seconds - point.Seconds, 0, interval), 3),
                    point.Operations,
                    point.MeanWaitMs,
                    point.LongestWaitMs,
                    point.Messages,
                    point.CrossSiloMessages,
                    point.Alive,
                    string.Join(' ', point.Down ?? []),
                    string.Join("; ", incidents[k].Select(incident => $"{incident.Kind} at {incident.Seconds:0.00} s: {incident.Message}")),
                ];
        }
    }

    private static void WriteCsv(string path, IEnumerable<object?[]> records)
    {
        using var csv = CsvWriter.Create(File.Create(path), new CsvWriterOptions { Injection = CsvInjection.Escape });
        foreach (var record in records)
        {
            foreach (var field in record)
                csv.WriteField(PlainText.Of(Convert.ToString(field, CultureInfo.InvariantCulture) ?? ""));
            csv.EndRecord();
        }
    }
}
