namespace Doorway.Silo;

internal abstract class Cluster(ClusterChoice choice, RedisLink? redis) : IClusterControl, IAsyncDisposable
{
    /// <summary>Longer than it takes to declare a paused silo dead and to reset its processes' registers.</summary>
    private static readonly TimeSpan PatienceWithDeaths = TimeSpan.FromSeconds(12);

    public ClusterChoice Choice => choice;

    public abstract IGrainFactory Grains { get; }

    public virtual string? Trouble => redis?.Trouble;

    protected RedisLink? Redis => redis;

    public RunOptions Suit(RunOptions options) =>
        choice.Isolate || choice.IsShared ? options with { Patience = PatienceWithDeaths, SilosCanDie = true } : options;

    public string? BarTo(InjectionKind kind) => choice.BarTo(kind);

    public abstract Task Start();

    public abstract Task Inflict(Injection injection, string? silo);

    public abstract ValueTask DisposeAsync();
}
