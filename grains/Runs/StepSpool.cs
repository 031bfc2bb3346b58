namespace Doorway.Grains;

/// <summary>The steps of many instances in one temporary file, far smaller and quicker to write than their traces would be.</summary>
internal sealed class StepSpool : IDisposable
{
    private readonly BinaryWriter writer = new(NamelessFile());
    private readonly OrderedDictionary<Site, None> sites = [];

    public void Add(int number, long stepsBefore, Event[] steps)
    {
        Write(number, stepsBefore, steps.Length);
        foreach (var e in steps)
        {
            sites.TryAdd(e.Site, default, out var site);
            Write(EventHead.Of(e).Bits, e.Id, e.Round, e.Value, e.Written, site);
        }
    }

    /// <summary>What was added for one instance. Nothing may be added afterwards.</summary>
    public IEnumerable<(long StepsBefore, Event[] Steps)> Read(int number)
    {
        using var reader = new BinaryReader(writer.BaseStream);
        long Next() => reader.Read7BitEncodedInt64();
        for (var length = Rewind(); reader.BaseStream.Position < length; )
        {
            var owner = Next();
            var stepsBefore = Next();
            var steps = new Event[Next()];
            for (var k = 0; k < steps.Length; k++)
                steps[k] = new EventHead(Next()).ToEvent() with
                {
                    Id = (int)Next(),
                    Round = (int)Next(),
                    Value = Next(),
                    Written = Next(),
                    Site = sites.GetAt((int)Next()).Key,
                };
            if (owner == number)
                yield return (stepsBefore, steps);
        }
    }

    public void Dispose() => writer.Dispose();

    // Windows deletes such a file however its process ends. Elsewhere that takes a file whose name is already gone.
    private static FileStream NamelessFile()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, options);
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return file;
    }

    private long Rewind()
    {
        writer.Seek(0, SeekOrigin.Begin);
        return writer.BaseStream.Length;
    }

    private void Write(params ReadOnlySpan<long> numbers)
    {
        foreach (var number in numbers)
            writer.Write7BitEncodedInt64(number);
    }
}
