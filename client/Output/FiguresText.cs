namespace Doorway.Client;

/// <summary>What a run has measured, as rows of the report's table. Other samples have only messages and ticks.</summary>
internal static class FiguresText
{
    private const int MostRecoveries = 6;

    public static IEnumerable<(string, string?)> Rates(Stats stats, bool isLock)
    {
        if (stats is not { Operations: > 0 and var operations })
            yield break;
        if (stats.Throughput is { } rate)
            yield return ("throughput", $"{Rounded(rate)} a second; fairness index {stats.FairnessIndex:0.00}");
        var crossed = stats.CrossSiloMessages is { } crossings ? $"; {Rounded((double)crossings / operations)} crossed silos" : "";
        if (stats.Messages is > 0 and var all)
            yield return ("messages", $"{Rounded((double)all / operations)} for each {(isLock ? "entry" : "call")}{crossed}");
        if (stats.Traffic is { Ticks: > 0 and var ticks })
            yield return ("ticks", $"{ticks:N0} while a timer ran");
    }

    public static IEnumerable<(string, string?)> Outages(Report report, bool isLock)
    {
        var operation = isLock ? "entry" : "call";
        if (report is { Incidents: not null, Stats.LongestPauseSeconds: { } pause })
            yield return ("longest pause", $"{pause:0.0#} s with no {operation}");

        // A violation ends the run, which then had no time to recover.
        var recoveries = report.Violation is null ? report.Recoveries ?? [] : [];
        foreach (var recovery in recoveries.Take(MostRecoveries))
            yield return (
                "recovery",
                $"from {recovery.Kind} at {recovery.Seconds:0.00} s: {string.Join("; ", Stages(recovery, operation))}"
            );
        if (recoveries.Count > MostRecoveries)
            yield return ("recovery", $"from {recoveries.Count - MostRecoveries:N0} more, which --json has");
    }

    private static string Rounded(double value) => value.ToString(value < 100 ? "0.#" : "N0");

    private static IEnumerable<string> Stages(FaultRecovery recovery, string operation)
    {
        if (recovery.NoticedSeconds is { } noticed)
            yield return $"noticed after {noticed:0.0#} s";
        yield return recovery.NextOperationSeconds is { } next ? $"next {operation} after {next:0.0#} s" : $"no further {operation}";
        if (recovery is { ThroughputBefore: not null, NextOperationSeconds: not null })
            yield return recovery.RecoveredSeconds is { } back
                ? $"90% of the rate after {back:0.0#} s"
                : "90% of the rate was not seen again";
    }
}
