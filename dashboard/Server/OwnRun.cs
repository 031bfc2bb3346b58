using Doorway.Checker;

namespace Doorway.Dashboard;

/// <summary>A run, a check or a replay that this dashboard has started, and can steer.</summary>
internal sealed class OwnRun(int id, Declaration declaration, LedgerEntry entry, RunningCluster cluster, DirectoryInfo folder)
    : StartedRun(id, entry, RunSnapshot.Of(entry, cluster.Choice, declaration.Definition), folder)
{
    public const string Replay = "replay";

    private const long MostTraceBytes = 500 << 20;
    private static readonly TimeSpan MostSlowdown = TimeSpan.FromMilliseconds(500);

    private ClusterRun? run;
    private bool wasSlowed;

    /// <inheritdoc cref="ClusterRun.TraceFailure"/>
    public IOException? TraceFailure => run?.TraceFailure;

    protected override IProtocolDefinition Protocol => declaration.Definition;

    private ClusterRun Running =>
        run is { Layout: not null } && !Outcome.IsCompleted ? run : throw new RefusalException(409, "this run is not going on");

    /// <summary>It begins once the cluster is <paramref name="ready"/>. With <paramref name="openUsers"/>, the trace goes to the user's own file.</summary>
    public void BeginRun(Task ready, Action<InstanceProgress>? onProgress, string? usersPath, Func<Stream>? openUsers) =>
        Begin(async () =>
        {
            // A run that is stopped meanwhile says that it never began.
            await Task.WhenAny(ready, Task.Delay(Timeout.Infinite, Stopping));
            if (ready.Exception?.GetBaseException() is { } failure)
                throw new IOException($"the cluster could not be healed: {failure.Message}", failure);
            return await Run(onProgress, usersPath, openUsers);
        });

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

    public async Task Slow(TimeSpan by)
    {
        if (by > MostSlowdown)
            throw new BadInputException($"a step can be slowed by at most {Durations.Format(MostSlowdown)}");
        await Running.Layout!.Monitor.Slow(by);
        wasSlowed |= by > TimeSpan.Zero;
    }

    protected override string? BarTo(Injection injection)
    {
        var layout = run!.Layout!;
        if (RunOptions.BarTo(injection, declaration, cluster.BarTo) is { } bar)
            return bar;
        injection.Validate(layout.Plan.Silos.Length, declaration, TimeSpan.MaxValue);
        return run.Bars.To(injection, layout);
    }

    protected override Task<string?> Send(Injection injection) => run!.Inject(injection);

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
                    Show(live);
                if (own?.Length > MostTraceBytes)
                    Stop();
            },
        };
        var report = await run.Run(Stopping);
        Show(run.LastPicture);
        return report
            .Noting(own?.Length > MostTraceBytes ? $"stopped, as its trace had reached {MostTraceBytes >> 20} MB" : null)
            .Noting(wasSlowed ? "its steps were slowed from the page, which the command does not repeat" : null);
    }

    private void Show(LiveState? live)
    {
        var told = run!.LatestEntry with { Options = FirstEntry.Options };
        Snapshot = Snapshot with
        {
            Live = live,
            Command = CommandText.Of(told, cluster.Choice, Protocol),
            Waiting = [.. told.Waiting.Select(fault => $"{fault}")],
            Steering = Snapshot.Steering
                ?? (run.Layout is null ? null : new(FaultControl.ForRegisters(BarTo), [.. Aim.PlacesOf(declaration)], CanSlow: true)),
        };
    }
}
