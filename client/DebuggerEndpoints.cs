namespace Doorway.Client;

/// <summary>
/// The pipes and the socket that the runtime puts in the temporary folder, for debuggers and profilers. A process that is killed would
/// leave them there, and no setting in a program's own files turns them off.
/// </summary>
internal static class DebuggerEndpoints
{
    /// <summary>Removes those of this process, unless the runtime's own variable asks for them.</summary>
    public static void Remove()
    {
        if (OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("DOTNET_EnableDiagnostics") is not null)
            return;
        try
        {
            foreach (var kind in new[] { "clr-debug-pipe", "dotnet-diagnostic" })
                Array.ForEach(Directory.GetFiles(Path.GetTempPath(), $"{kind}-{Environment.ProcessId}-*"), File.Delete);
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            // Without a folder to write to, the runtime has made none.
        }
    }
}
