namespace Doorway.Grains;

/// <summary>
/// Writes the trace of whichever instance turns out to matter. The first goes straight to the file, so that a crash of the tool leaves
/// something to replay; the others wait in a spool on disk. A disk that fails costs the trace, and never the verdict.
/// </summary>
internal sealed class RunTraces(Declaration declaration, Func<Stream>? open) : IDisposable
{
    private Stream? target;
    private TraceWriter? first;
    private StepSpool? spool;

    /// <summary>It matters only if the trace turns out to be in the spool.</summary>
    private IOException? spoolFailure;

    /// <summary>Why the trace is missing or cut short, if it is.</summary>
    public IOException? Failure { get; private set; }

    /// <summary>A file for a trace. It has no buffer, so that a write fails when it is made, and not again when the file is closed.</summary>
    public static FileStream CreateFile(string path) => new(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);

    /// <summary>Where <paramref name="othersMayMatter"/>, a stream that cannot be written twice is written at the end.</summary>
    public void Open(RunPlan plan, bool othersMayMatter) =>
        Failure = FailureOf(() =>
        {
            target = open?.Invoke();
            first = target is not null && (target.CanSeek || !othersMayMatter) ? Begin(plan) : null;
        });

    public void Add(int number, long stepsBefore, Event[] steps)
    {
        if (target is null || steps.Length == 0)
            return;
        if (number == 0 && first is not null)
            Failure ??= FailureOf(() => first.Write(TraceSteps.AllOf(declaration, stepsBefore + 1, steps)));
        else
            spoolFailure ??= FailureOf(() => (spool ??= new()).Add(number, stepsBefore, steps));
    }

    public void End(int number, LiveInstance instance, Report report)
    {
        if (target is null)
            return;
        if (number == 0 && first is not null)
        {
            Failure ??= FailureOf(() => first.End(report.Verdict, report.Reason));
            return;
        }

        Failure = FailureOf(() =>
        {
            // The file is emptied first, so that it never passes another instance's steps off as the trace.
            var writer = Begin(instance.Layout.Plan);
            foreach (var (stepsBefore, steps) in StepsOf(number, instance))
                writer.Write(TraceSteps.AllOf(declaration, stepsBefore + 1, steps));
            writer.End(report.Verdict, report.Reason);
        });
    }

    /// <summary>False if no trace is being written, or if writing has failed.</summary>
    public bool ReplaceBy(Trace trace)
    {
        if (target is null)
            return false;
        Failure = FailureOf(() => trace.Save(Emptied()));
        return Failure is null;
    }

    // The spool flushes as it closes, and nobody needs what is left in it.
    public void Dispose() => _ = FailureOf(() => spool?.Dispose());

    private static IOException? FailureOf(Action write)
    {
        try
        {
            write();
            return null;
        }
        catch (Exception thrown) when (thrown is IOException or UnauthorizedAccessException)
        {
            return thrown as IOException ?? new(thrown.Message, thrown);
        }
    }

    private IEnumerable<(long StepsBefore, Event[] Steps)> StepsOf(int number, LiveInstance instance) =>
        instance.Latest?.History is { } whole ? [(0, whole)]
        : spoolFailure is not null ? throw spoolFailure
        : spool?.Read(number) ?? [];

    private TraceWriter Begin(RunPlan plan) => new(Emptied(), plan.TraceHeader(declaration));

    private Stream Emptied()
    {
        if (target!.CanSeek && target.Length > 0)
            target.SetLength(0);
        return target;
    }
}
