using System.Globalization;
using System.Text.Json;
using CsvHelper;

namespace Doorway.Experiments;

/// <summary>One line of the results. <paramref name="Verdict"/> may also be "skipped", or "pending" after an interruption.</summary>
internal sealed record ResultRow(
    IReadOnlyDictionary<string, string> Cell,
    string Verdict,
    string? Expected,
    bool Unexpected,
    string? Detail,
    string? Trace,
    string? Silo,
    int? Attempts,
    Report? Report
)
{
    /// <summary>Such as "exhaustive", or "bounded by max-ticket=4".</summary>
    public string? Basis => Report?.DescribeBasis();
}

/// <summary>All that an experiment has found, as <c>results.json</c> has it.</summary>
internal sealed record ExperimentResults(
    int Format,
    string Name,
    string? Question,
    IReadOnlyList<string> Columns,
    IReadOnlyList<ResultRow> Cells
)
{
    public const string Pending = "pending";

    private static readonly JsonSerializerOptions Indented = ReportJson.ForAnyType(indented: true);

    private static readonly (string Name, Func<Stats, object?> Value)[] Figures =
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

    public int Unexpected => Cells.Count(row => row.Unexpected);

    public static ExperimentResults Of(Experiment experiment, ResultFolder folder) =>
        new(
            ResultFolder.Format,
            experiment.Name,
            experiment.Question,
            experiment.Columns,
            [.. experiment.Cells.Select(cell => Row(cell, folder))]
        );

    /// <summary>Such as "12 cells, none unexpected".</summary>
    public string Summarize() => $"{Names.Count(Cells.Count, "cell")}, {(Unexpected == 0 ? "none" : Unexpected)} unexpected";

    public string ToJson() => JsonSerializer.Serialize(this, Indented);

    public void Save(ResultFolder folder)
    {
        File.WriteAllText(folder["results.json"], ToJson() + "\n");
        File.WriteAllText(folder["report.html"], ExperimentPage.Of(this));
        using var csv = CsvWriter.Create(File.Create(folder["results.csv"]), new CsvWriterOptions { Injection = CsvInjection.Escape });
        string[] axes = ["protocol", "engine", .. FirstFormat.LeadingAxes];
        var trailing = FirstFormat.TrailingAxes;

        // Programs may read columns by their places, so those of any further axes come last.
        string[] further = [.. Cells.SelectMany(row => row.Cell.Keys).Except([.. axes, .. trailing])];
        var figures = Figures.Select(figure => figure.Name);
        Write(csv, [.. axes, "verdict", "expected", .. figures, "detail", "trace", .. trailing, "basis", .. further]);
        foreach (var row in Cells)
            Write(
                csv,
                [
                    .. axes.Select(row.Cell.GetValueOrDefault),
                    row.Verdict,
                    row.Expected,
                    .. Figures.Select(figure => row.Report is null ? null : figure.Value(row.Report.Stats)),
                    row.Detail,
                    row.Trace,
                    .. trailing.Select(row.Cell.GetValueOrDefault),
                    row.Basis,
                    .. further.Select(row.Cell.GetValueOrDefault),
                ]
            );
    }

    private static ResultRow Row(PlannedCell cell, ResultFolder folder)
    {
        var result = cell.Skipped is null ? folder.Find(cell) : null;
        var report = cell.Cell.ToJob().Required is { } least ? result?.Report.Requiring(least) : result?.Report;
        return new ResultRow(
            cell.Cell.Labels,
            report?.Verdict.Name() ?? (cell.Skipped is null ? Pending : "skipped"),
            cell.Expected?.Name(),
            report is not null && cell.Expected is { } expected && expected != report.Verdict,
            cell.Skipped ?? report?.Reason ?? (report?.Violation is { } found ? $"{found.Property}: {found.Message}" : null),
            report is not null && ResultFolder.KeepsTrace(report) && File.Exists(folder.TraceOf(cell)) ? folder.TraceName(cell) : null,
            result?.Silo,
            result?.Attempts,
            report
        );
    }

    private static void Write(CsvWriter csv, object?[] fields)
    {
        foreach (var field in fields)
            csv.WriteField(PlainText.Of(Convert.ToString(field, CultureInfo.InvariantCulture) ?? ""));
        csv.EndRecord();
    }
}
