namespace Doorway.Silo;

internal abstract class RunningCluster(ClusterChoice choice, RedisLink? redis, TelemetryExport telemetry)
    : IClusterControl,
        IAsyncDisposable
{
    public ClusterChoice Choice => choice;

    public TelemetryExport Telemetry => telemetry;

    public abstract IGrainFactory Grains { get; }

    public virtual string? Trouble => redis?.Trouble;

    public virtual FailureKeeper? Keeper => null;

    public virtual ILedgerArchive? Archive => null;

    protected RedisLink? Redis => redis;

    public RunOptions Suit(RunOptions options) =>
        (choice.Isolate || choice.IsShared ? options.AmongDeaths() : options) with
        {
            KeepsCounterexample = choice.IsShared,
        };

    public string? BarTo(InjectionKind kind) => choice.BarTo(kind);

    public abstract Task Start(CancellationToken interrupt);

    public virtual Task<string?> BarTo(InjectionKind kind, SiloInfo silo) => Task.FromResult<string?>(null);

    public abstract Task<Infliction> Inflict(Injection injection, SiloInfo? silo);

    /// <summary>
    /// Brings back those of the tool's own silos that faults have felled. If the cluster <paramref name="isIdle"/> it also ends pauses, and
    /// takes away the silos that were added.
    /// </summary>
    public virtual Task Heal(bool isIdle) => Task.CompletedTask;

    public virtual bool HasEnded(string silo) => false;

    public virtual Task Replace(string silo) => throw new NotSupportedException("this cluster has no silos of the tool's own");

    public async ValueTask DisposeAsync()
    {
        await Stop();
        redis?.Dispose();
        await telemetry.DisposeAsync();
    }

    protected abstract Task Stop();
}
