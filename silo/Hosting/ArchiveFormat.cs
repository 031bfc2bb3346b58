using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Doorway.Silo;

/// <summary>A run in the archive's list. <paramref name="Heard"/> is when it was written.</summary>
internal sealed record ArchivedEntry(int Format, DateTimeOffset Heard, LedgerEntry Entry);

/// <summary>How runs are written in the archive. docs/formats.md describes it. What this release cannot read, it passes over.</summary>
internal static class ArchiveFormat
{
    public const int Current = 1;
    public const int MostOutcomeBytes = 2 << 20;

    private static readonly JsonSerializerOptions Options = new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    public static byte[] Write(LedgerEntry entry, DateTimeOffset now) =>
        JsonSerializer.SerializeToUtf8Bytes(new ArchivedEntry(Current, now, entry), Options);

    /// <summary>One that is too large loses its picture, then its trace, and then the steps that its report tells.</summary>
    public static byte[] Write(EntryOutcome outcome)
    {
        var terse = outcome.Report is { } report
            ? report with
            {
                Violation = report.Violation is { } found ? found with { Story = [] } : null,
                Witnesses = null,
            }
            : null;
        EntryOutcome[] lesser = [outcome, outcome with { Live = null }, outcome with { Live = null, Trace = null }];
        return lesser.Select(Pack).FirstOrDefault(packed => packed.Length <= MostOutcomeBytes) ?? Pack(lesser[^1] with { Report = terse });
    }

    public static ArchivedEntry? ReadEntry(byte[] stored) =>
        Parse(() => JsonSerializer.Deserialize<ArchivedEntry>(stored, Options))
            is {
                Format: Current,
                Entry: { Key: not null, Protocol: not null, Engine: not null, Scenario: not null, Properties: not null }
            } read
            ? read
            : null;

    public static EntryOutcome? ReadOutcome(byte[] stored)
    {
        using var json = new GZipStream(new MemoryStream(stored), CompressionMode.Decompress);
        return Parse(() => JsonSerializer.Deserialize<ArchivedOutcome>(json, Options)) is { Format: Current } read ? read.Outcome : null;
    }

    private static byte[] Pack(EntryOutcome outcome)
    {
        using var packed = new MemoryStream();
        using (var json = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            JsonSerializer.Serialize(json, new ArchivedOutcome(Current, outcome), Options);
        return packed.ToArray();
    }

    private static T? Parse<T>(Func<T?> read)
    {
        try
        {
            return read();
        }
        catch (Exception thrown) when (thrown is JsonException or InvalidDataException)
        {
            return default;
        }
    }

    private sealed record ArchivedOutcome(int Format, EntryOutcome? Outcome);
}
