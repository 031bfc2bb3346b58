using System.Text.Encodings.Web;
using Doorway.Dashboard;

namespace Doorway.Experiments;

/// <summary>
/// An experiment's report as one page without scripts: its verdicts as a matrix, and its figures as plots over the same columns.
/// </summary>
internal sealed class ExperimentPage
{
    /// <summary>More lines than this cannot be told apart.</summary>
    private const int MostLines = 8;

    private static readonly string[] Markers = ["●", "■", "▲", "◆", "○", "□", "△", "◇"];

    private static readonly (string Title, Func<Stats, double?> Value)[] Figures =
    [
        ("States", stats => stats.States),
        ("Operations a second", stats => stats.Seconds > 0 ? stats.Operations / stats.Seconds : null),
        ("Waiting, 99th percentile (ms)", stats => stats.WaitingMs?.P99),
        ("Worst overtaking", stats => stats.WorstOvertaking),
        ("Longest pause (s)", stats => stats.LongestPauseSeconds),
    ];

    private readonly string across;
    private readonly List<string> down;
    private readonly List<string> columns;
    private readonly List<IGrouping<string, ResultRow>> rows;

    private ExperimentPage(ExperimentResults results)
    {
        // Seeds share a box. Of the other axes, the last goes across.
        var axes = results.Columns.Where(axis => axis != "seed").ToList();
        across = axes.LastOrDefault(axis => axis != "protocol") ?? "engine";
        down = [.. axes.Prepend("protocol").Distinct().Where(axis => axis != across)];
        columns = [.. results.Cells.Select(ColumnOf).Distinct()];
        rows = [.. results.Cells.GroupBy(row => string.Join(", ", down.Select(axis => row.Cell.GetValueOrDefault(axis, "-"))))];
    }

    public static string Of(ExperimentResults results)
    {
        var page = new ExperimentPage(results);
        return Pages.Whole(
            results.Name,
            $"""
            <main><section class="card"><h1>{Text(results.Name)}</h1><p>{Text(results.Question ?? "")}</p>
            <p class="quiet">{results.Summarize()}. A violation links to its trace.</p>{page.Matrix()}</section>
            <section class="plots">{string.Concat(Figures.Select(page.Plot))}</section></main>
            """
        );
    }

    private static string Text(string text) => HtmlEncoder.Default.Encode(text);

    private static string Box(IEnumerable<ResultRow> cells) =>
        string.Join(
            ' ',
            cells
                .GroupBy(cell => (cell.Verdict, cell.Unexpected, cell.Basis))
                .Select(alike =>
                {
                    var first = alike.First();
                    var words = Text(
                        first.Verdict
                            + (alike.Count() > 1 ? $" ×{alike.Count()}" : "")
                            + (first.Unexpected ? $" (expected: {first.Expected})" : "")
                    );
                    var content = first.Trace is null ? words : $"""<a href="{Text(first.Trace)}">{words}</a>""";
                    var classes = $"badge {first.Verdict}{(first.Unexpected ? " unexpected" : "")}";
                    return $"""<span class="{classes}" title="{Text(first.Detail ?? "")}">{content}</span> <span class="basis">{Text(first.Basis ?? "")}</span>""";
                })
        );

    private string ColumnOf(ResultRow row) => row.Cell.GetValueOrDefault(across, "-");

    private IEnumerable<IEnumerable<ResultRow>> ByColumn(IEnumerable<ResultRow> row) =>
        columns.Select(column => row.Where(cell => ColumnOf(cell) == column));

    private string Matrix()
    {
        static string Row(string title, IEnumerable<string> cells) => $"<tr><th>{Text(title)}</th>{string.Concat(cells)}</tr>";
        var head = Row(string.Join(", ", down), columns.Select(column => $"<th>{Text(across)}: {Text(column)}</th>"));
        var body = rows.Select(row => Row(row.Key, ByColumn(row).Select(cells => $"<td>{Box(cells)}</td>")));
        return $"""<table class="matrix">{head}{string.Concat(body)}</table>""";
    }

    private string Plot((string Title, Func<Stats, double?> Value) figure)
    {
        double? Mean(IEnumerable<ResultRow> cells) => cells.Average(cell => cell.Report is null ? null : figure.Value(cell.Report.Stats));
        var lines = rows.Select(row => (row.Key, Values: ByColumn(row).Select(Mean).ToList()))
            .Where(line => line.Values.Exists(value => value is not null))
            .ToList();
        if (lines.Count == 0)
            return "";
        var shown = lines.Take(MostLines).ToList();
        var top = Math.Max(1e-9, shown.Max(line => line.Values.Max()!.Value));
        string X(int column) => $"{70 + (column + 0.5) * 420 / columns.Count:0.#}";
        string Y(double value) => $"{170 - 155 * value / top:0.#}";
        string Level(double value) =>
            $"""
                <line class="grid" x1="70" x2="490" y1="{Y(value)}" y2="{Y(value)}"/>
                <text class="end" x="64" y="{Y(value)}">{value.ToString(top >= 20 ? "N0" : "0.##")}</text>
                """;
        var grid =
            Level(0)
            + Level(top / 2)
            + Level(top)
            + string.Concat(columns.Select((column, k) => $"""<text class="middle" x="{X(k)}" y="188">{Text(column)}</text>"""));
        var drawn = shown.Select(
            (line, n) =>
            {
                var points = line
                    .Values.Index()
                    .Where(point => point.Item is not null)
                    .Select(point => (X: X(point.Index), Y: Y(point.Item!.Value)))
                    .ToList();
                var path = string.Join(' ', points.Select(point => $"{point.X},{point.Y}"));
                var markers = points.Select(point => $"""<text class="middle" x="{point.X}" y="{point.Y}">{Markers[n]}</text>""");
                return $"""<g class="series s{n}"><polyline points="{path}"/>{string.Concat(markers)}</g>""";
            }
        );
        var legend =
            string.Concat(shown.Select((line, n) => $"<span><span class=\"series s{n}\">{Markers[n]}</span> {Text(line.Key)}</span>"))
            + (lines.Count > MostLines ? $"<span>and {lines.Count - MostLines} more in results.csv</span>" : "");
        return $"""
            <figure class="card"><h2>{figure.Title}, by {Text(across)}</h2>
            <svg viewBox="0 0 500 200" role="img">{grid}{string.Concat(drawn)}</svg>
            <figcaption class="legend">{legend}</figcaption></figure>
            """;
    }
}
