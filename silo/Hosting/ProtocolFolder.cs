using Doorway.Languages;

namespace Doorway.Silo;

/// <summary>The protocols in a folder that <c>--protocols</c> names, and in the folders below it.</summary>
internal static class ProtocolFolder
{
    /// <summary>Those of the folder itself come first. Below it there may be other code, so a file there that does not load is only warned of.</summary>
    public static List<IProtocolDefinition> Load(string folder, Action<string> warn)
    {
        List<IProtocolDefinition> protocols = [.. ProtocolLoader.AllInFolder(folder)];
        foreach (var file in FilesBelow(new(folder)))
        {
            try
            {
                protocols.AddRange(ProtocolLoader.AllIn(file, mayBeEmpty: true));
            }
            catch (BadInputException thrown)
            {
                warn($"{PlainText.Of(file)} is left out: {thrown.Message.Split('\n')[0]}");
            }
        }

        return protocols;
    }

    private static IEnumerable<string> FilesBelow(DirectoryInfo folder) =>
        folder
            .EnumerateDirectories("*", new EnumerationOptions())
            .Where(MayHoldProtocols)
            .OrderBy(below => below.Name, StringComparer.Ordinal)
            .SelectMany(below =>
                below
                    .EnumerateFiles("*", new EnumerationOptions())
                    .Select(file => file.FullName)
                    .Where(ProtocolLoader.IsFile)
                    .Order(StringComparer.Ordinal)
                    .Concat(FilesBelow(below))
            );

    // Hidden folders, in which Kubernetes keeps a second copy of each file, are not even listed. A link could lead in a circle.
    private static bool MayHoldProtocols(DirectoryInfo folder) =>
        folder is { LinkTarget: null, Name: not ("bin" or "obj" or "node_modules") }
        && !folder.EnumerateFiles("*.csproj", new EnumerationOptions()).Any();
}
