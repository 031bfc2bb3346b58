namespace Doorway.Checker;

/// <summary>
/// A breadth-first search, so the first finding is at the end of a shortest path. Threads take turns at two jobs that need no
/// locks: expanding part of a level into lists by shard, and adding those lists to the shards.
/// </summary>
internal sealed unsafe class Exploration : IDisposable
{
    private const int BatchPerShard = 4096;

    private readonly SearchProgress progress;
    private readonly Budget budget;
    private readonly WorkerOutput[] workers;

    private Exploration(ISearchSource source)
    {
        Source = source;
        Space = source.Successors;
        progress = source.Tables.Progress;
        budget = progress.Budget;
        States = new(Space, budget);
        workers = [.. Enumerable.Range(0, Math.Min(Shard.PerSearch, budget.Threads)).Select(_ => new WorkerOutput(Space.Words, budget))];
    }

    public ISearchSource Source { get; }

    public ISuccessorFunction Space { get; }

    public StateStore States { get; }

    public SearchFinding? FirstFinding { get; private set; }

    /// <summary>Searches to the end, or to the first finding. The <paramref name="beginnings"/> are the source's, unless given.</summary>
    public static Exploration Run(ISearchSource source, IEnumerable<int[]>? beginnings = null)
    {
        var exploration = new Exploration(source);
        try
        {
            exploration.Begin(beginnings ?? source.Beginnings());
            while (exploration.FirstFinding is null && exploration.ExpandLevel()) { }
            source.Tables.Purity.RequireNothingShared();
            return exploration;
        }
        catch
        {
            exploration.Dispose();
            throw;
        }
        finally
        {
            Array.ForEach(exploration.workers, worker => worker.Free());
        }
    }

    /// <summary>Searches a protocol's tables while some monitors watch.</summary>
    public static Exploration Run(TransitionSystem system, List<PropertyMonitor> monitors, IEnumerable<int[]>? beginnings = null) =>
        Tabulator.Feed(system, monitors, keepsStutter: false, source => Run(source, beginnings));

    /// <summary>The same, for a caller that needs none of the states afterwards.</summary>
    public static SearchOutcome OutcomeOf(TransitionSystem system, List<PropertyMonitor> monitors)
    {
        using var search = Run(system, monitors);
        return search.Outcome();
    }

    public SearchOutcome Outcome()
    {
        if (FirstFinding is null)
            return new(States.Count, [], null);
        var (beginning, path) = PathToFinding();
        return new(States.Count, FirstFinding.Findings, Source.RouteOf(PartsOf(beginning), path));
    }

    public int[] PartsOf(int id) => Source.Layout.Unpack(States[id]);

    /// <summary>A shortest path to a state, and the beginning that it starts from.</summary>
    public (int Beginning, List<Choice> Path) PathTo(int id)
    {
        List<Choice> path = [];
        for (var level = States.DepthOf(id) - 1; level >= 0; level--)
        {
            (id, var choice) = States.Predecessor(States[id], level)!.Value;
            path.Add(choice);
        }

        path.Reverse();
        return (id, path);
    }

    public (int Beginning, List<Choice> Path) PathToFinding()
    {
        var (beginning, path) = PathTo(FirstFinding!.State);
        return (beginning, FirstFinding.Last is { } last ? [.. path, last] : path);
    }

    public void Dispose() => States.Dispose();

    private void Begin(IEnumerable<int[]> beginnings)
    {
        var state = new ulong[Space.Words];
        var count = 0L;
        fixed (ulong* packed = state)
        {
            foreach (var parts in beginnings)
            {
                var findings = Source.Pack(parts, packed);
                States.Add(packed);
                if (findings is not null)
                    FirstFinding ??= new(findings, States.IdOf(packed), null);
                count++;
                if (count % BatchPerShard == 0)
                    progress.Reached(count, 0);
            }
        }
    }

    private bool ExpandLevel()
    {
        var (done, end) = States.CloseLevel();
        var any = false;
        for (var left = end.Sum() - done.Sum(); FirstFinding is null && left > 0; left = end.Sum() - done.Sum())
        {
            any = true;
            budget.ForEach(workers.Length, left > StateStore.WorthThreads, worker => Expand(worker, done, end));
            FirstFinding = Array.Find(workers, worker => worker.FirstFinding is not null)?.FirstFinding;
            if (FirstFinding is null)
                budget.ForEach(Shard.PerSearch, left > StateStore.WorthThreads, Collect);
            progress.Reached(States.Count, States.Levels);
        }

        return any;
    }

    private void Expand(int worker, int[] done, int[] end)
    {
        for (var shard = worker * Shard.PerSearch / workers.Length; shard < (worker + 1) * Shard.PerSearch / workers.Length; shard++)
        {
            var stop = Math.Min(end[shard], done[shard] + BatchPerShard);
            var sorter = new WorkerOutput.Sorter(workers[worker], shard);
            Space.ExpandRange(States.Shards[shard], done[shard], stop, ref sorter);
            done[shard] = stop;
        }
    }

    private void Collect(int shard)
    {
        foreach (var worker in workers)
            States.Add(shard, ref worker.Lists[shard]);
    }
}
