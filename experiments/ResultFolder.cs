using System.Collections.Concurrent;
using System.Text.Json;

namespace Doorway.Experiments;

/// <summary>What a cell came to. <paramref name="Key"/> is its <see cref="CellKey"/>.</summary>
internal sealed record CellResult(int Format, string Key, Report Report, string? Silo, int Attempts);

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
    private readonly ClusterChoice cluster;
    private readonly FileStream journal;

    public ResultFolder(string path, ClusterChoice cluster, bool fresh)
    {
        Path = path;
        this.cluster = cluster;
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
            Read();
        }
        catch (BadInputException) when (fresh)
        {
            journal.SetLength(0);
        }
        catch
        {
            journal.Dispose();
            throw;
        }

        // Old lines stay, so nothing is lost if this start is interrupted; a later line for the same cell wins.
        if (fresh)
            results.Clear();
        journal.Seek(0, SeekOrigin.End);
    }

    public string Path { get; }

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public IEnumerable<CellResult> Known => results.Values;

    public static bool KeepsTrace(Report report) =>
        (report.Violation ?? report.Error) is not null || report.Witnesses is not null || report.Scout?.Followed == false;

    public string KeyOf(PlannedCell cell) => keys.GetOrAdd(cell, planned => CellKey.Of(planned.Cell, cluster));

    public CellResult? Find(PlannedCell cell) => results.GetValueOrDefault(KeyOf(cell));

    /// <summary>Relative to the folder.</summary>
    public string TraceName(PlannedCell cell)
    {
        var protocol = string.Concat(cell.Cell.Protocol.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-').Take(60));
        return $"traces/{protocol}-{KeyOf(cell)}.jsonl";
    }

    public string TraceOf(PlannedCell cell) => this[TraceName(cell)];

    public FileStream CreateTrace(PlannedCell cell) => RunTraces.CreateFile(TraceOf(cell));

    /// <exception cref="ProtocolException">The report is of an error in the protocol, which is no result.</exception>
    public void Record(PlannedCell cell, Report report, string? silo, int attempts)
    {
        if (report.Error is { } error)
            throw new ProtocolException($"{error.Message}\nthe steps to that are in {TraceOf(cell)}");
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
        );
        lock (results)
            journal.Write([.. JsonSerializer.SerializeToUtf8Bytes(result, Compact), (byte)'\n']);
        results[result.Key] = result;
    }

    public void Dispose() => journal.Dispose();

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
