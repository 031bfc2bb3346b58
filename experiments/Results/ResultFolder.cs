using System.Collections.Concurrent;
using System.Text.Json;

namespace Doorway.Experiments;

/// <summary>What a cell came to. <paramref name="Key"/> is its <see cref="CellKey"/>.</summary>
internal sealed record CellResult(int Format, string Key, Report Report, string? Silo, int Attempts)
{
    /// <summary>Where the tool was. An experiment may be resumed on another machine.</summary>
    public string? Machine { get; init; }

    /// <summary>Of a run, where that can be measured.</summary>
    public MachineLoad? Load { get; init; }
}

/// <summary>
/// An experiment's output folder. Each result is appended to a journal as soon as it is known, which is what a later start
/// resumes from.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    public const int Format = 1;

    private static readonly JsonSerializerOptions Compact = ReportJson.ForAnyType(indented: false);

    private readonly ConcurrentDictionary<string, CellResult> results = [];
    private readonly ConcurrentDictionary<PlannedCell, string> keys = new(ReferenceEqualityComparer.Instance);
    private readonly FileStream journal;

    public ResultFolder(string path, ClusterChoice cluster, bool fresh)
    {
        Path = path;
        Cluster = cluster;
        try
        {
            Directory.CreateDirectory(this["traces"]);
            journal = new(this["journal.jsonl"], FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                $"cannot write results to '{path}': {thrown.Message.TrimEnd('.')}; name another folder with --out",
                thrown
            );
        }

        try
        {
            if (fresh)
                SetAside();
            Read();
        }
        catch
        {
            journal.Dispose();
            throw;
        }

        journal.Seek(0, SeekOrigin.End);
    }

    public string Path { get; }

    public ClusterChoice Cluster { get; }

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public IEnumerable<CellResult> Known => results.Values;

    public string KeyOf(PlannedCell cell) => keys.GetOrAdd(cell, planned => CellKey.Of(planned.Cell, Cluster));

    public CellResult? Find(PlannedCell cell) =>
        results.GetValueOrDefault(KeyOf(cell)) is { } result && (result.Machine is not null || !cell.IsMeasured) ? result : null;

    /// <summary>Relative to the folder.</summary>
    public string TraceName(PlannedCell cell)
    {
        var protocol = string.Concat(cell.Cell.Protocol.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-').Take(60));
        return $"traces/{protocol}-{KeyOf(cell)}.jsonl";
    }

    public string TraceOf(PlannedCell cell) => this[TraceName(cell)];

    /// <summary>Relative to the folder.</summary>
    public string ViewerName(PlannedCell cell) => $"viewers/{System.IO.Path.GetFileNameWithoutExtension(TraceName(cell))}.html";

    /// <summary>A viewer that is there already is of an earlier trace, so it goes.</summary>
    public FileStream CreateTrace(PlannedCell cell)
    {
        if (File.Exists(this[ViewerName(cell)]))
            File.Delete(this[ViewerName(cell)]);
        return RunTraces.CreateFile(TraceOf(cell));
    }

    /// <exception cref="ProtocolException">The report is of an error in the protocol, which is no result.</exception>
    public void Record(PlannedCell cell, Report report, string? silo, int attempts, MachineLoad? load)
    {
        if (report.Error is { } error)
            throw new ProtocolException($"{error.Message}; the steps to that are in {TraceOf(cell)}");
        var result = new CellResult(
            Format,
            KeyOf(cell),
            report with
            {
                Trace = null,
                Violation = report.Violation is { } found ? found with { Story = [] } : null,
                Witnesses = report.Witnesses?.Select(witness => witness with { Story = [] }).ToList(),
            },
            silo,
            attempts
        )
        {
            Machine = ThisMachine.Description,
            Load = load,
        };
        lock (results)
            journal.Write([.. JsonSerializer.SerializeToUtf8Bytes(result, Compact), (byte)'\n']);
        results[result.Key] = result;
    }

    public void Dispose() => journal.Dispose();

    // The old lines must not be lost if this start is interrupted, nor taken for its own when it is resumed.
    private void SetAside()
    {
        if (journal.Length == 0)
            return;
        using (var earlier = File.Create(this["journal.earlier.jsonl"]))
            journal.CopyTo(earlier);
        journal.SetLength(0);
    }

    private void Read()
    {
        var bytes = new byte[journal.Length];
        journal.ReadExactly(bytes);

        // A crash can leave half a line, whose cell is simply run again.
        ReadOnlySpan<byte> whole = bytes.AsSpan(0, bytes.AsSpan().LastIndexOf((byte)'\n') + 1);
        var line = 0;
        foreach (var range in whole.Split((byte)'\n'))
        {
            line++;
            if (whole[range].Trim(" \r"u8).IsEmpty)
                continue;
            var result = Parse(whole[range]);
            if (result is not { Format: Format, Key: not null, Report: not null })
                throw new BadInputException(
                    $"{journal.Name}, line {line} is damaged, or not of format {Format}; delete the line, or start afresh with --fresh"
                );
            results[result.Key] = result;
        }

        journal.SetLength(whole.Length);
    }

    private static CellResult? Parse(ReadOnlySpan<byte> line)
    {
        try
        {
            return JsonSerializer.Deserialize<CellResult>(line, Compact);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
