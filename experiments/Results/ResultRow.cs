using System.Text.Json.Serialization;

namespace Doorway.Experiments;

/// <summary>One repeat of a cell, from 1. Its files are named relative to the folder.</summary>
internal sealed record RepeatResult(int Repeat, Report Report, string? Trace, string? Viewer, MachineLoad? Load);

/// <summary>
/// One line of the results. <paramref name="Verdict"/> may also be "skipped", or "pending" after an interruption. Of several repeats, the
/// first with the worst verdict gives the verdict, the trace and the <paramref name="Report"/>.
/// </summary>
internal sealed record ResultRow(
    IReadOnlyDictionary<string, string> Cell,
    string Verdict,
    string? Expected,
    string? Detail,
    string? Trace,
    string? Silo,
    int? Attempts,
    Report? Report
)
{
    public const string Pending = "pending";
    public const string Skipped = "skipped";

    public bool Unexpected => HasUnexpectedVerdict || Missed is not null;

    /// <summary>Such as "exhaustive", or "bounded by max-ticket=4".</summary>
    public string? Basis => Report?.DescribeBasis();

    /// <summary>By name, those that all its runs have.</summary>
    public IReadOnlyDictionary<string, Estimate>? Figures { get; private init; }

    /// <summary>The bounds on figures that it has missed.</summary>
    public IReadOnlyList<string>? Missed { get; private init; }

    /// <summary>Why its figures are not to be trusted.</summary>
    public IReadOnlyList<Caveat>? Caveats { get; private init; }

    /// <summary>All its runs, if it is repeated.</summary>
    public IReadOnlyList<RepeatResult>? Repeats => Planned.Repeats > 1 ? Runs : null;

    /// <summary>The page that shows the trace.</summary>
    public string? Viewer { get; private init; }

    [JsonIgnore]
    public IReadOnlyList<RepeatResult> Runs { get; private init; } = [];

    [JsonIgnore]
    public PlannedCell Planned { get; private init; } = null!;

    [JsonIgnore]
    public bool IsLeftToDo => Runs.Count < Planned.Runs.Count;

    [JsonIgnore]
    public bool HasUnexpectedVerdict => Report is not null && Expected is not null && Expected != Verdict;

    public static ResultRow Of(PlannedCell cell, ResultFolder folder)
    {
        List<(CellResult Stored, RepeatResult Run)> done = [];
        foreach (var run in cell.Runs)
            if (folder.Find(run) is { } stored)
                done.Add((stored, RunOf(run, stored, folder)));
        var runs = done.ConvertAll(each => each.Run);
        var reports = runs.ConvertAll(run => run.Report);

        // A repeat that is still to come might be worse, unless there is a violation already.
        var (result, worst) = done.OrderBy(each => Rank(each.Run.Report.Verdict)).FirstOrDefault();
        if (runs.Count < cell.Runs.Count && worst?.Report.Verdict != Model.Verdict.Violated)
            (result, worst) = (null, null);
        var report = worst?.Report;
        List<string> missed = [.. cell.Bounds.Select(bound => bound.MissedBy(reports)).OfType<string>()];
        if (cell is { Bounds.Count: > 0, Expected: null, Cell.Engine: not Engine.Check } && report?.Violation is not null)
            missed.Add("a violation ended it, so its figures meet no bound; expect the verdict violated if that is right");
        if (cell is { Bounds.Count: > 0, Expected: null } && reports.Exists(each => each.Verdict == Model.Verdict.Inconclusive))
            missed.Add("it is inconclusive, so its figures meet no bound; expect that verdict if it is right");
        var figures = cell
            .Figures.Select(figure => (figure.Name, Estimate: Estimate.Of(figure, reports)))
            .Where(each => each.Estimate is not null);
        return new(
            cell.Cell.Labels,
            report?.Verdict.Name() ?? (cell.Skipped is null ? Pending : Skipped),
            cell.Expected?.Name(),
            cell.Skipped ?? report?.Reason ?? (report?.Violation is { } found ? $"{found.Property}: {found.Message}" : null),
            worst?.Trace,
            result?.Silo,
            result?.Attempts,
            report
        )
        {
            Planned = cell,
            Runs = runs,
            Viewer = worst?.Viewer,
            Figures = runs.Count == 0 ? null : figures.ToDictionary(each => each.Name, each => each.Estimate!),
            Missed = missed.Count == 0 ? null : missed,
            Caveats = cell.Cell.Engine == Engine.Run && Caveat.About(runs).ToList() is [_, ..] caveats ? caveats : null,
        };
    }

    /// <summary>Its values on some axes, such as "processes 4, delay 1ms". A protocol goes by its name alone.</summary>
    public string Describe(IEnumerable<string> axes) =>
        string.Join(", ", axes.Where(Cell.ContainsKey).Select(axis => axis == "protocol" ? Cell[axis] : $"{axis} {Cell[axis]}"));

    /// <summary>Such as "violated (expected holds)".</summary>
    public string DescribeVerdict() => HasUnexpectedVerdict ? $"{Verdict} (expected {Expected})" : Verdict;

    private static int Rank(Verdict verdict) =>
        verdict switch
        {
            Model.Verdict.Violated => 0,
            Model.Verdict.Holds => 2,
            _ => 1,
        };

    private static RepeatResult RunOf(PlannedCell run, CellResult stored, ResultFolder folder)
    {
        var report = run.Cell.ToJob().Required is { } least ? stored.Report.Requiring(least) : stored.Report;
        string? IfThere(string name) => ExperimentCell.KeepsTrace(report) && File.Exists(folder[name]) ? name : null;
        return new(run.Cell.Repeat + 1, report, IfThere(folder.TraceName(run)), IfThere(folder.ViewerName(run)), stored.Load);
    }
}
