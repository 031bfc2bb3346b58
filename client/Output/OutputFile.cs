using System.Text;
using Doorway.Languages;

namespace Doorway.Client;

/// <summary>
/// A file that the user named for a result. It is opened before the work starts, and emptied only when there is something to write.
/// If writing fails, that is thrown when the file is closed, so that the verdict is printed first.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly FileStream stream;
    private readonly bool existed;
    private readonly string what;
    private bool used;

    private OutputFile(string path, string what)
    {
        this.what = what;
        Name = path;
        existed = File.Exists(path);
        stream = new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
    }

    /// <summary>As the user gave it.</summary>
    public string Name { get; }

    /// <summary>False for a pipe or a terminal, where a second text would follow the first.</summary>
    public bool CanBeRewritten => stream.CanSeek;

    /// <summary>Why the file is not whole. Whoever writes to the stream of <see cref="Begin"/> sets it.</summary>
    public IOException? Failure { get; set; }

    /// <summary>Refuses to write over any of <paramref name="inputs"/>.</summary>
    public static OutputFile? Open(string? path, string what, params string?[] inputs)
    {
        if (path is not null && Array.Exists(inputs, input => input is not null && FilePaths.AreSame(input, path)))
            throw new BadInputException($"writing {what} to '{path}' would overwrite an input; name another file");
        try
        {
            return path is null ? null : new(path, what);
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = thrown switch
            {
                DirectoryNotFoundException =>
                    $"there is no folder '{Path.GetDirectoryName(path)}'; create it, or write to '{Path.GetFileName(path)}'",
                _ when Directory.Exists(path) => "that is a folder; name a file in it",
                UnauthorizedAccessException => "permission denied; name a file in a folder of your own",
                _ => thrown.Message,
            };
            throw new BadInputException($"cannot write {what} to '{path}': {cause}", thrown);
        }
    }

    public static string? FolderOf(string? path) => string.IsNullOrWhiteSpace(path) ? null : ProtocolLoader.FolderOf(path);

    public Stream Begin()
    {
        used = true;
        if (stream.CanSeek && stream.Length > 0)
            stream.SetLength(0);
        return stream;
    }

    public void Write(string text) => Write(file => file.Write(Encoding.UTF8.GetBytes(text)));

    public void Write(Action<Stream> write)
    {
        try
        {
            write(Begin());
        }
        catch (IOException thrown)
        {
            Failure = thrown;
        }
    }

    public void Dispose()
    {
        stream.Dispose();
        if (!used && !existed)
            File.Delete(Name);
#pragma warning disable CA1065 // A file that could not be written fails as it is closed, as a buffered stream does.
        if (Failure is not null)
            throw new BadInputException($"cannot write {what} to '{Name}': {Failure.Message.Split(" : ")[0]}", Failure);
#pragma warning restore CA1065
    }
}

internal static class TraceFile
{
    /// <summary>Writes the report's trace, if a file was named, or notes that there is none.</summary>
    public static Report SavedTo(this Report report, OutputFile? file)
    {
        if (file is null)
            return report;
        if (report.Trace is null)
            return report.Noting($"there is no counterexample, so {file.Name} was not written");
        file.Write(report.Trace.Save);
        return report.Noting(file.Failure is null ? null : $"{file.Name} could not be written in full");
    }
}
