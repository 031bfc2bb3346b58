namespace Doorway.Dashboard;

/// <summary>A run of real code. It has the live picture of any run, and in the end a history in place of a trace.</summary>
internal sealed class ShownRealRun(int id, RealJob job, RunningCluster cluster, DirectoryInfo folder)
    : StartedRun(
        id,
        job.Entry,
        RunSnapshot.Of(job.Entry, cluster.Choice) with
        {
            Command = job.CommandFor([.. job.Options.Injections.Select(fault => $"{fault}")]) ?? "",
            IsReal = true,
        },
        folder
    )
{
    private HistoryView? view;

    public RealRun Run { get; private set; } = null!;

    protected override IProtocolDefinition Protocol => throw job.Declaration.Class.Refusal;

    private HistoryView History => view ?? throw new RefusalException(409, "there is no history yet: the run is not over");

    public void Begin(string historyName, Action<TimeSpan, long> onProgress)
    {
        Run = new(cluster.Grains, job, historyName)
        {
            Cluster = cluster,
            OnProgress = (elapsed, operations, picture) =>
            {
                onProgress(elapsed, operations);
                Show(picture(), stoppedAfter: null);
            },
        };
        Begin(async () =>
        {
            var report = await Run.Run(Stopping);
            await File.WriteAllBytesAsync(TracePath, Run.History.Lines);
            view = HistoryView.Of(Run.History.Judged with { Report = FirstEntry.AsRequired(report) });
            Snapshot = Snapshot with { Properties = [.. report.Properties.Keys] };
            Show(Run.LastPicture(), Stopping.IsCancellationRequested ? report.Stats.Seconds : null);
            return report;
        });
    }

    public override Task<object> View() => Task.FromResult<object>(History);

    public override Task<string> Page() => Task.FromResult(Pages.Viewer(History));

    protected override bool HasTrace(Report report) => true;

    protected override string? BarTo(Injection injection)
    {
        var code = job.Declaration;
        if (job.Ladders.Count > 0)
            return "the adversary chooses this run's faults; to choose them here, start it with --adversary none";
        if (code.Setup.Faults.Exists(fault => fault.TouchesData && fault.Name == injection.KindName))
            return $"{injection.KindName} touches the service's data, and can be named only with --inject";
        if (RealFaults.BarTo(injection, code, ownsSilos: true) is { } bar)
            return bar;
        RealFaults.Validate(code, new() { Duration = TimeSpan.MaxValue, Injections = [injection] }, ownsSilos: true);
        return null;
    }

    protected override Task<string?> Send(Injection injection) => Run.Inject(injection);

    private void Show(LiveState? live, double? stoppedAfter)
    {
        var (added, waiting) = Run.Asked;
        var duration = stoppedAfter < job.Options.Duration.TotalSeconds ? CommandText.DurationOf(stoppedAfter.Value) : job.Options.Duration;
        var faults = job.Options.Injections.Concat(added).Where(fault => fault.Earliest < duration);
        Snapshot = Snapshot with
        {
            Live = live,
            Command = job.CommandFor([.. faults.Select(fault => $"{fault}")], duration) ?? "",
            Waiting = [.. waiting.Select(fault => $"{fault}")],
            Steering = Snapshot.Steering
                ?? new(FaultControl.For(job.Declaration, BarTo), [.. RealAims.PlacesOf(job.Declaration)], CanSlow: false),
        };
    }
}
