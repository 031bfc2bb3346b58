using System.Diagnostics;
using System.Text;

namespace Doorway.Model;

/// <summary>
/// Records the calls that a test makes on any object, from any number of threads, and judges them. Each thread or task takes a
/// <see cref="NewProcess"/>, and wraps its calls in that one's.
/// </summary>
public sealed class HistoryRecorder
{
    private readonly List<(string Fields, long Time)> lines = [];
    private readonly long started = Stopwatch.GetTimestamp();
    private int processes;

    /// <summary>A caller with a number of its own, which makes one call at a time.</summary>
    public RecordedProcess NewProcess() => new(this, Interlocked.Increment(ref processes) - 1);

    /// <summary>Notes a fault that the test has brought about, which is shown and not judged.</summary>
    public void Fault(string what) => Add($"\"process\":\"nemesis\",\"type\":\"info\",\"f\":{ValueTable.Quote(what)}");

    /// <summary>Judges the calls so far against a built-in model. One that has not ended has an unknown outcome.</summary>
    public Report Judge(HistoryModel model) => Judge(new HistoryOptions { As = model });

    /// <summary>The same, against a specification.</summary>
    public Report Judge<TSpecification>()
        where TSpecification : ObjectProtocol => Judge(new HistoryOptions { Specification = ProtocolClass.Of<TSpecification>() });

    /// <summary>The same, with any options. The report's lines are those of the file that <see cref="Save"/> writes.</summary>
    /// <exception cref="BadInputException">The options do not go together, or a call is none of the model's.</exception>
    public Report Judge(HistoryOptions options, CancellationToken stop = default)
    {
        var text = new MemoryStream();
        Write(text);
        text.Position = 0;
        return HistoryJudge.Judge([new("history", () => text)], options, keepsOrders: false, stop).Report;
    }

    /// <summary>Writes the history as JSON Lines, for <c>doorway judge</c> and its viewer.</summary>
    public void Save(string path)
    {
        using var file = File.Create(path);
        Write(file);
    }

    /// <summary>A call's first line is added before it begins and its second after it ends, so the order of the lines is certain.</summary>
    internal void Add(string fields)
    {
        lock (lines)
            lines.Add((fields, Stopwatch.GetElapsedTime(started).Ticks * TimeSpan.NanosecondsPerTick));
    }

    private void Write(Stream stream)
    {
        (string Fields, long Time)[] soFar;
        lock (lines)
            soFar = [.. lines];
        using var writer = new StreamWriter(stream, new UTF8Encoding(), leaveOpen: true);
        foreach (var (fields, time) in soFar)
            writer.Write($"{{{fields},\"time\":{time}}}\n");
    }
}
