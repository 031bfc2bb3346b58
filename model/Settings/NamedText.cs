namespace Doorway.Model;

/// <summary>A file as the value of a setting. It travels with its text, so that a trace or a silo needs no such file.</summary>
internal sealed record NamedText(string Name, string Text)
{
    private const int MostBytes = 1 << 20;

    public string[] Items => [Name, Text];

    /// <summary>Only for front ends whose user owns the files. No notation opens one, so a page or a trace cannot make Doorway do so.</summary>
    public static NamedText Load(string path, string what) =>
        new(Path.GetFileName(path), TextFile.ReadAll(path, $"the file for {what}", MostBytes));
}
