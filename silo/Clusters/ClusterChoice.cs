namespace Doorway.Silo;

/// <summary>
/// Which cluster a command runs on: its own in this process, its own as OS processes, or one that it shares through Redis.
/// </summary>
internal sealed record ClusterChoice
{
    public const int DefaultSilos = 3;
    public const int MostSilos = 16;
    private const int MostGrains = 500_000;

    public int Silos { get; init; } = DefaultSilos;

    public bool Isolate { get; init; }

    /// <summary>With <see cref="Isolate"/>, the tool's own cluster keeps its tables here.</summary>
    public string? Redis { get; init; }

    public string Name { get; init; } = SiloSettings.DefaultCluster;

    public MutualTls? Tls { get; init; }

    public Telemetry Telemetry { get; init; }

    public bool IsShared => Redis is not null && !Isolate;

    /// <summary>Refuses, before anything starts, what this cluster cannot do.</summary>
    public void Validate(Instance instance, RunOptions options)
    {
        if (options.Restart && Damage.BarToRestart(instance) is { } why)
            throw new BadInputException($"{instance.Protocol.Name} {why}; leave out --restart");
        if ((long)options.Instances * (instance.Processes + instance.Slots.Count) is > MostGrains and var grains)
            throw new BadInputException(
                $"this run needs {grains:N0} grains, and the limit is {MostGrains:N0}; "
                    + $"use at most --instances {MostGrains / (instance.Processes + instance.Slots.Count)}"
            );
        foreach (var injection in options.Injections)
        {
            if (BarTo(injection.Kind) is { } bar)
                throw new BadInputException(bar);
            injection.Validate(IsShared ? null : Silos, instance.Processes, options.Duration);
        }
    }

    public string? BarTo(InjectionKind kind) =>
        kind switch
        {
            InjectionKind.KillSilo or InjectionKind.PauseSilo when !Isolate =>
                $"{kind.Name()} needs silos that are the tool's own OS processes; add --isolate",
            InjectionKind.AddSilo when IsShared =>
                "add-silo needs a cluster of the tool's own; start another doorway silo by hand, or add --isolate",
            InjectionKind.PauseSilo when OperatingSystem.IsWindows() => "pause-silo needs SIGSTOP, which Windows lacks; use kill-silo",
            _ => null,
        };

    public async Task<Cluster> Open(IReadOnlyList<ProtocolClass> protocols)
    {
        var redis = Redis is null ? null : await RedisLink.Connect(Redis);
        Cluster cluster = IsShared ? new SharedCluster(this, redis!) : new LocalCluster(this, redis, protocols);
        try
        {
            await cluster.Start();
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    public override string ToString() => IsShared ? $"cluster {Name}" : Names.Count(Silos, Isolate ? "isolated silo" : "silo");
}
