namespace Doorway.Silo;

/// <summary>
/// Which cluster a command runs on: its own in this process, its own as OS processes, or one that it shares through Redis.
/// </summary>
internal sealed record ClusterChoice
{
    public const int DefaultSilos = 3;
    public const int MostSilos = 16;

    public int Silos { get; init; } = DefaultSilos;

    public bool Isolate { get; init; }

    /// <summary>With <see cref="Isolate"/>, the tool's own cluster keeps its tables here.</summary>
    public string? Redis { get; init; }

    public string Name { get; init; } = SiloSettings.DefaultCluster;

    public MutualTls? Tls { get; init; }

    /// <summary>Null leaves it to OpenTelemetry's variables.</summary>
    public Telemetry? Telemetry { get; init; } = Silo.Telemetry.None;

    public Action<string>? Warn { get; init; }

    /// <summary>Where telemetry for the console goes, if standard output is kept for results.</summary>
    public TextWriter? Aside { get; init; }

    /// <summary>The real code that the cluster is for, if it is.</summary>
    public RealClass? RealCode { get; private init; }

    /// <summary>What must be masked in whatever that code prints.</summary>
    public Secrets? Secrets { get; private init; }

    public bool IsShared => Redis is not null && !Isolate;

    /// <summary>An isolated silo for each process, so that a pause freezes its library's timers too, and nobody else's.</summary>
    /// <exception cref="BadInputException">Another cluster was asked for.</exception>
    public ClusterChoice For(RealJob job) =>
        Redis is null
            ? this with
            {
                Isolate = true,
                Silos = job.Declaration.Processes,
                RealCode = job.Declaration.Class,
                Secrets = job.Secrets,
            }
            : throw new BadInputException(
                $"{job.Declaration.Name} is real code, which runs on silos of the tool's own; leave out --redis, which names a cluster. A server that the code uses is given by --service"
            );

    /// <summary>Refuses, before anything starts, what this cluster cannot do.</summary>
    public void Validate(Declaration declaration, RunOptions options) => options.Validate(declaration, IsShared ? null : Silos, BarTo);

    /// <summary>The silos of a shared cluster are asked one by one, once a run knows them.</summary>
    public string? BarTo(InjectionKind kind) =>
        kind switch
        {
            InjectionKind.KillSilo or InjectionKind.PauseSilo when IsShared => null,
            InjectionKind.KillSilo or InjectionKind.PauseSilo when !Isolate =>
                $"{kind.Name()} needs silos that are the tool's own OS processes; add --isolate",
            InjectionKind.KillSilo or InjectionKind.PauseSilo or InjectionKind.AddSilo when RealCode is not null =>
                $"these silos are kept for {RealCode.Name}; for {kind.Name()}, start doorway dashboard --isolate",
            InjectionKind.AddSilo when IsShared =>
                "add-silo needs a cluster of the tool's own; start another doorway silo by hand, or add --isolate",
            InjectionKind.PauseSilo when OperatingSystem.IsWindows() => "pause-silo needs SIGSTOP, which Windows lacks; use kill-silo",
            _ => null,
        };

    /// <exception cref="OperationCanceledException">It was interrupted, and has stopped whatever it had started.</exception>
    public async Task<RunningCluster> Open(IReadOnlyList<IProtocolDefinition> protocols, CancellationToken interrupt = default)
    {
        interrupt.ThrowIfCancellationRequested();
        var id = IsShared ? Name : $"doorway-{Guid.NewGuid():N}";
        var redis = Redis is null ? null : await RedisLink.Connect(Redis, id, interrupt: interrupt);
        var telemetry = TelemetryExport.Start(Telemetry, Warn);

        // The console exporter knows only Console.Out.
        if (telemetry.UsesConsole && Aside is not null)
            Console.SetOut(Aside);
        RunningCluster cluster = IsShared
            ? new SharedCluster(this, redis!, telemetry)
            : new LocalCluster(this, redis, telemetry, protocols, id);
        try
        {
            // A shared cluster's tool needs fewer rights than a silo does, so it is not refused for lacking those.
            if (redis is not null && !IsShared)
                await redis.RequireService();
            await cluster.Start(interrupt);
            interrupt.ThrowIfCancellationRequested();
            redis?.WatchService();
            return cluster;
        }
        catch (Exception thrown)
        {
            var refusal = redis is null || interrupt.IsCancellationRequested ? null : await redis.Explain(thrown);
            await cluster.DisposeAsync();

            // Ctrl+C also reaches the silos that are starting, and may end one first.
            interrupt.ThrowIfCancellationRequested();
            if (refusal is not null)
                throw new BadInputException(refusal, thrown);
            throw;
        }
    }

    /// <summary>Null if it was interrupted.</summary>
    public async Task<RunningCluster?> OpenUnlessInterrupted(IReadOnlyList<IProtocolDefinition> protocols, CancellationToken interrupt)
    {
        try
        {
            return await Open(protocols, interrupt);
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            return null;
        }
    }

    public override string ToString() => IsShared ? $"cluster {Name}" : Names.Count(Silos, Isolate ? "isolated silo" : "silo");
}
