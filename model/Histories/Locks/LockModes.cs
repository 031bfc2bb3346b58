namespace Doorway.Model;

/// <summary>The modes in which real locks are held, as histories and spans spell them.</summary>
internal static class LockModes
{
    /// <summary>Null for a word that is no mode.</summary>
    public static bool? IsShared(string mode) =>
        mode.TrimStart(':').ToLowerInvariant() switch
        {
            "shared" or "read" => true,
            "exclusive" or "write" => false,
            _ => null,
        };

    public static string NameOf(bool isShared) => isShared ? "shared" : "exclusive";
}
