using System.Text.RegularExpressions;

namespace Doorway.Languages;

/// <summary>A file of protocol code, by the path that messages give for it.</summary>
internal sealed record SourceFile(string Path, string Text)
{
    public string Name => System.IO.Path.GetFileName(Path);

    /// <summary>The text as the compiler gets it. The lines that include other files are blank, so that the rest keep their numbers.</summary>
    public string Code => SourceFiles.Include().Replace(Text, "");
}

/// <summary>Follows the lines <c>#:include other.cs</c>, by which protocols share code. A path starts from the file that has the line.</summary>
internal static partial class SourceFiles
{
    private const int MostFiles = 100;

    /// <summary>A file, and then all that it includes. Each comes once, so files may include each other.</summary>
    /// <exception cref="BadInputException">One cannot be read, or two have the same name.</exception>
    public static List<SourceFile> From(string path)
    {
        List<SourceFile> files = [new(path, CompileCache.Read(path))];
        for (var k = 0; k < files.Count; k++)
        {
            foreach (var (place, included) in IncludesOf(files[k]))
            {
                if (files.Exists(file => Path.GetFullPath(file.Path) == Path.GetFullPath(included)))
                    continue;
                if (!File.Exists(included))
                    throw new BadInputException($"{place}: cannot include '{included}': there is no such file");
                if (files.Find(file => file.Name == Path.GetFileName(included)) is { } namesake)
                    throw new BadInputException(
                        $"{place}: '{included}' has the name of '{namesake.Path}', so a trace could not tell their lines apart"
                    );
                if (files.Count == MostFiles)
                    throw new BadInputException($"{place}: a protocol can have {MostFiles} files");
                files.Add(new(included, CompileCache.Read(included)));
            }
        }

        return files;
    }

    /// <summary>The paths that a file may depend on, as far as they can be told. Some may be missing.</summary>
    public static IEnumerable<string> PathsFrom(string path)
    {
        List<string> paths = [Path.GetFullPath(path)];
        for (var k = 0; k < Math.Min(paths.Count, MostFiles); k++)
        {
            try
            {
                var included = IncludesOf(new(paths[k], CompileCache.Read(paths[k]))).Select(each => Path.GetFullPath(each.Path));
                paths = [.. paths.Union(included)];
            }
            catch (BadInputException)
            {
                // Whoever loads the protocol is told why.
            }
        }

        return paths;
    }

    [GeneratedRegex(@"^[ \t]*#:[ \t]*include\b(?<path>.*)$", RegexOptions.Multiline)]
    public static partial Regex Include();

    private static IEnumerable<(string Place, string Path)> IncludesOf(SourceFile file) =>
        from line in Include().Matches(file.Text)
        let place = $"{file.Path}:{file.Text.AsSpan(0, line.Index).Count('\n') + 1}"
        let named = line.Groups["path"].Value.Split(" //")[0].Trim().Trim('"')
        select named.EndsWith(".cs", StringComparison.OrdinalIgnoreCase) && !named.Contains('\0')
            ? (place, Path.Combine(Path.GetDirectoryName(file.Path) ?? "", named))
            : throw new BadInputException($"{place}: name one .cs file to include, as in #:include quorums.cs");
}
