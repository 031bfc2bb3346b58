using System.Diagnostics;

namespace Doorway.Model;

/// <summary>A line of protocol code.</summary>
internal readonly record struct Site(string? File, int Line)
{
    /// <summary>The innermost line outside the model.</summary>
    public static Site? Of(StackTrace stack) => stack.GetFrames()
        .Where(frame => frame.GetFileName() is not null && frame.GetMethod()?.Module != typeof(Site).Module)
        .Select(frame => (Site?)new Site(frame.GetFileName(), frame.GetFileLineNumber()))
        .FirstOrDefault();

    // Only the file's name, so that traces are the same wherever the code was built.
    public override string ToString() => File is null ? "" : $"{File.AsSpan(File.AsSpan().LastIndexOfAny('/', '\\') + 1)}:{Line}";
}
