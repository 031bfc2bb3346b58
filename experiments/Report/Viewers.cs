using Doorway.Checker;
using Doorway.Dashboard;

namespace Doorway.Experiments;

/// <summary>The pages that show the traces of an experiment, to which its report links.</summary>
internal static class Viewers
{
    /// <summary>A viewer has its whole trace in it. For a longer one the report links to the trace, which <c>replay --shrink</c> can cut down.</summary>
    private const long MostTraceBytes = 50 << 20;

    /// <summary>For real code, whose history is judged already.</summary>
    public static void Write(ResultFolder folder, PlannedCell run, JudgedHistory history) =>
        Write(folder, run, () => Pages.Viewer(HistoryView.Of(history)));

    /// <summary>For each trace that has none yet, also if an earlier release has stored it.</summary>
    public static void WriteMissing(Experiment experiment, ResultFolder folder, CancellationToken interrupt)
    {
        var runs = experiment.Cells.Where(cell => cell.Protocol is not RealClass).SelectMany(cell => cell.Runs);
        foreach (var run in runs.TakeWhile(_ => !interrupt.IsCancellationRequested))
        {
            if (
                new FileInfo(folder.TraceOf(run)) is not { Exists: true, Length: <= MostTraceBytes } trace
                || File.Exists(folder[folder.ViewerName(run)])
            )
                continue;
            Write(folder, run, () =>
                Pages.Viewer(
                    TraceView.Of(run.Protocol, ErrorReports.Catch(() => Replayer.Replay(run.Protocol, Trace.Load(trace.FullName))))
                )
            );
        }
    }

    private static void Write(ResultFolder folder, PlannedCell run, Func<string> page)
    {
        var path = folder[folder.ViewerName(run)];
        try
        {
            var text = page();
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, text);
        }
        catch (Exception thrown) when (thrown is BadInputException or IOException or UnauthorizedAccessException)
        {
            // The results matter more than this page, and the report then links to the trace.
            folder.Cluster.Warn?.Invoke($"{folder.TraceName(run)} has no viewer: {thrown.Message}");
            if (File.Exists(path))
                File.Delete(path);
        }
    }
}
