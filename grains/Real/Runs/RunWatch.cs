using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>
/// Keeps the client's record up to date with the resource's log, and judges it as it grows. All who use it run on one scheduler, so the record
/// needs no lock.
/// </summary>
internal sealed class RunWatch(IResourceGrain resource, RealDeclaration declaration, RunHistory history)
{
    public static readonly TimeSpan Period = TimeSpan.FromMilliseconds(10);

    /// <summary>For the search for an order, while the run waits for it.</summary>
    private static readonly TimeSpan LongestJudging = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LongestGlance = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ShortestGlancePeriod = TimeSpan.FromMilliseconds(100);

    private readonly Dictionary<int, (Catch Catch, Moment At)> catches = [];
    private Task reading = Task.CompletedTask;
    private long read;

    public RunRecord Record { get; } = new(declaration.Processes, declaration.IsLock);

    /// <summary>By process, the latest life that has connected.</summary>
    public Dictionary<int, int> Connected { get; } = [];

    /// <summary>The first process that could not go on, and why.</summary>
    public Notice? Broken { get; private set; }

    /// <summary>The first judging that found a violation.</summary>
    public JudgedHistory? Violated { get; private set; }

    /// <summary>How long the last glance took.</summary>
    public TimeSpan Lag { get; private set; }

    /// <summary>Once this has ended, the record has all that had reached the resource when it was called.</summary>
    public Task CatchUp() => reading = ReadAfter(reading);

    public (Catch Catch, Moment At)? CatchOf(int ambush) => catches.Remove(ambush, out var found) ? found : null;

    /// <summary>Waits until something is so, and says whether it came to that in time.</summary>
    public async Task<bool> Until(Func<bool> condition, TimeSpan atMost, CancellationToken stop)
    {
        // By the run's clock, which stands still while the resource cannot be read.
        for (var until = Record.Elapsed + atMost; !condition(); await Task.Delay(Period, stop))
            if (Record.Elapsed > until)
                return false;
        return true;
    }

    /// <summary>
    /// A violation among some holds of a lock stands whatever the others did, so those since a moment can be judged alone. An object's calls
    /// cannot, and are all judged.
    /// </summary>
    public async Task<Report> Judge(Moment since, bool isGlance = false)
    {
        var judged = await history.Judge(
            Record.Since(declaration.IsLock ? since : default),
            declaration.IsLock ? [] : Record.Incidents,
            isGlance ? LongestGlance : LongestJudging
        );
        Violated ??= judged.Report.Verdict == Verdict.Violated ? judged : null;
        return judged.Report;
    }

    /// <summary>Glances at what is new, again and again, in no more than a tenth of the time.</summary>
    public async Task JudgeOnline(CancellationToken stop)
    {
        // A hold is looked at several times, so that the next few tokens are compared with its own.
        Queue<Moment> earlier = new(new Moment[3]);
        while (Violated is null)
        {
            earlier.Enqueue(Record.Now);
            var watch = Stopwatch.StartNew();
            await Judge(earlier.Dequeue(), isGlance: true);
            Lag = watch.Elapsed;
            await Task.Delay(declaration.IsLock || 10 * Lag < ShortestGlancePeriod ? ShortestGlancePeriod : 10 * Lag, stop);
        }
    }

    private async Task ReadAfter(Task earlier)
    {
        await earlier;
        var page = await Retry.Until(() => resource.Read(read));
        read += page.Notices.Length;
        foreach (var logged in page.Notices)
        {
            Record.Add(logged);
            foreach (var caught in logged.Catches)
                catches[caught.Ambush] = (caught, Record.Now);
            if (logged.Notice.Kind == NoticeKind.Connected)
                Connected[logged.Notice.Process] = logged.Notice.Life;
            Broken ??= logged.Notice.Kind == NoticeKind.Broken ? logged.Notice : null;
        }

        Record.Elapsed = page.Now > Record.Elapsed ? page.Now : Record.Elapsed;
    }
}
