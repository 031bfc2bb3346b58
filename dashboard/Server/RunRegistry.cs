using Microsoft.AspNetCore.Http;

namespace Doorway.Dashboard;

/// <summary>
/// All that a dashboard can show: its own runs and checks, the last few that have ended, and whatever is in the cluster's ledgers.
/// Their traces are in a folder of its own.
/// </summary>
internal sealed class RunRegistry(RunningCluster cluster, IReadOnlyList<IProtocolDefinition> protocols) : IAsyncDisposable
{
    private const int MostAtOnce = 4;
    private const int MostKept = 8;
    private const int MostForeign = 64;
    private const int MostRows = 200;
    private const int MostOwnKeys = 1000;

    private readonly TraceFolder folder = new();
    private readonly ClusterPoller poller = new(cluster);
    private readonly List<StartedRun> runs = [];
    private readonly List<ForeignRun> foreign = [];
    private readonly Queue<string> ownKeys = [];
    private HistoryUpload? histories;
    private int count;
    private int uploads;
    private volatile bool isClosing;

    public int? Latest => count == 0 ? null : count;

    public HistoryUpload Histories => LazyInitializer.EnsureInitialized(ref histories, () => new(folder));

    /// <summary>By its key, or by its number if it is this dashboard's own.</summary>
    public async Task<ShownRun> Find(string name)
    {
        if (Known(name) is not { } run)
        {
            var state = await poller.Take();
            run = state.Entries.TryGetValue(name, out var found)
                ? Adopt(found.Entry)
                : throw new RefusalException(404, $"there is no run {name}; {state.Trouble ?? "only the latest are kept"}");
        }

        await run.Refresh();
        return run;
    }

    public async Task<StartedRun> Started(string name) =>
        await Find(name) as StartedRun ?? throw new RefusalException(403, "this dashboard did not start that run, and can only show it");

    public async Task<OwnRun> Own(string name) =>
        await Started(name) as OwnRun
        ?? throw new RefusalException(409, "real code takes its own time, and cannot be slowed; slow its link");

    public void Stop(string? name) => (Known(name) as StartedRun)?.Stop();

    /// <summary>Those that are going on come first, and then the newest.</summary>
    public async Task<(ClusterState Survey, RunRow[] Rows)> Overview()
    {
        var state = await poller.Take();
        var entries = AllOwn()
            .Select(run => run.Entry)
            .Concat(state.Entries.Values.Select(each => each.Entry))
            .DistinctBy(entry => entry.Key);
        return (
            state,
            [
                .. entries
                    .OrderByDescending(entry => (entry is { Ending: null, IsAbandoned: false }, entry.Began))
                    .Take(MostRows)
                    .Select(RunRow.Of),
            ]
        );
    }

    /// <summary>With <paramref name="openTrace"/>, the trace goes to the user's own file at <paramref name="tracePath"/>. The run that it
    /// <paramref name="replaces"/> is stopped first.</summary>
    public OwnRun Run(
        Declaration declaration,
        RunOptions options,
        Basis? required,
        Action<InstanceProgress>? onProgress = null,
        string? tracePath = null,
        Func<Stream>? openTrace = null,
        string? replaces = null
    ) => Add(declaration, LedgerEntry.Of(declaration, "run") with { Options = options, Required = required }, run =>
        {
            run.BeginRun(MakeReady(Known(replaces) as StartedRun), onProgress, tracePath, openTrace);
            HealAfter(run).Ignore();
        });

    public ShownRealRun Run(RealJob job, string historyName, Action<TimeSpan, long> onProgress) =>
        Add(job.Entry, (id, own) => new ShownRealRun(id, job, cluster, own), run => run.Begin(historyName, onProgress));

    /// <summary>For a run that got no further than its rehearsal.</summary>
    public OwnRun Failed(Declaration declaration, RunOptions options, Report report) =>
        Add(declaration, LedgerEntry.Of(declaration, "run") with { Options = options }, run => run.BeginHere(() => report));

    public OwnRun Check(Declaration declaration, Job job) =>
        Add(declaration, SettingTable.EntryOf(job, Engine.Check, declaration, PageLimits.Usual), run => run.BeginCheck(job.Check));

    public async Task<OwnRun> Open(HttpContext upload)
    {
        var path = folder.NewFile();
        try
        {
            if (Interlocked.Increment(ref uploads) > MostAtOnce)
                throw new RefusalException(429, $"at most {MostAtOnce} traces can be opened at once; try again in a moment");
            await TraceUpload.Save(upload, path);
            var (declaration, report) = await Task.Run(() => TraceUpload.Replay(path, protocols));
            return Add(declaration, LedgerEntry.Of(declaration, OwnRun.Replay), run => run.Show(path, report));
        }
        finally
        {
            Interlocked.Decrement(ref uploads);
            File.Delete(path);
        }
    }

    public async ValueTask DisposeAsync()
    {
        isClosing = true;
        var all = AllOwn();
        foreach (var run in all)
            run.Stop();
        await Retry.Quietly(all.Select(run => run.Outcome), Retry.Patience);
        folder.Dispose();
    }

    private static void Drop<T>(List<T> list, T? run)
        where T : ShownRun
    {
        if (run is not null && list.Remove(run))
            run.Folder.Delete(recursive: true);
    }

    private StartedRun[] AllOwn()
    {
        lock (runs)
            return [.. runs];
    }

    private ShownRun? Known(string? name)
    {
        lock (runs)
            return (ShownRun?)runs.Find(run => run.Key == name || $"{run.Id}" == name)
                ?? foreign.Find(run => run.Key == name && !run.IsLost);
    }

    /// <summary>The runs that are using the cluster, or are about to.</summary>
    private List<StartedRun> Busy()
    {
        lock (runs)
            return runs.FindAll(run => run.Entry.Options is not null && !run.Outcome.IsCompleted);
    }

    // It is called before the new run is listed, and under the lock, so that no other can begin on a cluster that is taken for idle.
    private async Task MakeReady(StartedRun? replaced)
    {
        var others = Busy().Except([replaced]).ToList();
        replaced?.Stop();
        await Retry.Quietly([replaced?.Outcome ?? Task.CompletedTask], Timeout.InfiniteTimeSpan);
        Task healing;
        lock (runs)
            healing = cluster.Heal(isIdle: others.Count == 0 && Busy().Count <= 1);
        await healing;
    }

    private async Task HealAfter(StartedRun run)
    {
        await Retry.Quietly([run.Outcome], Timeout.InfiniteTimeSpan);
        lock (runs)
        {
            if (!isClosing && Busy().Count == 0)
                cluster.Heal(isIdle: true).Ignore();
        }
    }

    private ShownRun Adopt(LedgerEntry entry)
    {
        lock (runs)
        {
            if (Known(entry.Key) is { } meanwhile)
                return meanwhile;
            if (foreign.Count >= MostForeign)
                Drop(foreign, foreign.Find(run => run.Snapshot.IsLast) ?? foreign[0]);
            var protocol = protocols.FirstOrDefault(each => each.Name == entry.Protocol && each.Code == entry.Code);
            foreign.Add(new(entry, cluster, poller, protocol, folder.NewSubfolder(), ownKeys.Contains(entry.Key)));
            return foreign[^1];
        }
    }

    private OwnRun Add(Declaration declaration, LedgerEntry entry, Action<OwnRun> begin) =>
        Add(entry, (id, own) => new OwnRun(id, declaration, entry, cluster, own), begin);

    private T Add<T>(LedgerEntry entry, Func<int, DirectoryInfo, T> create, Action<T> begin)
        where T : StartedRun
    {
        lock (runs)
        {
            if (entry.Engine != OwnRun.Replay && runs.Count(run => !run.Outcome.IsCompleted) >= MostAtOnce)
                throw new RefusalException(429, $"at most {MostAtOnce} runs can go on at once; stop one first");
            if (runs.Count >= MostKept)
                Drop(runs, runs.Find(run => run.Outcome.IsCompleted));
            var added = create(++count, folder.NewSubfolder());
            begin(added);
            runs.Add(added);
            ownKeys.Enqueue(added.Key);
            if (ownKeys.Count > MostOwnKeys)
                ownKeys.Dequeue();
            return added;
        }
    }
}
