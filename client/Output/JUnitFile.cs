using System.Xml.Linq;
using Doorway.Experiments;

namespace Doorway.Client;

/// <summary>
/// Results as the JUnit XML that CI servers show. It is green exactly if the exit status is 0: a violation is a failure, and whatever is
/// inconclusive or refused is an error.
/// </summary>
internal static class JUnitFile
{
    private const string Failure = "failure";
    private const string Error = "error";
    private const string Skipped = "skipped";

    /// <summary>A test case for each property.</summary>
    public static string Of(Report report)
    {
        var suite = $"{report.Engine} {report.Protocol}";
        List<XElement> cases =
        [
            .. report.Properties.Select(each =>
                Case(
                    suite,
                    each.Key,
                    each.Value.Verdict switch
                    {
                        Verdict.Violated => Failure,
                        Verdict.Inconclusive when report.Verdict != Verdict.Holds => Error,
                        Verdict.Holds => null,
                        _ => Skipped,
                    },
                    $"{each.Value.Verdict.Name()}: {each.Value.Detail}"
                )
            ),
        ];
        var isTold = cases.Exists(each => each.Element(report.Verdict == Verdict.Violated ? Failure : Error) is not null);
        if (report.Error is not null || report.Verdict != Verdict.Holds && !isTold)
            cases.Add(
                Case(
                    suite,
                    "verdict",
                    report.Verdict == Verdict.Violated ? Failure : Error,
                    report.Error?.Message ?? report.Violation?.Message ?? report.Reason ?? ""
                )
            );
        return Document(suite, cases, report.Stats.Seconds);
    }

    /// <summary>A test case for each cell, which fails if it is not as expected, or as in the baseline.</summary>
    public static string Of(ExperimentResults results)
    {
        var differences = (results.Baseline?.Differences ?? []).ToLookup(each => (each.Row, each.Verdict), each => each.Message);
        var added = results.Baseline?.Added.ToHashSet() ?? [];
        static double SecondsOf(ResultRow row) => row.Runs.Sum(run => run.Report.Stats.Seconds);
        XElement CaseOf(ResultRow row, int number)
        {
            var verdict = row.DescribeVerdict() + (row.Detail is null ? "" : $": {row.Detail}");
            string[] wrongs =
            [
                .. row.HasUnexpectedVerdict ? [verdict] : Array.Empty<string>(),
                .. row.Missed ?? [],
                .. differences[(number, Verdict.Violated)],
            ];
            var (outcome, message) =
                wrongs.Length > 0 ? (Failure, string.Join("; ", wrongs))
                : row.IsLeftToDo ? (Error, "it is left to do")
                : differences.Contains((number, Verdict.Inconclusive))
                    ? (Error, string.Join("; ", differences[(number, Verdict.Inconclusive)]))
                : added.Contains(number) && row is { Expected: null, Planned.Bounds.Count: 0 }
                    ? (Skipped, $"the baseline lacks it; {verdict}")
                : (row.Report is null ? Skipped : null, verdict);
            return Case(results.Name, row.Describe(results.NamingAxes), outcome, message, SecondsOf(row));
        }

        return Document(results.Name, [.. results.Cells.Select(CaseOf)], results.Cells.Sum(SecondsOf));
    }

    /// <summary>For a command that has given no result, so that the file of an earlier one is not taken for its own.</summary>
    public static string OfRefusal(string command, string why) => Document(command, [Case(command, "input", Error, why)], 0);

    /// <summary>Whether there is a file with anything else in it, such as an input or a journal that was named by mistake.</summary>
    public static bool WouldDestroy(string path)
    {
        if (path == "" || new FileInfo(path) is not { Exists: true, Length: > 0 })
            return false;
        using var reader = new StreamReader(path);
        var start = new char[512];
        return !start.AsSpan(0, reader.ReadBlock(start)).Contains("<testsuite", StringComparison.Ordinal);
    }

    private static XElement Case(string suite, string name, string? outcome, string message, double seconds = 0) =>
        new(
            "testcase",
            new XAttribute("classname", XmlText.Of(suite)),
            new XAttribute("name", XmlText.Of(name)),
            new XAttribute("time", $"{seconds:0.###}"),
            outcome is null
                ? new XElement("system-out", XmlText.Of(message))
                : new XElement(outcome, new XAttribute("message", XmlText.Of(message)), XmlText.Of(message))
        );

    private static string Document(string name, List<XElement> cases, double seconds)
    {
        XAttribute Count(string attribute, string outcome) => new(attribute, cases.Count(each => each.Element(outcome) is not null));
        XAttribute[] sums =
        [
            new("name", XmlText.Of(name)),
            new("tests", cases.Count),
            Count("failures", Failure),
            Count("errors", Error),
            new("time", $"{seconds:0.###}"),
        ];
        var suites = new XElement("testsuites", sums, new XElement("testsuite", sums, Count("skipped", Skipped), cases));
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{suites}\n";
    }
}
