namespace Doorway.Client;

/// <summary>The parts of a printed report that are the same whatever was judged.</summary>
internal static class VerdictText
{
    public static void PrintProperties(Terminal terminal, IReadOnlyDictionary<string, PropertyVerdict> properties)
    {
        var nameWidth = properties.Keys.Max(name => name.Length);
        var verdictWidth = properties.Values.Max(each => each.Verdict.Name().Length);
        var basisWidth = properties.Values.Max(each => BasisOf(each).Length);
        foreach (var (name, property) in properties)
        {
            var verdict = terminal.Paint(property.Verdict, property.Verdict.Name().PadRight(verdictWidth));
            terminal.Wrap(
                $"  {name.PadRight(nameWidth)}  {verdict}  {BasisOf(property).PadRight(basisWidth)}  ",
                property.Detail,
                nameWidth + verdictWidth + basisWidth + 8
            );
        }

        terminal.Out.WriteLine();
    }

    /// <summary>The last line: the verdict, and why.</summary>
    public static void PrintConclusion(Terminal terminal, Report report)
    {
        terminal.Out.WriteLine();
        var summary = terminal.Paint(report.Verdict, report.Verdict.Name());
        if ((report.Reason ?? report.Violation?.Message) is { } why)
            terminal.Wrap($"{summary}: ", why, report.Verdict.Name().Length + 2);
        else
            terminal.Out.WriteLine(summary);
    }

    public static string Overtaking(long worst) =>
        worst == 0 ? "none" : $"at worst, one process passed another {Names.Count(worst, "time")} in one wait";

    public static string? Spread(Percentiles? ms) =>
        ms is null ? null : $"p50 {Time(ms.P50)}, p90 {Time(ms.P90)}, p99 {Time(ms.P99)}, max {Time(ms.Max)}";

    private static string BasisOf(PropertyVerdict property) => property.Basis?.Name() ?? "";

    private static string Time(double ms) =>
        ms switch
        {
            < 1 => $"{ms * 1000:0} us",
            < 10 => $"{ms:0.0} ms",
            < 10_000 => $"{ms:0} ms",
            _ => $"{ms / 1000:0} s",
        };
}
