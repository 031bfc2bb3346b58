using System.Buffers.Binary;
using System.Globalization;
using Doorway.Dashboard.Otlp;
using Google.Protobuf;
using Google.Protobuf.Collections;

namespace Doorway.Dashboard;

/// <summary>Takes the spans from an export request in protobuf. An id of the wrong length counts as none.</summary>
internal static class OtlpProtobuf
{
    private const int Error = 2;

    public static List<ReceivedSpan> SpansOf(ExportRequest request, SpanNames names, string peer)
    {
        List<ReceivedSpan> spans = [];
        foreach (var resource in request.ResourceSpans)
        {
            var about = resource.Resource?.Attributes ?? [];
            var origin = SpanOrigin.Of(name => Attribute(about, name), peer);
            foreach (var scope in resource.ScopeSpans)
                spans.AddRange(scope.Spans.Select(span => SpanOf(span, about, origin, names)));
        }

        return spans;
    }

    private static ReceivedSpan SpanOf(SpanData span, RepeatedField<KeyValue> resource, SpanOrigin origin, SpanNames names)
    {
        var trace = span.TraceId.Length == 16 ? BinaryPrimitives.ReadUInt128BigEndian(span.TraceId.Span) : 0;
        var found = new ReceivedSpan(
            origin,
            names.RoleOf(span.Name),
            trace,
            Id(span.SpanId),
            Id(span.ParentSpanId),
            span.StartTimeUnixNano,
            span.EndTimeUnixNano
        );
        return found.Role == SpanRole.Other
            ? found
            : found.With(names, name => Attribute(span.Attributes, name) ?? Attribute(resource, name)) with
            {
                IsError = span.Status?.Code == Error,
                Queued = span.Events.Where(each => each.Name == ReceivedSpan.QueuedEvent).Max(each => (ulong?)each.TimeUnixNano),
            };
    }

    private static ulong Id(ByteString id) => id.Length == 8 ? BinaryPrimitives.ReadUInt64BigEndian(id.Span) : 0;

    private static string? Attribute(RepeatedField<KeyValue> attributes, string name) =>
        attributes.FirstOrDefault(each => each.Key == name)?.Value switch
        {
            { HasStringValue: true } value => value.StringValue,
            { HasIntValue: true } value => value.IntValue.ToString(CultureInfo.InvariantCulture),
            { HasDoubleValue: true } value => value.DoubleValue.ToString(CultureInfo.InvariantCulture),
            { HasBoolValue: true } value => value.BoolValue.ToString(),
            _ => null,
        };
}
