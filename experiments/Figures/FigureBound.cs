using System.Globalization;
using System.Text.RegularExpressions;

namespace Doorway.Experiments;

/// <summary>What is expected of a figure, such as <c>&lt; 1s</c>. The <paramref name="Limit"/> is in the figure's unit.</summary>
internal sealed partial record FigureBound(Figure Figure, string Relation, double Limit)
{
    public static bool LooksLikeOne(string text) => Shape().IsMatch(text);

    public static FigureBound Parse(Figure figure, string text)
    {
        if (Shape().Match(text) is not { Success: true } parts)
            throw new BadInputException(
                $"{figure.Name} takes <, <=, >, >= or = and a value, in quotes, such as \"{(figure.IsTime ? "< 1s" : "> 100")}\"; not '{text}'"
            );
        var value = parts.Groups["value"].Value;
        var relation = parts.Groups["relation"].Value.Replace("≤", "<=").Replace("≥", ">=").Replace("==", "=");
        if (figure.IsTime)
        {
            var time = Durations.Parse(value, figure.Name);
            return new(figure, relation, figure.Unit == Figure.Seconds ? time.TotalSeconds : time.TotalMilliseconds);
        }

        var number = figure.Unit != "" && value.EndsWith(figure.Unit, StringComparison.Ordinal) ? value[..^figure.Unit.Length] : value;
        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var limit) && double.IsFinite(limit)
            ? new(figure, relation, limit)
            : throw new BadInputException($"{figure.Name} is a number such as 1500 or 0.9, and '{value}' is none");
    }

    /// <summary>Why some run does not meet it, if one does not. A figure that was not measured meets nothing.</summary>
    public string? MissedBy(IReadOnlyList<Report> runs)
    {
        var missed = runs.Select(Figure.Of).Where(value => value is not { } known || !IsMetBy(known)).ToList();
        if (missed.Count == 0)
            return null;
        var was = missed.Contains(null)
            ? "was not seen"
            : $"was {Figure.Format((Relation[0] == '>' ? missed.Min() : missed.Max())!.Value)}";
        return $"{Figure.Name} {was} (expected {this}){(runs.Count > 1 ? $"; {missed.Count} of {runs.Count} runs miss that" : "")}";
    }

    public override string ToString() => $"{Relation} {Figure.Format(Limit)}";

    [GeneratedRegex(@"^\s*(?<relation><=|>=|==|[<>=≤≥])\s*(?<value>\S.*?)\s*$")]
    private static partial Regex Shape();

    private bool IsMetBy(double value) =>
        Relation switch
        {
            "<" => value < Limit,
            "<=" => value <= Limit,
            ">" => value > Limit,
            ">=" => value >= Limit,
            _ => value == Limit,
        };
}
