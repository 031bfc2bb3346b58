using System.Xml.Linq;
using static Doorway.Experiments.Markup;

namespace Doorway.Experiments;

/// <summary>The parts of an experiment's report that have something for each cell.</summary>
internal sealed class CellTables(ExperimentResults results)
{
    /// <summary>With more values than this, an axis goes down the page.</summary>
    private const int MostColumns = 8;

    private readonly List<(int Number, ResultRow Row)> cells = [.. results.Cells.Index()];

    /// <summary>The verdicts at a glance. Seeds share a box, and of the other axes the last goes across.</summary>
    public XElement Matrix()
    {
        string ValueOf(ResultRow row, string? axis) => axis is null ? "" : row.Cell.GetValueOrDefault(axis, "-");
        List<string> ValuesOf(string? axis) => [.. results.Cells.Select(row => ValueOf(row, axis)).Distinct()];
        var across = results.SettingAxes.LastOrDefault(axis => ValuesOf(axis).Count <= MostColumns);
        string[] down = [.. results.NamingAxes.Where(axis => axis != across && axis != Plot.Seed)];
        var columns = ValuesOf(across);
        var rows = cells
            .GroupBy(cell => cell.Row.Describe(down))
            .Select(line =>
                Tag(
                    "tr",
                    Tag("th", line.Key),
                    columns.Select(column =>
                        Tag("td", line.Where(cell => ValueOf(cell.Row, across) == column).Select(cell => Brief(cell.Number, cell.Row)))
                    )
                )
            );
        return Table("table.matrix", columns.Select(column => across is null ? "verdict" : $"{across} {column}").Prepend(""), rows);
    }

    public XElement Figures()
    {
        var figures = results.Figures;
        var rows = cells
            .Where(cell => cell.Row.Figures is not null)
            .Select(cell =>
                Tag(
                    "tr",
                    Tag("th", Link($"#cell-{cell.Number}", cell.Row.Describe(results.NamingAxes))),
                    Tag("td.doubt", string.Join(", ", cell.Row.Caveats?.Select(caveat => caveat.Kind) ?? [])),
                    figures.Select(figure => Tag("td", Value(cell.Row, figure)))
                )
            );
        return Table(
            "table.list.figures",
            ["cell", "caveats", .. figures.Select(figure => figure.Unit == "" ? figure.Name : $"{figure.Name} ({figure.Unit})")],
            rows
        );
    }

    public IEnumerable<XElement> Details() =>
        cells.Select(cell =>
            Tag(
                "details",
                Tag("summary", Badge(cell.Row), " ", cell.Row.Describe(results.NamingAxes), " ", Tag("span.quiet", Counts(cell.Row))),
                Tag(
                    "div.cell",
                    Id($"cell-{cell.Number}"),
                    cell.Row.Report is null && cell.Row.Detail is { } why ? Tag("p", why) : null,
                    cell.Row.Missed?.Select(miss => Tag("p.miss", miss)),
                    cell.Row.Caveats?.Select(caveat => Tag("p.doubt", $"{caveat.Kind}: {caveat.Message}")),
                    cell.Row.Runs.Select(run => Run(run, isOneOfMany: cell.Row.Planned.Repeats > 1))
                )
            )
        );

    /// <summary>Where only some runs have a figure it has no mean, and the table says in how many it was seen.</summary>
    private static string Value(ResultRow row, Figure figure) =>
        row.Figures!.TryGetValue(figure.Name, out var estimate) ? $"{estimate}"
        : !row.Planned.Figures.Contains(figure) ? ""
        : row.Runs.Count(run => figure.Of(run.Report) is not null) is > 0 and var seen ? $"seen in {seen} of {row.Runs.Count}"
        : "not seen";

    private static XElement Badge(ResultRow row) =>
        Tag(
            $"span.badge.{row.Verdict}{(row.Unexpected ? ".unexpected" : "")}",
            row.Verdict + (row.HasUnexpectedVerdict ? $" (expected: {row.Expected})" : "")
        );

    private static XElement Brief(int number, ResultRow row) =>
        Tag(
            "div.verdict",
            Link(row.Viewer ?? $"#cell-{number}", Badge(row)),
            " ",
            Link($"#cell-{number}", Tag("span.basis", Counts(row))),
            row.Detail is null ? null : Tag("div.reason", row.Detail),
            row.Missed?.Select(miss => Tag("div.reason.miss", miss))
        );

    private static string Counts(ResultRow row)
    {
        if (row.Report is null)
            return row.Runs.Count == 0 ? "" : $"{row.Runs.Count} of {row.Planned.Runs.Count} runs are done";
        var alike = row.Runs.Count(run => run.Report.Verdict == row.Report.Verdict);
        var (least, most) = (row.Runs.Min(run => run.Report.Stats.Operations), row.Runs.Max(run => run.Report.Stats.Operations));
        string?[] parts =
        [
            row.Basis,
            row.Runs.Count > 1 ? $"{alike} of {row.Runs.Count} runs" : null,
            row.Report.Stats.States is { } states ? Names.Count(states, "state") : null,
            most is not { } count ? null : (least < most ? $"{least:N0} to " : "") + Names.Count(count, "operation"),
            row.Cell.ContainsKey(Plot.Seed) && row.Planned.Cell.Values.GetValueOrDefault(Plot.Seed) is [not "1" and var seed]
                ? $"seed {seed}"
                : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private static XElement Run(RepeatResult run, bool isOneOfMany)
    {
        var report = run.Report;
        string?[] facts =
        [
            isOneOfMany ? $"run {run.Repeat}" : null,
            report.Seed is { } seed ? $"seed {seed}" : null,
            $"{report.Stats.Seconds:0.0#} s",
            report.Stats.OperationsByProcess is { } counts
                ? $"operations by process {string.Join(" / ", counts.Select(count => $"{count:N0}"))}"
                : null,
        ];
        return Tag(
            "div.run",
            Tag(
                "p.quiet",
                string.Join(", ", facts.OfType<string>()),
                run.Viewer is null ? null : new object[] { " · ", Link(run.Viewer, "viewer") },
                run.Trace is null ? null : new object[] { " · ", Link(run.Trace, "trace") }
            ),
            Tag(
                "ul",
                report.Properties.Select(each =>
                    Tag(
                        "li",
                        Tag($"span.badge.{each.Value.Verdict.Name()}", each.Value.Verdict.Name()),
                        $" {each.Key}: {each.Value.Detail}"
                    )
                ),
                report.Incidents?.Select(incident => Tag("li.quiet", $"at {incident.Seconds:0.00} s: {incident.Message}")),
                report.Notes.Select(note => Tag("li.quiet", note))
            )
        );
    }
}
