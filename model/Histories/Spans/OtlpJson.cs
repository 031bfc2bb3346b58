using System.Globalization;
using System.Text.Json;

namespace Doorway.Model;

/// <summary>
/// Reads spans in the JSON of OTLP, which exporters send over HTTP and the Collector writes to files. It is protobuf's JSON, but for ids,
/// which are hexadecimal.
/// </summary>
internal static class OtlpJson
{
    /// <summary>Reads a file with an export request in each record.</summary>
    public static void Read(InputWindow input, SpanNames names, Action<ReceivedSpan> add, List<string> notes)
    {
        var length = 0;
        void Accept()
        {
            var spans = new List<ReceivedSpan>();
            if (TryParse(input.Unread[..length].ToArray(), names, peer: "", input.Name, spans) is { } flaw)
                throw input.Refusal(flaw);
            spans.ForEach(span => add(span with { Line = input.Line }));
        }

        if (Records.TrySkipToRecord(input) && input.Unread[0] != '{')
            throw input.Refusal("this is not the JSON of OTLP, as the Collector's file exporter writes it");
        Records.Read(input, text => length = JsonRecord.Measure(text), Accept, notes);
    }

    /// <summary>Adds the spans of one request. Returns what is wrong with it, or null if nothing is.</summary>
    public static string? TryParse(ReadOnlyMemory<byte> request, SpanNames names, string peer, string? file, List<ReceivedSpan> spans)
    {
        try
        {
            using var json = JsonDocument.Parse(request, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            if (json.RootElement.TryGetProperty("process", out _))
                return "this is a line of a history, and no export of spans; judge it with --as, and without --held";
            foreach (var resource in Items(json.RootElement, "resourceSpans"))
            {
                var about = Field(resource, "resource");
                var origin = SpanOrigin.Of(name => Attribute(about, name), peer, file);
                foreach (var span in Items(resource, "scopeSpans").SelectMany(scope => Items(scope, "spans")))
                    spans.Add(SpanOf(span, about, origin, names));
            }

            return null;
        }
        catch (Exception thrown) when (thrown is JsonException or InvalidOperationException or FormatException or OverflowException)
        {
            return thrown is FormatException ? thrown.Message : "this is not an export of spans in the JSON of OTLP";
        }
    }

    private static ReceivedSpan SpanOf(JsonElement span, JsonElement? resource, SpanOrigin origin, SpanNames names)
    {
        var found = new ReceivedSpan(
            origin,
            names.RoleOf(Field(span, "name")?.GetString() ?? ""),
            Id(span, "traceId", digits: 32),
            (ulong)Id(span, "spanId", digits: 16),
            (ulong)Id(span, "parentSpanId", digits: 16),
            Time(span, "startTimeUnixNano"),
            Time(span, "endTimeUnixNano")
        );
        if (found.Role == SpanRole.Other)
            return found;
        var queued = Items(span, "events").Where(each => Field(each, "name")?.GetString() == ReceivedSpan.QueuedEvent);
        return found.With(names, name => Attribute(span, name) ?? Attribute(resource, name)) with
        {
            IsError = Field(Field(span, "status"), "code")?.ToString() is "2" or "STATUS_CODE_ERROR",
            Queued = queued.Max(each => (ulong?)Time(each, "timeUnixNano")),
        };
    }

    // Protobuf's JSON may also spell a field as its definition does, with underscores.
    private static JsonElement? Field(JsonElement? owner, string name) =>
        owner is { } found
        && (found.TryGetProperty(name, out var value) || found.TryGetProperty(JsonNamingPolicy.SnakeCaseLower.ConvertName(name), out value))
        && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    private static IEnumerable<JsonElement> Items(JsonElement? owner, string name) =>
        Field(owner, name)?.EnumerateArray() ?? Enumerable.Empty<JsonElement>();

    private static string? Attribute(JsonElement? owner, string name)
    {
        foreach (var attribute in Items(owner, "attributes"))
            if (Field(attribute, "key")?.ValueEquals(name) == true && Field(attribute, "value") is { } value)
                return (
                    Field(value, "stringValue") ?? Field(value, "intValue") ?? Field(value, "doubleValue") ?? Field(value, "boolValue")
                )?.ToString();
        return null;
    }

    private static UInt128 Id(JsonElement span, string name, int digits) =>
        Field(span, name)?.GetString() switch
        {
            null or "" => 0,
            var text
                when text.Length == digits
                    && UInt128.TryParse(text, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var id) => id,
            _ => throw new FormatException($"a span's {name} is not {digits} hexadecimal digits"),
        };

    private static ulong Time(JsonElement owner, string name) =>
        ulong.TryParse(Field(owner, name)?.ToString() ?? "0", NumberStyles.None, CultureInfo.InvariantCulture, out var time)
            ? time
            : throw new FormatException($"a span's {name} is not a whole number of nanoseconds");
}
