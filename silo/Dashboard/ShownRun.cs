using Doorway.Checker;

namespace Doorway.Silo;

/// <summary>One run or check on the dashboard. Pages only ever read its latest <see cref="Snapshot"/>.</summary>
#pragma warning disable CA1001 // A token source without a timer holds nothing.
internal sealed class ShownRun(int id, Instance instance, string command, DirectoryInfo folder)
#pragma warning restore CA1001
{
    private const long MostTraceBytes = 500 << 20;
    private const int MostInjections = 100;
    private static readonly TimeSpan MostSlowdown = TimeSpan.FromMilliseconds(500);
    private static readonly CheckOptions CheckLimits = new() { MaxTime = TimeSpan.FromSeconds(30), MaxMemory = 1L << 30 };

    private readonly CancellationTokenSource stop = new();
    private readonly SemaphoreSlim replaying = new(1);
    private string tracePath = Path.Combine(folder.FullName, "trace.jsonl");
    private ClusterRun? run;
    private int injections;

    /// <summary>The faults that were asked for on the page, as options.</summary>
    private string asked = "";

    public int Id => id;

    public DirectoryInfo Folder => folder;

    public Snapshot Snapshot { get; private set; } = new(instance.Protocol.Name, instance.IsLock, instance.Properties, command);

    public Task<Report> Outcome { get; private set; } = null!;

    private ClusterRun Running =>
        run is { Layout: not null } && !Outcome.IsCompleted ? run : throw new RefusalException(409, "this run is not going on");

    public void BeginRun(Cluster cluster, RunOptions options, Action<Progress>? onProgress, string? usersPath, Func<Stream>? openUsers) =>
        Begin(() => Run(cluster, options, onProgress, usersPath, openUsers));

    public void BeginCheck() =>
        Begin(() =>
        {
            var report = Report.EvenOfError(() => Exhaustive.Check(instance, CheckLimits, stop.Token));
            using var file = File.Create(tracePath);
            report.Trace?.Save(file);
            return Task.FromResult(report);
        });

    public void Stop() => stop.Cancel();

    public Task Slow(TimeSpan by) =>
        by <= MostSlowdown
            ? Running.Layout!.Monitor.Slow(by)
            : throw new BadInputException($"a step can be slowed by at most {Durations.Format(MostSlowdown)}");

    public void Inject(Injection injection, ClusterChoice cluster)
    {
        var layout = Running.Layout!;
        cluster.Validate(instance, new() { Injections = [injection with { At = default, Target = null }] });
        injection.Validate(layout.Plan.Silos.Length, instance.Processes, TimeSpan.MaxValue);
        if (Interlocked.Increment(ref injections) > MostInjections)
            throw new RefusalException(429, $"a run takes at most {MostInjections} faults");
        asked += $" --inject {injection with { At = TimeSpan.FromSeconds(Math.Round(Snapshot.Live?.Elapsed ?? 0, 1)) }}";
        Running.Inject(injection);
    }

    public Stream OpenTrace() => new FileStream(FinishedTrace(), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);

    public Task<TraceView> View() =>
        OneAtATime(() =>
            TraceView.Of(instance.Protocol, Report.EvenOfError(() => Replayer.Replay(instance.Protocol, Trace.Load(FinishedTrace()))))
        );

    /// <summary>From now on, the view and the downloads are of the shrunk trace.</summary>
    public Task<IReadOnlyList<string>> Shrink() =>
        OneAtATime(() =>
        {
            var (shrunk, path) = (
                Report.EvenOfError(() => Replayer.Shrink(instance.Protocol, Trace.Load(FinishedTrace()))),
                Path.Combine(folder.FullName, "shrunk.jsonl")
            );
            if (shrunk.Trace!.Header.Engine != "replay" || path == tracePath)
                return shrunk.Notes;
            using (var file = File.Create(path))
                shrunk.Trace.Save(file);
            tracePath = path;
            return shrunk.Notes;
        });

    private async Task<Report> Run(
        Cluster cluster,
        RunOptions options,
        Action<Progress>? onProgress,
        string? usersPath,
        Func<Stream>? openUsers
    )
    {
        tracePath = usersPath ?? tracePath;
        await using var own = openUsers is null ? File.Create(tracePath) : null;
        LiveView? view = null;
        run = new(cluster.Grains, instance, cluster.Suit(options))
        {
            Cluster = cluster,
            Trace = openUsers ?? (() => own!),
            OnProgress = progress =>
            {
                onProgress?.Invoke(progress);
                if ((view ??= new(run!.Layout!)).Observe(progress, run!.Injected) is { } live)
                    Snapshot = Snapshot with { Live = live, Command = command + asked };
                if (own?.Length > MostTraceBytes)
                    Stop();
            },
        };
        return (await run.Run(stop.Token)).Noting(
            own?.Length > MostTraceBytes ? $"stopped, as its trace had reached {MostTraceBytes >> 20} MB" : null
        );
    }

    private string FinishedTrace() =>
        Snapshot.Report is not null && new FileInfo(tracePath) is { Exists: true, Length: > 0 }
            ? tracePath
            : throw new RefusalException(409, "there is no trace: the run is not over, or the check found nothing");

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

    private void Begin(Func<Task<Report>> work) =>
        Outcome = Task.Run(async () =>
        {
            try
            {
                var report = await work();
                Snapshot = Snapshot with
                {
                    Report = report with { Trace = null },
                    Error = report.Error?.Message,
                    HasTrace = run is not null || report.Trace is not null,
                };
                return report;
            }
            catch (Exception thrown)
            {
                Snapshot = Snapshot with { Error = thrown.Message };
                throw;
            }
        });
}
