namespace Doorway.Client;

/// <summary>Prints the report on a history or on spans. Whatever holds on less than the <paramref name="required"/> basis is inconclusive.</summary>
internal sealed class JudgeText(Terminal terminal, bool json, Basis? required)
{
    private const int MostFaults = 8;

    public bool IsJson => json;

    /// <summary>Shows a violation as soon as it is found. Beside a report that is to be one JSON object, it is only named.</summary>
    public void Show(Violation violation)
    {
        terminal.ClearProgress();
        if (json)
        {
            terminal.Warn($"{violation.Property} is violated: {violation.Message}");
            return;
        }

        terminal.Wrap(
            $"{terminal.Paint(Verdict.Violated, "violated")}: ",
            $"{violation.Property}: {violation.Message}",
            "violated: ".Length
        );
        CallsText.Print(terminal, violation);
        terminal.Out.Flush();
    }

    /// <summary>Prints the report, and returns the exit status.</summary>
    public int Print(Report report, HistoryOptions options)
    {
        terminal.ClearProgress();
        report = required is { } least ? report.Requiring(least) : report;
        if (json)
            terminal.Out.WriteLine(report.ToJson());
        else
            PrintText(report, options);
        return terminal.Conclude(report);
    }

    private static (string, string?)[] Figures(Stats stats, bool isLock)
    {
        static string? Some(long? count, string what) => count > 0 ? $"{count:N0} {what}" : null;
        static string Joined(params string?[] parts) => string.Join("; ", parts.OfType<string>());
        var ofSpans = Joined(
            $"{stats.Spans:N0}",
            Some(stats.LateSpans, "late"),
            Some(stats.RepeatedSpans, "repeated"),
            Some(stats.RefusedSpans, "refused")
        );
        return
        [
            (
                isLock ? "entries" : "calls",
                Joined(
                    $"{stats.Operations:N0}{(isLock ? "" : " ok")}",
                    Some(stats.FailedCalls, isLock ? "calls failed" : "failed"),
                    Some(stats.UnknownOutcomes, "of unknown outcome")
                )
            ),
            ("spans", stats.Spans is null ? null : ofSpans),
            ("waiting", VerdictText.Spread(stats.WaitingMs)),
            ("overtaking", stats is { WorstOvertaking: { } worst, Operations: > 1 } ? VerdictText.Overtaking(worst) : null),
            (stats.Spans is null ? "judged in" : "took", $"{stats.Seconds:0.0#} s"),
        ];
    }

    private void PrintText(Report report, HistoryOptions options)
    {
        string?[] heading =
        [
            report.Stats.Spans is null ? "a history" : "spans",
            Names.Count(report.Processes, "process", "processes"),
            report.Stats.Keys > 1 ? $"{report.Stats.Keys:N0} keys" : null,
            options.Skew is { } skew ? $"clocks within {Durations.Format(skew)}" : null,
        ];
        terminal.Wrap(
            $"{terminal.Bold(PlainText.Of(report.Protocol))}: ",
            string.Join(", ", heading.OfType<string>()),
            report.Protocol.Length + 2
        );
        terminal.Out.WriteLine();
        CallsText.PrintAll(terminal, report);
        VerdictText.PrintProperties(terminal, report.Properties);
        var faults = report.Incidents ?? [];
        terminal.Table([
            .. Figures(report.Stats, isLock: options.As == HistoryModel.Lock || report.Stats.Spans is not null),
            .. faults
                .Take(MostFaults)
                .Select(fault => (fault.Seconds > 0 ? $"at {fault.Seconds:0.00} s" : "fault", (string?)fault.Message)),
            ("faults", faults.Count > MostFaults ? $"{faults.Count - MostFaults:N0} more, which --html and --json have" : null),
            .. report.Notes.Select(note => ("note", (string?)note)),
        ]);
        VerdictText.PrintConclusion(terminal, report);
    }
}
