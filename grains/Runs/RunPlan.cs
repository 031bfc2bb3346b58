namespace Doorway.Grains;

/// <summary>How a protocol is run on a cluster.</summary>
internal sealed record RunOptions
{
    public const int MostInstances = 10_000;
    public static readonly TimeSpan DefaultDuration = TimeSpan.FromSeconds(5);

    /// <summary>Decides the delays, the flicker and the faults. The cluster's own timing is beyond it.</summary>
    public long Seed { get; init; }

    public TimeSpan Duration { get; init; } = DefaultDuration;

    public Delay Delay { get; init; } = Delay.Default;

    public Placement Placement { get; init; }

    /// <summary>Whether registers keep their state in Redis.</summary>
    public bool Durable { get; init; }

    /// <summary>How many independent copies of the protocol run.</summary>
    public int Instances { get; init; } = 1;

    public IReadOnlyList<Injection> Injections { get; init; } = [];

    /// <summary>How long a run that is out of time waits for one more operation. Where silos can die, it must outlast their detection.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>Whether the client takes every judged step, as for a trace.</summary>
    public bool Follow { get; init; }

    /// <summary>Whether processes move only when they are told to.</summary>
    public bool IsScripted { get; init; }

    /// <summary>How often batches, parked reads and polls go round. It grows with the instances, so that their sum stays small.</summary>
    public TimeSpan Period => TimeSpan.FromMilliseconds(Math.Max(20, Instances));
}

/// <summary>All that the grains of one instance of a run must agree on. Its id begins with the silo of its monitor.</summary>
[Immutable]
internal sealed record RunPlan(
    string Id, string Protocol, string Code, Scenario Scenario, bool Bounded, Start Start, RunOptions Options, SiloInfo[] Silos)
{
    /// <summary>Longer than any run. An idle register must not be collected, as its value would go with it.</summary>
    public static readonly TimeSpan GrainLifetime = TimeSpan.FromDays(8);

    /// <summary>Instance 0 has the run's seed. Each later one has a seed of its own, and begins one silo further on.</summary>
    public static RunPlan Of(Instance instance, RunOptions options, SiloInfo[] silos, int number = 0, Start? start = null)
    {
        var workers = Array.FindAll(silos, silo => silo.HoldsProtocols);
        if (workers.Length == 0) throw new RunLostException("the cluster has no silo to run on");
        var monitor = options.Instances == 1 ? Array.Find(silos, silo => !silo.HoldsProtocols) ?? workers[0] : workers[number % workers.Length];
        options = number == 0 ? options : options with { Seed = Rng.Derive(options.Seed, number) >>> 1 };
        return new(
            HomePlacement.Key(monitor.Id, Guid.NewGuid().ToString("N")[..12]), instance.Protocol.Name, instance.Protocol.Code,
            instance.Scenario, instance.IsExhaustive,
            start ?? Start.Draw(instance, new(options.Seed)), options, [.. workers.Select((_, k) => workers[(k + number) % workers.Length])]);
    }

    public Instance Instantiate(ProtocolCatalog catalog) => new(catalog.Find(Protocol, Code), Scenario, Bounded);
}
