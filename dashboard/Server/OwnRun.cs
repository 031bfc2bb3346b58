using Doorway.Checker;

namespace Doorway.Dashboard;

/// <summary>A run, a check or a replay that this dashboard has started, and can steer.</summary>
internal sealed class OwnRun(int id, Declaration declaration, LedgerEntry entry, RunningCluster cluster, DirectoryInfo folder)
    : StartedRun(id, entry, RunSnapshot.Of(entry, cluster.Choice), folder)
{
    public const string Replay = "replay";

    private const long MostTraceBytes = 500 << 20;
    private static readonly TimeSpan MostSlowdown = TimeSpan.FromMilliseconds(500);

    private readonly string command = CommandText.Of(entry, cluster.Choice);
    private ClusterRun? run;
    private int injections;

    /// <summary>The faults that were asked for on the page, as options.</summary>
    private string asked = "";

    /// <inheritdoc cref="ClusterRun.TraceFailure"/>
    public IOException? TraceFailure => run?.TraceFailure;

    protected override IProtocolDefinition Protocol => declaration.Definition;

    private ClusterRun Running =>
        run is { Layout: not null } && !Outcome.IsCompleted ? run : throw new RefusalException(409, "this run is not going on");

    /// <summary>With <paramref name="openUsers"/>, the trace goes to the user's own file at <paramref name="usersPath"/>.</summary>
    public void BeginRun(Action<InstanceProgress>? onProgress, string? usersPath, Func<Stream>? openUsers) =>
        Begin(() => Run(onProgress, usersPath, openUsers));

    public void BeginCheck(CheckOptions options) =>
        BeginHere(() => ErrorReports.Catch(() => Exhaustive.Check(declaration, options, Stopping)));

    /// <summary>For work that needs no cluster.</summary>
    public void BeginHere(Func<Report> work) =>
        Begin(() =>
        {
            var report = work();
            using var file = File.Create(TracePath);
            report.Trace?.Save(file);
            return Task.FromResult(report);
        });

    /// <summary>Takes over the file of a trace that has been replayed.</summary>
    public void Show(string path, Report replayed)
    {
        File.Move(path, TracePath);
        End(replayed);
        Outcome = Task.FromResult(replayed);
    }

    public Task Slow(TimeSpan by) =>
        by <= MostSlowdown
            ? Running.Layout!.Monitor.Slow(by)
            : throw new BadInputException($"a step can be slowed by at most {Durations.Format(MostSlowdown)}");

    public void Inject(Injection injection)
    {
        var layout = Running.Layout!;
        if (cluster.BarTo(injection.Kind) is { } bar)
            throw new BadInputException(bar);
        if (injection.Aim is not null)
            throw new BadInputException("an aimed fault must be named before the run starts; put it in the field inject");
        injection.Validate(layout.Plan.Silos.Length, declaration, TimeSpan.MaxValue);
        if (Interlocked.Increment(ref injections) > PageLimits.MostInjections)
            throw new RefusalException(429, $"a run takes at most {PageLimits.MostInjections} faults");
        asked += $" --inject {injection with { At = TimeSpan.FromSeconds(Math.Round(Snapshot.Live?.Elapsed ?? 0, 1)) }}";
        Running.Inject(injection);
    }

    protected override bool HasTrace(Report report) => run is { TraceFailure: null } || report.Trace is not null;

    private async Task<Report> Run(Action<InstanceProgress>? onProgress, string? usersPath, Func<Stream>? openUsers)
    {
        TracePath = usersPath ?? TracePath;
        await using var own = openUsers is null ? RunTraces.CreateFile(TracePath) : null;
        run = new(cluster.Grains, declaration, cluster.Suit(FirstEntry.Options!) with { IsWatched = true })
        {
            Cluster = cluster,
            Entry = FirstEntry,
            Trace = openUsers ?? (() => own!),
            OnProgress = progress =>
            {
                onProgress?.Invoke(progress);
                if (progress.Live is { } live)
                    Snapshot = Snapshot with { Live = live, Command = command + asked };
                if (own?.Length > MostTraceBytes)
                    Stop();
            },
        };
        return (await run.Run(Stopping)).Noting(
            own?.Length > MostTraceBytes ? $"stopped, as its trace had reached {MostTraceBytes >> 20} MB" : null
        );
    }
}
