using System.Xml.Linq;
using Doorway.Dashboard;
using static Doorway.Experiments.Markup;

namespace Doorway.Experiments;

/// <summary>An experiment's report, as one page. Only its charts need a script, so that it can be read where a CI server forbids those.</summary>
internal static class ExperimentPage
{
    public static string Of(ExperimentResults results)
    {
        var tables = new CellTables(results);
        var charts = ChartData.Of(results);
        var hasIntervals = results.Cells.Any(row => row.Runs.Count > 1);
        var page = Tag(
            "main.report",
            Opening(results),
            Card("settings", "Settings and machine", Settings(results)),
            Card(
                "verdicts",
                "Verdicts",
                Tag("p.quiet", "A violation opens its viewer. The counts lead to the cell's properties."),
                tables.Matrix()
            ),
            charts.Figures.Count == 0
                ? null
                : Card(
                    "plots",
                    "Charts",
                    Tag(
                        "p.quiet",
                        "A bar is a 95% confidence interval, and a faint dot one run. A hollow mean has a caveat, or no verdict."
                    ),
                    Tag("noscript", "The charts need scripts. The table of figures has the same values.")
                ),
            charts.Timelines.Count == 0
                ? null
                : Card("timelines", "Over time", Tag("p.quiet", "A line for each run. ▼ marks a fault, and ▽ what came of one.")),
            results.Comparisons.Count == 0 ? null : Card("rankings", "Which protocols can be told apart", Rankings(results.Comparisons)),
            Card(
                "figures",
                "Figures",
                hasIntervals ? Tag("p.quiet", "Means, with their 95% confidence intervals.") : null,
                tables.Figures()
            ),
            Card("cells", "Each cell", Tag("div.wide", tables.Details()))
        );
        return Pages.Report(results.Name, page.ToString(SaveOptions.DisableFormatting), charts);
    }

    private static XElement Card(string id, string title, params object?[] content) =>
        Tag("section.card", [Id(id), Tag("h2", title), .. content]);

    private static XElement Opening(ExperimentResults results)
    {
        var left = results.Cells.Count(row => row.IsLeftToDo);
        var counts = results.Cells.CountBy(row => row.Verdict).Select(each => Tag($"span.badge.{each.Key}", $"{each.Value:N0} {each.Key}"));
        var surprises = results
            .Cells.Index()
            .Where(each => each.Item.Unexpected)
            .Select(each =>
                Surprise(
                    each.Index,
                    each.Item.Describe(results.NamingAxes),
                    string.Join(
                        "; ",
                        (each.Item.Missed ?? []).Concat(
                            each.Item.HasUnexpectedVerdict ? [$"{each.Item.Verdict}, where {each.Item.Expected} was expected"] : []
                        )
                    ),
                    fails: true
                )
            );
        var differences = results.Baseline?.Differences.Select(each =>
            Surprise(each.Row, each.Cell, each.Message, each.Verdict != Verdict.Holds)
        );
        return Tag(
            "section.card",
            Id("answer"),
            Tag("h1", results.Question ?? results.Name),
            Tag("p.bar", counts, Tag("span.quiet", $"{results.Name}: {results.Summarize()}{(left > 0 ? $", {left:N0} left to do" : "")}.")),
            Tag("ul.answer", results.Answer.Select(sentence => Tag("li", sentence))),
            Tag("ul.wide", surprises, differences)
        );
    }

    private static XElement Surprise(int row, string cell, string what, bool fails) =>
        Tag(fails ? "li.miss" : "li", Link($"#cell-{row}", cell), $": {what}");

    private static XElement Settings(ExperimentResults results)
    {
        static XElement Entry(string name, string value) => Tag("div", Tag("dt", name), Tag("dd", value));
        var axes = results.Columns.Select(axis =>
            Entry(axis, string.Join(", ", results.Cells.Select(row => row.Cell.GetValueOrDefault(axis)).OfType<string>().Distinct()))
        );
        return Tag(
            "div.stack",
            Tag("dl", Entry("varied", results.Columns.Count == 0 ? "nothing" : ""), axes),
            Tag("dl", Entry("fixed", ""), results.Settings.Select(setting => Entry(setting.Key, setting.Value))),
            Tag(
                "dl",
                results.Machines.Select(machine => Entry("machine", machine)),
                results.Baseline is { } baseline ? Entry("baseline", baseline.Folder) : null
            )
        );
    }

    private static XElement Rankings(IEnumerable<Comparison> comparisons) =>
        Table(
            "table.list",
            ["figure", "setting", "from best to worst", "cannot be told apart"],
            comparisons
                .GroupBy(comparison => comparison.Figure)
                .SelectMany(settings => settings)
                .Select(each =>
                    Tag(
                        "tr",
                        Tag("td", each.Figure),
                        Tag("td", each.Setting),
                        Tag("td", each.DescribeRanking()),
                        Tag("td", each.DescribeAlike())
                    )
                )
        );
}
