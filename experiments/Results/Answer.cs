namespace Doorway.Experiments;

/// <summary>What an experiment has found, in the few sentences with which its report opens.</summary>
internal static class Answer
{
    public static List<string> Of(ExperimentResults results) =>
        [
            .. Verdicts(results),
            .. Rankings(results),
            .. Doubts(results.Cells),
            .. results.Baseline is { } baseline ? Against(baseline) : [],
        ];

    private static IEnumerable<string> Verdicts(ExperimentResults results)
    {
        var protocols = results.Cells.Where(row => row.Report is not null).GroupBy(row => row.Cell["protocol"]).ToList();
        var sound = protocols.FindAll(own => own.All(row => row.Report!.Verdict == Verdict.Holds));
        if (sound.Count > 0)
            yield return $"{Listed(sound.Select(own => own.Key))} {(sound.Count == 1 ? "holds" : "hold")} in every cell that was judged.";
        foreach (var own in protocols.Except(sound))
        {
            var violated = own.Where(row => row.Report!.Verdict == Verdict.Violated).ToList();
            var open = own.Where(row => row.Report!.Verdict == Verdict.Inconclusive).ToList();
            var broken = violated.SelectMany(row => row.Report!.Properties).Where(each => each.Value.Verdict == Verdict.Violated);
            string?[] parts =
            [
                violated.Count == 0
                    ? null
                    : $"violates {Listed(broken.Select(each => each.Key).Distinct())} {Where(violated, [.. own], results.Columns)}",
                open.Count == 0 ? null : $"is inconclusive {Where(open, [.. own], results.Columns)}",
            ];
            yield return $"{own.Key} {string.Join(", and ", parts.OfType<string>())}.";
        }
    }

    /// <summary>Names the values of one axis if those alone mark these cells out, and else counts them.</summary>
    private static string Where(List<ResultRow> some, List<ResultRow> all, IEnumerable<string> columns)
    {
        if (some.Count == all.Count)
            return all.Count == 1 ? "in its one cell" : $"in all its {all.Count:N0} cells";
        foreach (var axis in columns)
        {
            var values = some.Select(row => row.Cell.GetValueOrDefault(axis)).Distinct().ToList();
            if (
                values.Count <= 4
                && !values.Contains(null)
                && all.Count(row => values.Contains(row.Cell.GetValueOrDefault(axis))) == some.Count
            )
                return $"with {axis} {string.Join(" or ", values)}";
        }

        return $"in {some.Count:N0} of its {all.Count:N0} cells";
    }

    private static IEnumerable<string> Rankings(ExperimentResults results)
    {
        foreach (var settings in results.Comparisons.GroupBy(comparison => comparison.Figure))
        {
            var figure = Figure.Named(settings.Key);
            if (settings.ToList() is [var only])
            {
                yield return $"{figure.Title}: {only.DescribeRanking()}.{(only.Alike.Count == 0 ? "" : $" These cannot be told apart: {only.DescribeAlike()}.")}";
                continue;
            }

            var wins = settings
                .CountBy(comparison => comparison.Winner ?? "")
                .OrderBy(each => each.Key == "")
                .ThenByDescending(each => each.Value);
            var parts = wins.Select(each =>
                each.Key == "" ? $"the first two cannot be told apart in {each.Value:N0}" : $"{each.Key} is best in {each.Value:N0}"
            );
            yield return $"{figure.Title}, in {settings.Count():N0} settings: {string.Join("; ", parts)}.";
        }

        var runs = results.Cells.Where(row => row.Planned.Cell.Engine == Engine.Run && row.Runs.Count > 0).ToList();
        if (results.Comparisons.Count == 0 && runs.Count > 1 && runs.TrueForAll(row => row.Planned.Repeats == 1))
            yield return "Each cell ran once, so its figures have no intervals, and no two can be told apart; set repeat, as in repeat: 5.";
    }

    private static IEnumerable<string> Doubts(IReadOnlyList<ResultRow> rows)
    {
        var doubted = rows.Where(row => row.Caveats is not null).ToList();
        var kinds = doubted.SelectMany(row => row.Caveats!).CountBy(caveat => caveat.Kind).Select(each => $"{each.Key} ({each.Value:N0})");
        if (doubted.Count > 0)
            yield return $"Do not trust the figures of {Names.Count(doubted.Count, "cell")}: {string.Join(", ", kinds)}.";
    }

    private static IEnumerable<string> Against(BaselineResult baseline)
    {
        var (worse, open, better) = (baseline.Count(Verdict.Violated), baseline.Count(Verdict.Inconclusive), baseline.Count(Verdict.Holds));
        yield return $"Against the baseline, in {Names.Count(baseline.Compared, "cell")}: {worse:N0} worse, {open:N0} inconclusive, {better:N0} better.";
        if (baseline.Added.Count > 0)
            yield return $"Not compared, as the baseline lacks them: {Names.Count(baseline.Added.Count, "cell")}.";
        if (baseline.Dropped > 0)
            yield return $"In the baseline, and without a result now: {Names.Count(baseline.Dropped, "cell")}.";
    }

    private static string Listed(IEnumerable<string> names) =>
        names.ToArray() is [_, .., var last] all ? $"{string.Join(", ", all[..^1])} and {last}" : string.Concat(names);
}
