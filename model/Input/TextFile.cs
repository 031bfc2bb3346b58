using System.Reflection;
using System.Text;

namespace Doorway.Model;

/// <summary>Opens and decodes text files.</summary>
internal static class TextFile
{
    /// <summary>UTF-8, or UTF-16 or UTF-32 with a byte-order mark, or UTF-16 that begins with an ASCII letter.</summary>
    public static StreamReader Open(string path, string what)
    {
        var stream = OpenBytes(path, what);
        if (!stream.CanSeek)
        {
            stream.Dispose();
            throw new BadInputException($"cannot read {what} '{path}': it is a pipe, and must be a file");
        }

        var first = stream.ReadByte();
        var second = stream.ReadByte();
        stream.Position = 0;
        return new(
            stream,
            (first, second) switch
            {
                (> 0, 0) => Encoding.Unicode,
                (0, > 0) => Encoding.BigEndianUnicode,
                _ => Encoding.UTF8,
            }
        );
    }

    /// <summary>A file or a pipe, which another program may still be writing.</summary>
    public static FileStream OpenBytes(string path, string what)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause =
                thrown is FileNotFoundException or DirectoryNotFoundException ? "there is no such file"
                : Directory.Exists(path) ? "that is a folder"
                : thrown.Message;
            throw new BadInputException($"cannot read {what} '{path}': {cause}", thrown);
        }
    }

    /// <summary>A file that travels in an assembly, or null if there is none of that name.</summary>
    public static string? Embedded(Assembly assembly, string name)
    {
        using var stream = assembly.GetManifestResourceStream(name);
        return stream is null ? null : new StreamReader(stream).ReadToEnd().ReplaceLineEndings("\n");
    }

    public static string ReadAll(string path, string what, int mostBytes)
    {
        using var reader = Open(path, what);
        var letters = new char[mostBytes + 1];
        var length = reader.BaseStream.Length > mostBytes ? letters.Length : reader.ReadBlock(letters);
        return length <= mostBytes
            ? new(letters, 0, length)
            : throw new BadInputException($"{path} is larger than {mostBytes >> 10} KiB, the limit for {what}");
    }
}
