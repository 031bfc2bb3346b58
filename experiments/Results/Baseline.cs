using System.Text.Json;

namespace Doorway.Experiments;

/// <summary>Something about a cell that is not as it was.</summary>
/// <param name="Row">The cell's place in the results, from 0.</param>
/// <param name="Cell">Its name.</param>
/// <param name="Message">What has changed.</param>
/// <param name="Verdict">It holds if a figure is better, is violated if anything is worse, and is inconclusive if that cannot be told.</param>
internal sealed record Difference(int Row, string Cell, string Message, Verdict Verdict);

/// <summary>What came of comparing results with a baseline.</summary>
/// <param name="Folder">As the user named it.</param>
/// <param name="Compared">How many cells both have.</param>
/// <param name="Added">The rows of the cells that it does not have.</param>
/// <param name="Dropped">How many of its cells have no result now.</param>
/// <param name="Differences">All that there are.</param>
internal sealed record BaselineResult(
    string Folder,
    int Compared,
    IReadOnlyList<int> Added,
    int Dropped,
    IReadOnlyList<Difference> Differences
)
{
    public int Count(Verdict verdict) => Differences.Count(difference => difference.Verdict == verdict);
}

/// <summary>Earlier results. A cell is matched by its values on the axes that vary, so a setting that all cells share may have changed.</summary>
internal sealed class Baseline
{
    /// <summary>How often chance alone may fail a whole experiment. It is shared out among all the figures of all its cells.</summary>
    private const double Risk = 0.01;

    /// <summary>Intervals know only the noise within one experiment, and a machine also drifts between two.</summary>
    private const double LeastShare = 0.15;

    private readonly string folder;
    private readonly string[] axes;
    private readonly ILookup<string, StoredRow> rows;

    private Baseline(string folder, StoredResults stored, Experiment experiment)
    {
        this.folder = folder;
        var (now, before) = (experiment.Cells.Select(planned => planned.Cell.Labels), stored.Cells.Select(row => row.Cell));
        axes = [.. VaryingAxes(now).Union(VaryingAxes(before)).Union(["protocol", "engine"])];
        rows = stored.Cells.Where(row => row.Report is not null || row.Verdict == ResultRow.Pending).ToLookup(row => PlaceOf(row.Cell));
    }

    /// <exception cref="BadInputException">There are no results, they would be overwritten, or they have none of the experiment's cells.</exception>
    public static Baseline Open(string folder, Experiment experiment, string destination)
    {
        var path = File.Exists(folder) ? folder : Path.Combine(folder, "results.json");
        if (!File.Exists(path))
            throw new BadInputException($"the baseline '{folder}' has no results.json; name the folder that an experiment has written");
        if (FilePaths.AreSame(path, Path.Combine(destination, "results.json")))
            throw new BadInputException($"the new results would go to the baseline '{folder}'; name another folder for them with --out");
        var baseline = new Baseline(folder, Read(path), experiment);
        // One engine's cells must not pass for all, where the baseline has those of another too.
        var engines = baseline.rows.SelectMany(same => same).Select(row => row.Cell.GetValueOrDefault("engine")).ToHashSet();
        var shared = experiment.Cells.Where(planned => planned.Skipped is null && engines.Contains(planned.Cell.Engine.Name())).ToList();
        bool IsMatched(PlannedCell planned) => baseline.rows.Contains(baseline.PlaceOf(planned.Cell.Labels));
        var unmatched = shared.GroupBy(planned => planned.Cell.Engine).FirstOrDefault(cells => !cells.Any(IsMatched));
        return shared.Count > 0 && unmatched is null
            ? baseline
            : throw new BadInputException(
                $"the baseline '{folder}' has a result for none of these cells{(shared.Exists(IsMatched) ? $" of {unmatched!.Key.Name()}" : "")}; "
                    + $"they are matched by {string.Join(", ", baseline.axes)}"
            );
    }

    public BaselineResult Compare(IReadOnlyList<ResultRow> results, string[] namingAxes)
    {
        var judged = results.Index().Where(each => each.Item.Report is not null).ToList();
        var pairs = judged
            .SelectMany(each => rows[PlaceOf(each.Item.Cell)].Take(1).Select(was => (each.Index, Now: each.Item, Was: was)))
            .ToList();
        static IEnumerable<Figure> Gated(ResultRow row) => row.Planned.Figures.Where(figure => figure.Better != Better.Neither);
        var risk = Risk / Math.Max(1, pairs.Sum(pair => Gated(pair.Now).Count()));
        var differences = pairs.SelectMany(pair =>
            Changes(pair.Was, pair.Now, Gated(pair.Now), risk)
                .Select(change => new Difference(pair.Index, pair.Now.Describe(namingAxes), change.Message, change.Verdict))
        );
        return new(
            folder,
            pairs.Count,
            [.. judged.Select(each => each.Index).Except(pairs.Select(pair => pair.Index))],
            rows.Select(row => row.Key).Except(judged.Select(each => PlaceOf(each.Item.Cell))).Count(),
            [.. differences]
        );
    }

    /// <summary>How a figure has changed, if it has beyond doubt or may well have.</summary>
    public static (string Message, Verdict Verdict)? Change(Figure figure, List<Report> earlier, List<Report> later, double risk)
    {
        if (Estimate.Of(figure, earlier) is not { } was)
            return null;

        // One run that did not recover in time may be chance. That none did is not.
        if (Estimate.Of(figure, later) is not { } now)
        {
            var seen = later.Count(run => figure.Of(run) is not null);
            return (
                $"{figure.Name} was {figure.Format(was)}, and is now seen in {seen} of {later.Count} runs",
                seen == 0 ? Verdict.Violated : Verdict.Inconclusive
            );
        }

        var (less, more) = (Math.Min(was.Mean, now.Mean), Math.Max(was.Mean, now.Mean));
        if (more - less <= Math.Max(figure.LeastDifference, LeastShare * more))
            return null;
        var isWorse = now.Mean > was.Mean == (figure.Better == Better.Lower);
        var both = $"{figure.Format(now)}, where it was {figure.Format(was)}";
        if (now.IsApartFrom(was) && now.DiffersFrom(was, risk))
            return isWorse ? ($"{figure.Name} is worse: {both}", Verdict.Violated) : ($"{figure.Name} is better: {both}", Verdict.Holds);

        // A few noisy runs have intervals so wide that nothing is beyond them.
        var (lower, higher) = now.Mean > was.Mean ? (earlier, later) : (later, earlier);
        return isWorse && more >= 2 * less && lower.Max(figure.Of) < higher.Min(figure.Of)
            ? ($"{figure.Name} may be far worse, which more repeats would show: {both}", Verdict.Inconclusive)
            : null;
    }

    private static IEnumerable<(string Message, Verdict Verdict)> Changes(
        StoredRow was,
        ResultRow now,
        IEnumerable<Figure> figures,
        double risk
    )
    {
        if (was.Report is null)
            return [("the baseline was interrupted before this cell", Verdict.Inconclusive)];
        if (now.Verdict != was.Verdict)
            return [($"the verdict was {was.Verdict}, and is {now.Verdict}", Verdict.Violated)];
        return Losses(was.Report, now.Report!)
            .Select(loss => (loss, Verdict.Inconclusive))
            .Concat(ChangesBelowVerdict(was, now, figures, risk));
    }

    /// <summary>What the earlier report has shown, and the later one does not.</summary>
    private static IEnumerable<string> Losses(Report earlier, Report later)
    {
        foreach (var (name, was) in earlier.Properties.Where(property => property.Value.Verdict == Verdict.Holds))
        {
            if (later.Properties.GetValueOrDefault(name) is not { } now)
                yield return $"{name} held, and is no longer judged";
            else if (now.Verdict == Verdict.Holds && was.Basis is { } before && now.Basis is { } after && after < before)
                yield return $"the basis of {name} was {before.Name()}, and is {after.Name()}";
        }
    }

    private static IEnumerable<(string Message, Verdict Verdict)> ChangesBelowVerdict(
        StoredRow was,
        ResultRow now,
        IEnumerable<Figure> figures,
        double risk
    )
    {
        var engine = now.Planned.Cell.Engine;
        if (engine != Engine.Run || now.Report!.Violation is not null)
        {
            // A sample ends at its first violation, so chance decides which of two flawed properties shows.
            var verdict = engine == Engine.Check ? Verdict.Violated : Verdict.Inconclusive;
            return from property in now.Report!.Properties
                let before = was.Report!.Properties.GetValueOrDefault(property.Key)?.Verdict
                where
                    before is not null
                    && before != property.Value.Verdict
                    && (engine == Engine.Check || property.Value.Verdict == Verdict.Violated)
                select ($"the verdict on {property.Key} was {before.Value.Name()}, and is {property.Value.Verdict.Name()}", verdict);
        }

        if (now.Runs.Count < 2 || was.Reports.Count < 2)
            return
            [
                ("its figures cannot be compared without intervals; both experiments need repeats, as in repeat: 5", Verdict.Inconclusive),
            ];
        List<Report> later = [.. now.Runs.Select(run => run.Report)];
        return figures.Select(figure => Change(figure, was.Reports, later, risk)).OfType<(string, Verdict)>();
    }

    private static IEnumerable<string> VaryingAxes(IEnumerable<IReadOnlyDictionary<string, string>> cells) =>
        cells.SelectMany(labels => labels).Distinct().CountBy(label => label.Key).Where(axis => axis.Value > 1).Select(axis => axis.Key);

    private static StoredResults Read(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            var stored = JsonSerializer.Deserialize<StoredResults>(file, ReportJson.ForAnyType(indented: false));
            if (stored is { Format: ResultFolder.Format, Columns: not null, Cells: not null } && stored.Cells.TrueForAll(IsWhole))
                return stored;
        }
        catch (JsonException)
        {
            // It gets the same message as any other file that is no results.
        }

        throw new BadInputException($"the baseline '{path}' is damaged, or is not an experiment's results of format {ResultFolder.Format}");

        static bool IsWhole(StoredRow? row) => row is { Cell: not null } && row.Repeats?.Exists(run => run?.Report is null) != true;
    }

    private string PlaceOf(IReadOnlyDictionary<string, string> cell) => string.Join('\n', axes.Select(cell.GetValueOrDefault));

    private sealed record StoredResults(int Format, List<string> Columns, List<StoredRow> Cells);

    /// <summary>Figures are worked out again from the reports, which is all that the results of an earlier release have.</summary>
    private sealed record StoredRow(Dictionary<string, string> Cell, string Verdict, Report? Report, List<RepeatResult>? Repeats)
    {
        public List<Report> Reports => Repeats?.ConvertAll(run => run.Report) ?? [Report!];
    }
}
