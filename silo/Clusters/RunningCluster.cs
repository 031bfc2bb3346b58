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

    protected RedisLink? Redis => redis;

    public RunOptions Suit(RunOptions options) =>
        (choice.Isolate || choice.IsShared ? options.AmongDeaths() : options) with
        {
            KeepsCounterexample = choice.IsShared,
        };

    public string? BarTo(InjectionKind kind) => choice.BarTo(kind);

    public abstract Task Start(CancellationToken interrupt);

    public abstract Task Inflict(Injection injection, string? silo);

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
