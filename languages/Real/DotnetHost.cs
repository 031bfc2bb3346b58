using System.Runtime.InteropServices;

namespace Doorway.Languages;

internal static class DotnetHost
{
    /// <summary>The <c>dotnet</c> of the runtime that this program runs on.</summary>
    public static string Path { get; } =
        System.IO.Path.GetFullPath(
            System.IO.Path.Combine(
                RuntimeEnvironment.GetRuntimeDirectory(),
                "../../..",
                OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"
            )
        );
}
