using System.Diagnostics;

namespace Doorway.Model;

/// <summary>A line of protocol code. Its file is a number, so that events hold no references and cost the collector nothing.</summary>
internal readonly record struct Site
{
    private static readonly Lock Gate = new();
    private static string?[] files = [null];

    private readonly int file;

    public Site(string? path, int line)
    {
        file = NumberOf(path);
        Line = line;
    }

    public string? File => files[file];

    public int Line { get; }

    /// <summary>Tells sites apart within this run of the program.</summary>
    public long Number => new IntPair(file, Line).Packed;

    /// <summary>The name of the file, without its folder.</summary>
    public string FileName => File is null ? "" : File[(File.AsSpan().LastIndexOfAny('/', '\\') + 1)..];

    /// <summary>The innermost line outside the model.</summary>
    public static Site? Of(StackTrace stack) =>
        stack
            .GetFrames()
            .Where(frame => frame.GetFileName() is not null && frame.GetMethod()?.Module != typeof(Site).Module)
            .Select(frame => (Site?)new Site(frame.GetFileName(), frame.GetFileLineNumber()))
            .FirstOrDefault();

    // This has only the file's name, so that traces are the same wherever the code was built.
    public override string ToString() => File is null ? "" : $"{FileName}:{Line}";

    // The compiler passes the same string object each time, so comparing references nearly always finds it.
    private static int NumberOf(string? path)
    {
        var known = files;
        for (var k = 0; k < known.Length; k++)
            if (ReferenceEquals(known[k], path))
                return k;
        return Add(path!);
    }

    private static int Add(string path)
    {
        lock (Gate)
        {
            if (Array.IndexOf(files, path) < 0)
                files = [.. files, string.Intern(path)];
            return Array.IndexOf(files, path);
        }
    }
}
