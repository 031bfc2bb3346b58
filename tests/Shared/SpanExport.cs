namespace Doorway.Testing;

/// <summary>Exports in the JSON of OTLP, as the Collector writes them to a file.</summary>
internal static class SpanExport
{
    /// <summary>A hold of the example service's lock. Its times are milliseconds from some moment in the past.</summary>
    public static string Held(int id, int start, int end, string key = "orders") =>
        $$$"""
            {"traceId":"{{{id:x32}}}","spanId":"{{{id:x16}}}","name":"lock.held","kind":1,"startTimeUnixNano":"{{{Time(
                start
            )}}}","endTimeUnixNano":"{{{Time(
                end
            )}}}","attributes":[{"key":"lock.name","value":{"stringValue":"{{{key}}}"}},{"key":"lock.fence","value":{"intValue":"{{{id}}}"}}]}
            """;

    public static string Of(string service, params string[] spans) =>
        $$$"""
            {"resourceSpans":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"{{{service}}}"}}]},"scopeSpans":[{"scope":{"name":"x"},"spans":[{{{string.Join(
                ',',
                spans
            )}}}]}]}]}
            """;

    private static long Time(int milliseconds) => 1_700_000_000_000_000_000 + milliseconds * 1_000_000L;
}
