using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Doorway.Model;

/// <summary>Streams a trace as JSON Lines. It hands the stream whole lines only, so that a crash leaves a trace that replays.</summary>
internal sealed class TraceWriter
{
    private const int ChunkBytes = 1 << 16;

    private readonly Stream stream;
    private readonly ArrayBufferWriter<byte> buffer = new(ChunkBytes * 2);
    private long steps;

    public TraceWriter(Stream stream, TraceHeader header)
    {
        this.stream = stream;
        Line(header, TraceJson.Default.TraceHeader);
        Flush();
    }

    public void Write(IEnumerable<TraceStep> next)
    {
        foreach (var step in next)
        {
            steps++;
            Line(step, TraceJson.Default.TraceStep);
            if (buffer.WrittenCount >= ChunkBytes)
                Flush();
        }

        Flush();
    }

    public void End(Verdict verdict, string? reason)
    {
        Line(new(steps, verdict, reason), TraceJson.Default.TraceEnd);
        Flush();
    }

    private void Line<T>(T value, JsonTypeInfo<T> type)
    {
        using (var json = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
            JsonSerializer.Serialize(json, value, type);
        buffer.Write("\n"u8);
    }

    private void Flush()
    {
        stream.Write(buffer.WrittenSpan);
        stream.Flush();
        buffer.ResetWrittenCount();
    }
}
