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
                Snapshot = Snapshot with { Live = picture() };
            },
        };
        Begin(async () =>
        {
            var report = await Run.Run(Stopping);
            await File.WriteAllBytesAsync(TracePath, Run.History.Lines);
            view = HistoryView.Of(Run.History.Judged with { Report = FirstEntry.AsRequired(report) });
            Snapshot = Snapshot with { Properties = [.. report.Properties.Keys] };
            return report;
        });
    }

    public override Task<object> View() => Task.FromResult<object>(History);

    public override Task<string> Page() => Task.FromResult(Pages.Viewer(History));

    protected override bool HasTrace(Report report) => true;
}
