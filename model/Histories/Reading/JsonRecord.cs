using System.Text.Json;

namespace Doorway.Model;

/// <summary>Reads one JSON object of a history.</summary>
internal static class JsonRecord
{
    public static readonly JsonReaderOptions Lenient = new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>Fills in a line, and returns the length of the object or <see cref="Records.Unfinished"/>.</summary>
    public static int Parse(ReadOnlySpan<byte> text, HistoryLine line)
    {
        line.Clear();
        var json = Open(text);
        try
        {
            while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
            {
                if (json.ValueSpan.SequenceEqual("resourceSpans"u8))
                    throw new MalformedRecordException(
                        "these are OpenTelemetry spans; name the span that lies within each hold, with --held",
                        0
                    );
                var field = HistoryLine.FieldOf(json.ValueSpan);
                if (!json.Read())
                    return Records.Unfinished;
                var start = (int)json.TokenStartIndex;
                if (!json.TrySkip())
                    return Records.Unfinished;
                if (field != HistoryLine.Field.None)
                    line.Set(field, text[start..(int)json.BytesConsumed]);
            }

            return json is { TokenType: JsonTokenType.EndObject, CurrentDepth: 0 } ? (int)json.BytesConsumed : Records.Unfinished;
        }
        catch (JsonException thrown)
        {
            throw Malformed(thrown, text);
        }
    }

    /// <summary>The length of the object at the beginning of a text, or <see cref="Records.Unfinished"/>.</summary>
    public static int Measure(ReadOnlySpan<byte> text)
    {
        var json = Open(text);
        try
        {
            return json.TrySkip() ? (int)json.BytesConsumed : Records.Unfinished;
        }
        catch (JsonException thrown)
        {
            throw Malformed(thrown, text);
        }
    }

    private static Utf8JsonReader Open(ReadOnlySpan<byte> text)
    {
        if (text[0] != '{')
            throw new MalformedRecordException("this is not a JSON object, though the file began with one", 0);
        var json = new Utf8JsonReader(text, isFinalBlock: false, new(Lenient));
        json.Read();
        return json;
    }

    private static MalformedRecordException Malformed(JsonException thrown, ReadOnlySpan<byte> text) =>
        thrown.LineNumber > 0
            ? new("it is not valid JSON", text.Length + 1)
            : new($"this is not valid JSON, {thrown.BytePositionInLine} bytes into the record", 0);
}
