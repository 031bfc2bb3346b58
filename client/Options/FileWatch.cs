using Doorway.Languages;

namespace Doorway.Client;

/// <summary>Does some work again each time that a protocol's file, or one that it includes, is saved.</summary>
internal sealed class FileWatch(string path, Terminal terminal)
{
    /// <summary>It polls, as editors replace a file in many ways, and some file systems report none of them.</summary>
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(40);

    /// <summary>A save interrupts the work. Returns the status of the last round, once the user has interrupted.</summary>
    public async Task<int> Repeat(Func<CancellationToken, Task<int>> work, CancellationToken interrupt)
    {
        for (var isFirst = true; ; isFirst = false)
        {
            using var round = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
            List<string> files = ProtocolLoader.IsSource(path) ? [.. SourceFiles.PathsFrom(path)] : [path];
            var saved = CancelAtChange(files, round);
            var status = await Try(work, round.Token);
            if (isFirst && !round.IsCancellationRequested)
                ProtocolLoader.WarmUp(path);
            if (!interrupt.IsCancellationRequested)
                terminal.Warn($"watching {path}; Ctrl+C ends that");
            await saved;
            if (interrupt.IsCancellationRequested)
                return status;
        }
    }

    private async Task<int> Try(Func<CancellationToken, Task<int>> work, CancellationToken stop)
    {
        try
        {
            return await work(stop);
        }
        catch (Exception thrown) when (thrown is BadInputException or IOException)
        {
            terminal.Warn(Silo.RedisAddress.WithoutSecrets(thrown.Message));
            return ExitStatus.BadInput;
        }
    }

    // A change counts once the file has been the same twice, so that half a save is not judged.
    private static async Task CancelAtChange(List<string> files, CancellationTokenSource round)
    {
        var judged = Version(files);
        for (var last = judged; !round.IsCancellationRequested; )
        {
            await Task.Delay(Period);
            var now = Version(files);
            if (now is not null && now == last && now != judged)
                await round.CancelAsync();
            last = now;
        }
    }

    /// <summary>Null while the protocol's own file is missing.</summary>
    private static string? Version(List<string> files) => Version(files[0]) is null ? null : string.Join(' ', files.Select(Version));

    private static (long Written, long Length)? Version(string path)
    {
        try
        {
            var file = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new(path);
            return (file.LastWriteTimeUtc.Ticks, file.Length);
        }
        catch (IOException)
        {
            return null;
        }
    }
}
