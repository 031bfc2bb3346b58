namespace Doorway.Silo;

/// <summary>
/// The runs and checks that a dashboard has going, and the last few that have ended, with their traces in a folder of its own.
/// </summary>
internal sealed class RunBoard(Cluster cluster) : IAsyncDisposable
{
    private const int MostAtOnce = 4;
    private const int MostKept = 8;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("doorway-dashboard-");
    private readonly List<ShownRun> runs = [];
    private int count;

    public int? Latest => count == 0 ? null : count;

    public ShownRun this[int id]
    {
        get
        {
            lock (runs)
                return runs.Find(run => run.Id == id)
                    ?? throw new RefusalException(404, $"there is no run {id}; only the last {MostKept} are kept");
        }
    }

    /// <summary>With <paramref name="openTrace"/>, the trace goes to the user's own file at <paramref name="tracePath"/>.</summary>
    public ShownRun Run(
        Instance instance,
        RunOptions options,
        Action<Progress>? onProgress = null,
        string? tracePath = null,
        Func<Stream>? openTrace = null
    ) =>
        Add(instance, Commands.Run(instance, options, cluster.Choice), run =>
            run.BeginRun(cluster, options, onProgress, tracePath, openTrace)
        );

    public ShownRun Check(Instance instance) => Add(instance, Commands.Check(instance), run => run.BeginCheck());

    public async ValueTask DisposeAsync()
    {
        ShownRun[] all;
        lock (runs)
            all = [.. runs];
        foreach (var run in all)
            run.Stop();
        await Retry.Quietly(all.Select(run => run.Outcome), Retry.Patience);
        folder.Delete(recursive: true);
    }

    private ShownRun Add(Instance instance, string command, Action<ShownRun> begin)
    {
        lock (runs)
        {
            if (runs.Count(run => !run.Outcome.IsCompleted) >= MostAtOnce)
                throw new RefusalException(429, $"at most {MostAtOnce} runs can go on at once; stop one first");
            if (runs.Count >= MostKept && runs.Find(run => run.Outcome.IsCompleted) is { } oldest && runs.Remove(oldest))
                oldest.Folder.Delete(recursive: true);
            var added = new ShownRun(++count, instance, command, folder.CreateSubdirectory($"{count}"));
            begin(added);
            runs.Add(added);
            return added;
        }
    }
}
