using System.Text.Json.Serialization;

namespace Doorway.Experiments;

/// <summary>The protocols under one setting, by one figure.</summary>
/// <param name="Setting">Its values on the axes that vary, or nothing if none does.</param>
/// <param name="Figure">The figure's name.</param>
/// <param name="Ranking">The best mean first.</param>
/// <param name="Alike">The pairs whose intervals overlap, and which therefore cannot be told apart.</param>
internal sealed record Comparison(string Setting, string Figure, IReadOnlyList<Standing> Ranking, IReadOnlyList<string[]> Alike)
{
    /// <summary>The protocol that is better than all others beyond their intervals, if one is.</summary>
    [JsonIgnore]
    public string? Winner => Alike.Any(pair => pair.Contains(Ranking[0].Protocol)) ? null : Ranking[0].Protocol;

    /// <summary>Seeds count as repeats. A protocol that is violated is in no ranking, as its runs were cut short, and it is wrong anyway.</summary>
    public static IEnumerable<Comparison> Among(IEnumerable<ResultRow> rows, string[] axes)
    {
        var settings = rows.Where(row => row.Planned.Cell.Engine == Engine.Run && row.Runs.Count > 0).GroupBy(row => row.Describe(axes));
        foreach (var setting in settings)
        foreach (var figure in Experiments.Figure.All.Where(figure => figure is { IsHeadline: true, Better: not Better.Neither }))
        {
            List<Standing> ranking =
            [
                .. setting
                    .GroupBy(row => row.Cell["protocol"])
                    .Where(own => own.All(row => row.Report?.Violation is null))
                    .Select(own => (own.Key, Estimate: Estimate.Of(figure, own.SelectMany(row => row.Runs).Select(run => run.Report))))
                    .Where(each => each.Estimate is { HasInterval: true })
                    .Select(each => new Standing(each.Key, each.Estimate!))
                    .OrderBy(standing => figure.Better == Better.Higher ? -standing.Estimate.Mean : standing.Estimate.Mean),
            ];
            var alike = ranking.SelectMany(
                (one, k) =>
                    ranking
                        .Skip(k + 1)
                        .Where(other => !one.Estimate.IsApartFrom(other.Estimate))
                        .Select(other => new[] { one.Protocol, other.Protocol })
            );
            if (ranking.Count > 1)
                yield return new(setting.Key, figure.Name, ranking, [.. alike]);
        }
    }

    /// <summary>Such as "mcs 120 ± 4/s, clh 90 ± 5/s".</summary>
    public string DescribeRanking() =>
        string.Join(", ", Ranking.Select(standing => $"{standing.Protocol} {Experiments.Figure.Named(Figure).Format(standing.Estimate)}"));

    /// <summary>Such as "mcs and clh; clh and ticket".</summary>
    public string DescribeAlike() =>
        Ranking.Count > 2 && 2 * Alike.Count == Ranking.Count * (Ranking.Count - 1)
            ? "any two of them"
            : string.Join("; ", Alike.Select(pair => $"{pair[0]} and {pair[1]}"));
}

internal sealed record Standing(string Protocol, Estimate Estimate);
