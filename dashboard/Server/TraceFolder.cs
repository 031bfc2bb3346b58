namespace Doorway.Dashboard;

/// <summary>
/// The temporary folder of one dashboard's traces. A dashboard that is killed cannot remove its own, so each holds a lock in it, and the
/// next one to start removes the folders whose locks nobody holds.
/// </summary>
internal sealed class TraceFolder : IDisposable
{
    private const string Prefix = "doorway-dashboard-";
    private const string LockName = "in-use";

    private readonly DirectoryInfo folder;
    private readonly FileStream held;

    public TraceFolder()
    {
        folder = Directory.CreateTempSubdirectory(Prefix);

        // The file gets its name only once it is locked, or a dashboard that starts just now could take this folder for abandoned.
        held = new(NewFile(), FileMode.CreateNew, FileAccess.Write, OperatingSystem.IsWindows() ? FileShare.Delete : FileShare.None);
        File.Move(held.Name, Path.Combine(folder.FullName, LockName));
        foreach (var other in folder.Parent!.GetDirectories($"{Prefix}*"))
            RemoveIfAbandoned(other);
    }

    /// <summary>The path of a file that does not exist yet.</summary>
    public string NewFile() => Path.Combine(folder.FullName, $"{Guid.NewGuid():N}.jsonl");

    public DirectoryInfo NewSubfolder() => folder.CreateSubdirectory($"{Guid.NewGuid():N}");

    public void Dispose()
    {
        held.Dispose();
        Remove(folder);
    }

    private static void RemoveIfAbandoned(DirectoryInfo other)
    {
        try
        {
            new FileStream(Path.Combine(other.FullName, LockName), FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
            Remove(other);
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            // It is in use, or another user's.
        }
    }

    private static void Remove(DirectoryInfo unlocked)
    {
        try
        {
            unlocked.Delete(recursive: true);
        }
        catch (DirectoryNotFoundException)
        {
            // Another dashboard has been quicker.
        }
    }
}
