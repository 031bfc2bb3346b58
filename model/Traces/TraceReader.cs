using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Doorway.Model;

/// <summary>Reads a trace file a line at a time, and names the line of whatever is wrong with it.</summary>
internal sealed class TraceReader : IDisposable
{
    private const int LongestLine = 16 << 20;

    private readonly string path;
    private readonly StreamReader file;
    private readonly StringBuilder text = new();
    private long line;
    private long steps;

    public TraceReader(string path)
    {
        this.path = path;
        file = TextFile.Open(path, "the trace");
        try
        {
            Header = ReadHeader();
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public TraceHeader Header { get; }

    public TraceEnd? End { get; private set; }

    public TraceStep? Next()
    {
        if (NextLine() is not { } json)
            return null;
        if (json.Contains("\"end\"", StringComparison.Ordinal) && Member(json, "end") is not null)
        {
            End = Parse(json, TraceJson.Default.TraceEnd);
            if (End.End != steps)
                throw Damaged($"it ends a trace of {End.End} steps, but there were {steps}");
            return NextLine() is null ? null : throw Damaged("it comes after the end of the trace");
        }

        var step = Parse(json, TraceJson.Default.TraceStep);
        steps++;
        if (step.Number != steps)
            throw Damaged($"it is step {step.Number}, where step {steps} should be");
        if (step.Process < 0 || step.Process >= Header.Processes)
            throw Damaged($"there is no process {step.Process}");
        if (step.From < 0 || step.From >= Header.Processes)
            throw Damaged($"there is no process {step.From}");
        if (step.Sent?.Contains(null) == true)
            throw Damaged("a message is null");
        if (step.Parts?.Contains(null) == true)
            throw Damaged("a part is null");
        return step.Before?.Contains(null) == true || step.After?.Contains(null) == true ? throw Damaged("a note is null") : step;
    }

    public void Dispose() => file.Dispose();

    private TraceHeader ReadHeader()
    {
        var json = NextLine() ?? throw new BadInputException($"{path} is empty, and so not a trace");
        var format = Member(json, "format")
            ?? throw new BadInputException(
                $"{path}, line {line}: this is not the header of a Doorway trace, as it has no \"format\"; a history of calls, as a run of real code saves, has no steps to replay, and is for doorway judge"
            );
        if (format != $"{TraceHeader.CurrentFormat}")
            throw new BadInputException(
                $"{path}, line {line}: the trace has format {format}, and this version of Doorway reads format {TraceHeader.CurrentFormat}"
            );
        var header = Parse(json, TraceJson.Default.TraceHeader);
        if (header.Properties.Count == 0 || header.Properties.Contains(null))
            throw Damaged("it names no property");
        return header.Loop is { } loop && (loop.First < 1 || loop.Last < loop.First - 1)
            ? throw Damaged("its loop ends before it begins")
            : header;
    }

    private string? NextLine()
    {
        for (var letter = 0; letter >= 0; )
        {
            line++;
            text.Clear();
            for (letter = file.Read(); letter is >= 0 and not '\n'; letter = file.Read())
            {
                if (letter == '\r' && file.Peek() != '\n')
                    break;
                text.Append((char)letter);
                if (text.Length > LongestLine)
                    throw Damaged("it is longer than any line of a trace");
            }

            if (text.ToString().Trim() is { Length: > 0 } json)
                return json;
        }

        return null;
    }

    private string? Member(string json, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return document.RootElement is { ValueKind: JsonValueKind.Object } root && root.TryGetProperty(name, out var value)
                ? value.GetRawText()
                : null;
        }
        catch (JsonException)
        {
            throw NotJson();
        }
    }

    private T Parse<T>(string json, JsonTypeInfo<T> type)
    {
        try
        {
            return JsonSerializer.Deserialize(json, type) ?? throw Damaged("it is null");
        }
        catch (JsonException thrown)
        {
            Member(json, "");
            throw Damaged(
                thrown.Path is null or "$"
                    ? thrown.Message.Replace($"{typeof(T).Namespace}.", "")
                    : $"its {thrown.Path[2..]} is not valid here"
            );
        }
    }

    private BadInputException NotJson() =>
        file.EndOfStream && line > 1
            ? new($"{path}, line {line}: the trace is truncated in the middle of this line; delete the line to replay the rest")
            : Damaged("it is not one whole JSON object");

    private BadInputException Damaged(string why) => new($"{path}, line {line} is damaged: {why}");
}
