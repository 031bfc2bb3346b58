using System.Text.Json;
using System.Text.Json.Serialization;

namespace Doorway.Experiments;

/// <summary>All that an experiment has found, as <c>results.json</c> has it.</summary>
internal sealed record ExperimentResults(
    int Format,
    string Name,
    string? Question,
    IReadOnlyList<string> Columns,
    IReadOnlyList<ResultRow> Cells
)
{
    private static readonly JsonSerializerOptions Indented = ReportJson.ForAnyType(indented: true);

    public int Unexpected => Cells.Count(row => row.Unexpected);

    public IReadOnlyList<string> Answer => Experiments.Answer.Of(this);

    /// <summary>The settings that do not vary.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; private init; } = new Dictionary<string, string>();

    /// <summary>Where the results were made, as far as they say.</summary>
    public IReadOnlyList<string> Machines { get; private init; } = [];

    public IReadOnlyList<Comparison> Comparisons { get; private init; } = [];

    public BaselineResult? Baseline { get; private init; }

    [JsonIgnore]
    public IReadOnlyList<Plot> Plots { get; private init; } = [];

    /// <summary>The axes that tell a cell from the others, and always its protocol.</summary>
    [JsonIgnore]
    public IEnumerable<string> NamingAxes => Columns.Prepend("protocol").Distinct();

    /// <summary>The axes that tell one setting from another. Protocols are compared within a setting, and seeds count as repeats.</summary>
    [JsonIgnore]
    public IEnumerable<string> SettingAxes => Columns.Except(["protocol", Plot.Seed]);

    /// <summary>The figures that some cell has.</summary>
    [JsonIgnore]
    public Figure[] Figures => Array.FindAll(Figure.All, figure => Cells.Any(row => row.Figures?.ContainsKey(figure.Name) == true));

    /// <summary>Whether the experiment as a whole came out as it should.</summary>
    [JsonIgnore]
    public Verdict Outcome =>
        Unexpected > 0 || Baseline?.Count(Verdict.Violated) > 0 ? Verdict.Violated
        : Cells.Any(row => row.IsLeftToDo) || Baseline?.Count(Verdict.Inconclusive) > 0 ? Verdict.Inconclusive
        : Verdict.Holds;

    public static ExperimentResults Of(Experiment experiment, ResultFolder folder, Baseline? baseline = null)
    {
        var columns = experiment.Columns;
        List<ResultRow> rows = [.. experiment.Cells.Select(cell => ResultRow.Of(cell, folder))];
        var stored = experiment.Cells.SelectMany(cell => cell.Runs).Select(folder.Find).OfType<CellResult>();
        var results = new ExperimentResults(ResultFolder.Format, experiment.Name, experiment.Question, columns, rows)
        {
            Settings = experiment
                .Cells.Where(cell => cell.Skipped is null)
                .SelectMany(cell => SettingsOf(cell, folder.Cluster))
                .Where(setting => !columns.Contains(setting.Name))
                .GroupBy(setting => setting.Name, setting => setting.Value)
                .ToDictionary(values => values.Key, values => string.Join(" or ", values.Distinct())),
            Machines = [.. stored.Select(result => result.Machine ?? "one that an earlier release did not record").Distinct()],
            Plots = experiment.Plots ?? Plot.Usual(columns),
        };
        return results with
        {
            Comparisons = [.. Comparison.Among(rows, [.. results.SettingAxes])],
            Baseline = baseline?.Compare(rows, [.. results.NamingAxes]),
        };
    }

    /// <summary>Such as "12 cells, none unexpected".</summary>
    public string Summarize() => $"{Names.Count(Cells.Count, "cell")}, {(Unexpected == 0 ? "none" : Unexpected)} unexpected";

    public string ToJson() => JsonSerializer.Serialize(this, Indented);

    private static IEnumerable<(string Name, string Value)> SettingsOf(PlannedCell planned, ClusterChoice cluster)
    {
        var cell = planned.Cell;
        var isReal = planned.Protocol is RealClass;
        foreach (
            var (name, label) in cell.Labels.Where(label =>
                label.Value != Axis.AsUsual && (!isReal || RealJob.Takes(label.Key) || label.Key is "protocol" or "engine")
            )
        )
            yield return (name, label);
        foreach (var (name, items) in cell.Values.Where(value => !cell.Labels.ContainsKey(value.Key) && value.Key != "duration"))
            yield return (name, Axis.Named(name).IsFile ? items[0] : Notation.Join(items));
        if (cell.Engine == Engine.Simulate && cell.Values.TryGetValue("duration", out var time))
            yield return ("duration", time[0]);
        if (cell.ToRunOptions() is not { } run)
            yield break;
        yield return ("duration", Durations.Format(run.Duration));
        yield return ("cluster", isReal ? "an isolated silo for each process of real code" : $"{cell.ClusterWithin(cluster)}");
        yield return ("repeat", $"{planned.Repeats}");
        yield return ("warmup", cell.WarmUp > TimeSpan.Zero ? Durations.Format(cell.WarmUp) : "none");
    }
}
