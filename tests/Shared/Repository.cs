namespace Doorway.Testing;

/// <summary>The files of the checkout from which the tests were built.</summary>
internal static class Repository
{
    public static string Path(string relative) => System.IO.Path.GetFullPath(System.IO.Path.Combine(Here(), "../../..", relative));

    private static string Here([System.Runtime.CompilerServices.CallerFilePath] string path = "") => path;
}
