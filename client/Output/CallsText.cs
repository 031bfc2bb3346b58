namespace Doorway.Client;

/// <summary>Prints the calls that a violation rests on, where it has no story.</summary>
internal static class CallsText
{
    public static void PrintAll(Terminal terminal, Report report)
    {
        // An overlap breaks two properties, and is shown once.
        var violations = (report.OtherViolations ?? [])
            .Prepend(report.Violation)
            .OfType<Violation>()
            .DistinctBy(violation => violation.Message);
        foreach (var violation in violations)
        {
            terminal.Out.WriteLine($"The calls that break {violation.Property}:");
            Print(terminal, violation);
        }
    }

    public static void Print(Terminal terminal, Violation violation)
    {
        var who = violation.Calls![0].SpanId is null ? "process " : "";
        terminal.Table(
            violation.Calls.Select(call =>
                (PlainText.Of(PlaceOf(call)), (string?)$"{who}{call.Process}: {call.Text}{(call.Role is null ? "" : $"  <- {call.Role}")}")
            )
        );
        terminal.Out.WriteLine();
    }

    private static string PlaceOf(CitedCall call) =>
        call.File is null
            ? $"trace {call.TraceId} span {call.SpanId}"
            : $"{call.File}:{call.Line}{(call.EndLine is { } end ? $"-{end}" : "")}";
}
