using System.IO.Compression;

namespace Doorway.Grains;

/// <summary>A trace file, compressed for a silo to keep.</summary>
internal static class PackedTrace
{
    private const int MostBytes = 1 << 20;

    /// <summary>Null if it is too large to keep.</summary>
    public static byte[]? Of(Action<Stream> write)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            write(zip);
        return packed.Length <= MostBytes ? packed.ToArray() : null;
    }

    /// <summary>The trace of an instance that has failed, if its monitor has kept the steps.</summary>
    public static byte[]? Of(Declaration declaration, RunPlan plan, InstanceProgress last) =>
        last is not { History: { } steps, Report: { } report }
            ? null
            : Of(stream =>
            {
                var writer = new TraceWriter(stream, plan.TraceHeader(declaration));
                writer.Write(TraceSteps.AllOf(declaration, 1, steps));
                writer.End(report.Verdict, report.Reason);
            });

    public static void Unpack(byte[] packed, string path)
    {
        using var zip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
        using var file = File.Create(path);
        zip.CopyTo(file);
    }
}
