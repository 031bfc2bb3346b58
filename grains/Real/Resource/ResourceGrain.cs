using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Placement;

namespace Doorway.Grains;

/// <summary>Puts the notices of all processes into one order, for the run's client to read and to judge. No clock has a part in that order.</summary>
[HomePlacement, Immovable, GrainType("doorway.resource")]
internal sealed class ResourceGrain(ProtocolCatalog catalog, ILogger<ResourceGrain> log) : Grain, IResourceGrain
{
    /// <summary>A run that nobody has read for this long has lost its client.</summary>
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(60);

    private readonly List<LoggedNotice> unread = [];
    private readonly Dictionary<int, (int Life, long Number)> latest = [];
    private readonly Stopwatch clock = new();
    private readonly Stopwatch sinceRead = Stopwatch.StartNew();
    private AmbushWatch? ambushes;
    private RealTelemetry? telemetry;
    private long forgotten;
    private bool isClosed;

    private AmbushWatch Ambushes => ambushes ?? throw RunLostException.Retire(this, "the resource");

    public Task Prepare(RealPlan plan)
    {
        if (ambushes is not null)
            return Task.CompletedTask;
        var code = catalog.Find(plan.Protocol, plan.Code);
        (ambushes, telemetry) = (new(code.IsLock), new(plan, code, log));
        DelayDeactivation(RunOptions.GrainLifetime);
        this.RegisterGrainTimer(() => sinceRead.Elapsed > Lease ? Free(null) : Task.CompletedTask, Lease, Lease / 10);
        return Task.CompletedTask;
    }

    public Task<Bidding> Tell(Notice notice)
    {
        var watch = Ambushes;
        var (life, number) = latest.GetValueOrDefault(notice.Process);
        if (notice.Life != life)
            return Task.FromResult(Bidding.Stop);
        if (notice.Number > number && notice.Kind != NoticeKind.Idle && !(isClosed && notice.Kind == NoticeKind.Call))
        {
            latest[notice.Process] = (life, notice.Number);
            unread.Add(new(notice, clock.Elapsed, isClosed || !clock.IsRunning ? [] : watch.Observe(notice)));
            telemetry!.Observe(notice);
        }

        return Task.FromResult(
            isClosed ? Bidding.Stop
            : watch.Keeps(notice.Process) || !clock.IsRunning && notice.Kind is NoticeKind.Connected or NoticeKind.Idle ? Bidding.Stay
            : notice.Kind == NoticeKind.Call && watch.AwaitsCallOf(notice.Process) ? Bidding.GoAndTell
            : Bidding.Go
        );
    }

    public Task Begin() => Do(clock.Start);

    public Task<LogPage> Read(long from)
    {
        _ = Ambushes;
        sinceRead.Restart();

        // A question that was asked again may arrive after a later one, and nobody waits for its answer.
        var done = (int)Math.Max(0, from - forgotten);
        unread.RemoveRange(0, done);
        forgotten += done;
        return Task.FromResult(new LogPage([.. unread], clock.Elapsed));
    }

    public Task Arm(Ambush ambush) => Do(() => Ambushes.Arm(ambush));

    public Task Disarm(int ambush) => Do(() => Ambushes.Disarm(ambush));

    public Task Renew(int process, int life) =>
        Do(() =>
        {
            if (life <= latest.GetValueOrDefault(process).Life)
                return;
            latest[process] = (life, 0);
            Ambushes.Forget(process);
        });

    public Task Close() => Do(() => isClosed = true);

    public Task Note(Incident incident) => Do(() => telemetry!.Note(incident));

    public Task Free(Report? report)
    {
        telemetry?.End(report);
        (ambushes, telemetry) = (null, null);
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private Task Do(Action order)
    {
        _ = Ambushes;
        order();
        return Task.CompletedTask;
    }
}
