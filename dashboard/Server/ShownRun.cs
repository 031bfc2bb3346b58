using Doorway.Checker;

namespace Doorway.Dashboard;

/// <summary>Whatever the dashboard can show at an address, with its trace. Pages only ever read its latest <see cref="Snapshot"/>.</summary>
#pragma warning disable CA1001 // A semaphore that nobody blocks on holds nothing.
internal abstract class ShownRun(RunSnapshot first, DirectoryInfo folder)
#pragma warning restore CA1001
{
    private readonly SemaphoreSlim replaying = new(1);

    public string Key { get; } = first.Key;

    public DirectoryInfo Folder => folder;

    public RunSnapshot Snapshot { get; protected set; } = first;

    protected string TracePath { get; set; } = Path.Combine(folder.FullName, "trace.jsonl");

    protected abstract IProtocolDefinition Protocol { get; }

    /// <summary>Brings the snapshot up to date, where that does not happen by itself.</summary>
    public virtual Task Refresh() => Task.CompletedTask;

    public Stream OpenTrace() => new FileStream(FinishedTrace(), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    /// <summary>What the page's viewer draws.</summary>
    public virtual async Task<object> View() => await Replay();

    /// <summary>The same, as a page that stands alone.</summary>
    public virtual async Task<string> Page() => Pages.Viewer(await Replay());

    /// <summary>From now on, the view and the downloads are of the shrunk trace.</summary>
    public Task<IReadOnlyList<string>> Shrink() =>
        OneAtATime(() =>
        {
            var (protocol, trace) = (Protocol, Trace.Load(FinishedTrace()));
            var path = Path.Combine(folder.FullName, "shrunk.jsonl");
            var shrunk = ErrorReports.Catch(() => Replayer.Shrink(protocol, trace));
            if (shrunk.Trace!.Header.Engine != "replay" || path == TracePath)
                return shrunk.Notes;
            using (var file = File.Create(path))
                shrunk.Trace.Save(file);
            TracePath = path;
            return shrunk.Notes;
        });

    private Task<TraceView> Replay() =>
        OneAtATime(() => TraceView.Of(Protocol, ErrorReports.Catch(() => Replayer.Replay(Protocol, Trace.Load(FinishedTrace())))));

    private string FinishedTrace() =>
        Snapshot.Report is not null && new FileInfo(TracePath) is { Exists: true, Length: > 0 }
            ? TracePath
            : throw new RefusalException(409, Snapshot.WhyNoTrace ?? "there is no trace: the run is not over, or nothing was found");

    private async Task<T> OneAtATime<T>(Func<T> work)
    {
        await replaying.WaitAsync();
        try
        {
            return await Task.Run(work);
        }
        finally
        {
            replaying.Release();
        }
    }
}
