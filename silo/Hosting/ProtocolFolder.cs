using Doorway.Languages;

namespace Doorway.Silo;

/// <summary>The protocols in a folder that <c>--protocols</c> names, and in the folders below it.</summary>
internal static class ProtocolFolder
{
    /// <summary>Those of the folder itself come first. Below it there may be other code, so a file there that does not load is only warned of.</summary>
    public static List<IProtocolDefinition> Load(string folder, Action<string> warn)
    {
        // An assembly without protocols, or a module without an algorithm, is taken for one that another needs.
        List<IProtocolDefinition> protocols =
        [
            .. Directory
                .GetFiles(folder)
                .Where(ProtocolLoader.IsFile)
                .Order(StringComparer.Ordinal)
                .SelectMany(file => In(file, mayBeEmpty: !ProtocolLoader.IsSource(file))),
        ];
        foreach (var file in FilesBelow(new(folder)))
        {
            try
            {
                protocols.AddRange(In(file, mayBeEmpty: true));
            }
            catch (BadInputException thrown)
            {
                LeaveOut(file, thrown.Message.Split('\n')[0]);
            }
        }

        return protocols;

        // Its build would need the SDK and its packages, and would hold up a silo that could not run it in the end.
        IReadOnlyList<IProtocolDefinition> In(string file, bool mayBeEmpty)
        {
            if (!ProtocolLoader.IsRealSource(file))
                return ProtocolLoader.AllIn(file, mayBeEmpty: mayBeEmpty);
            LeaveOut(file, "it is real code, for which doorway run starts silos of its own");
            return [];
        }

        void LeaveOut(string file, string why) => warn($"{PlainText.Of(file)} is left out: {why}");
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
