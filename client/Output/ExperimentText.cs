using Doorway.Experiments;

namespace Doorway.Client;

/// <summary>An experiment's results as a table, a line for each cell.</summary>
internal static class ExperimentText
{
    private const int MostReasons = 8;
    private const int Gap = 2;

    private static readonly (string Title, Func<ResultRow, string?> Value)[] Figures =
    [
        ("basis", row => row.Basis),
        ("states", Of("states")),
        ("ops", Of("operations", isBrief: true)),
        ("ops/s", Of("throughput")),
        ("p99 ms", Of("waiting-p99")),
        ("next op s", Of("next-operation")),
        ("overtakes", Of("overtaking", isBrief: true)),
        ("violates", row =>
            string.Join(", ", row.Report!.Properties.Where(pair => pair.Value.Verdict == Verdict.Violated).Select(pair => pair.Key))
        ),
        ("caveats", row => string.Join(", ", row.Caveats?.Select(caveat => caveat.Kind) ?? [])),
    ];

    public static void Print(Terminal terminal, ExperimentResults results, string folder)
    {
        terminal.Wrap("", results.Question is null ? results.Name : $"{results.Name}: {results.Question}");
        terminal.Out.WriteLine();
        List<(string Title, Func<ResultRow, string> Text)> columns =
        [
            .. results.NamingAxes.Select(axis => (axis, new Func<ResultRow, string>(row => row.Cell.GetValueOrDefault(axis, "-")))),
            ("verdict", row => row.DescribeVerdict()),
        ];
        int Width((string Title, Func<ResultRow, string> Text) column) =>
            results.Cells.Select(column.Text).Append(column.Title).Max(text => text.Length) + Gap;
        foreach (var (title, value) in Figures)
        {
            // Figures give way in a narrow terminal. The files have them all.
            (string, Func<ResultRow, string> Text) column = (title, row => row.Report is null ? "" : value(row) ?? "");
            if (results.Cells.Any(row => column.Text(row) != "") && columns.Append(column).Sum(Width) <= terminal.Width)
                columns.Add(column);
        }

        var widths = columns.ConvertAll(Width);
        var fits = widths.Sum() - Gap <= terminal.Width;
        IEnumerable<string> Lines(IEnumerable<string> cells) =>
            fits
                ? [string.Concat(cells.Select((text, k) => text.PadRight(widths[k]))).TrimEnd()]
                : Terminal
                    .Lines(string.Join(", ", cells), terminal.Width - Gap)
                    .Select((line, k) => k == 0 ? line : new string(' ', Gap) + line);
        foreach (var line in Lines(columns.Select(column => column.Title)))
            terminal.Out.WriteLine(terminal.Bold(line));
        foreach (var row in results.Cells)
        {
            foreach (var line in Lines(columns.Select(column => column.Text(row))))
                terminal.Out.WriteLine(row.Unexpected ? terminal.Paint(Verdict.Violated, line) : line);
        }

        terminal.Out.WriteLine();
        var undecided = results.Cells.Where(row => row.Detail is not null && row.Report?.Verdict != Verdict.Violated);
        terminal.Table(undecided.DistinctBy(row => row.Detail).Take(MostReasons).Select(row => (row.Verdict, row.Detail)));
        terminal.Table([
            .. results.Cells.SelectMany(row =>
                (row.Missed ?? []).Select(miss => ("unexpected", (string?)$"{row.Describe(results.NamingAxes)}: {miss}"))
            ),
            .. (results.Baseline?.Differences ?? []).Select(difference =>
                ("baseline", (string?)$"{difference.Cell}: {difference.Message}")
            ),
        ]);
        foreach (var sentence in results.Answer)
            terminal.Wrap("", sentence);
        terminal.Wrap("", $"{results.Summarize()}. Results and traces are in {folder}.");
    }

    private static Func<ResultRow, string?> Of(string figure, bool isBrief = false) =>
        row =>
            row.Figures?.GetValueOrDefault(figure) is not { } estimate ? null
            : isBrief ? Figure.Digits(estimate.Mean)
            : $"{estimate}";
}
