namespace Doorway.Model;

internal static class FilePaths
{
    /// <summary>Whether two paths lead to one place, through whatever links. Neither need exist.</summary>
    public static bool AreSame(string one, string other) => one != "" && other != "" && Final(one) == Final(other);

    private static string Final(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } folder)
            return full;
        var entry = new FileInfo(Path.Combine(Final(folder), Path.GetFileName(full)));
        return entry.LinkTarget is not null && entry.ResolveLinkTarget(returnFinalTarget: true) is { } target
            ? Final(target.FullName)
            : entry.FullName;
    }
}
