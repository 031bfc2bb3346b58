namespace Doorway.Dashboard;

/// <summary>Work that this dashboard has started, and can stop.</summary>
#pragma warning disable CA1001 // A token source without a timer holds nothing.
internal abstract class StartedRun(int id, LedgerEntry entry, RunSnapshot first, DirectoryInfo folder) : ShownRun(first, folder)
#pragma warning restore CA1001
{
    private readonly CancellationTokenSource stop = new();
    private int injections;

    public int Id => id;

    public Task<Report> Outcome { get; protected set; } = null!;

    public LedgerEntry Entry
    {
        get
        {
            var now = Snapshot;
            var going = entry with { Seconds = now.Live?.Elapsed ?? 0, Operations = now.Live?.Operations ?? 0 };
            return now.IsLast ? going.EndedWith(new(now.Report, now.Error)) : going;
        }
    }

    protected LedgerEntry FirstEntry => entry;

    protected CancellationToken Stopping => stop.Token;

    public void Stop() => stop.Cancel();

    /// <summary>Ends once the fault has struck, or lies in wait.</summary>
    /// <exception cref="BadInputException">It cannot happen, or has not.</exception>
    public async Task Inject(Injection injection)
    {
        if (Snapshot is not { Steering: not null, IsLast: false })
            throw new RefusalException(409, "this run is not going on");
        if (injection.Aim is { Visit: not 1 } or { From: not null })
            throw new BadInputException(
                $"during a run, a fault is aimed at the next arrival; write {injection with { Aim = new(injection.Aim.Place, Visit: 1) }}"
            );
        if (BarTo(injection) is { } bar)
            throw new BadInputException(bar);
        if (Interlocked.Increment(ref injections) > PageLimits.MostInjections)
            throw new RefusalException(429, $"a run takes at most {PageLimits.MostInjections} faults");
        if (await Send(injection) is { } miss)
            throw new RefusalException(409, $"{injection.KindName} did not happen, as {miss}");
    }

    /// <summary>Why this run cannot have a fault, or null. It throws if the fault names what the run does not have.</summary>
    protected abstract string? BarTo(Injection injection);

    /// <inheritdoc cref="ClusterRun.Inject"/>
    protected abstract Task<string?> Send(Injection injection);

    protected abstract bool HasTrace(Report report);

    protected void End(Report report) =>
        Snapshot = Snapshot with
        {
            Report = entry.AsRequired(report) with { Trace = null },
            Error = report.Error?.Message,
            HasTrace = HasTrace(report),
        };

    protected void Begin(Func<Task<Report>> work) =>
        Outcome = Task.Run(async () =>
        {
            try
            {
                var report = await work();
                End(report);
                return report;
            }
            catch (Exception thrown)
            {
                Snapshot = Snapshot with { Error = thrown.Message };
                throw;
            }
        });
}
