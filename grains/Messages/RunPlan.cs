namespace Doorway.Grains;

/// <summary>All that the grains of one instance of a run must agree on. Its id begins with the silo of its monitor.</summary>
[Immutable]
internal sealed record RunPlan(
    string Id,
    string Protocol,
    string Code,
    Scenario Scenario,
    bool Bounded,
    Start Start,
    RunOptions Options,
    SiloInfo[] Silos
)
{
    /// <summary>The key of the whole run, which all its instances share: that of its <see cref="LedgerEntry"/>.</summary>
    public string RunKey { get; init; } = Id;

    /// <summary>Its place among the run's instances. The guided one comes last.</summary>
    public int Number { get; init; }

    /// <summary>Whether all its processes and registers live on the first of the <see cref="Silos"/>, where no latency slows them.</summary>
    public bool IsOnOneSilo { get; init; }

    /// <summary>Whether the monitor is in the tool's own process, and on none of the <see cref="Silos"/>.</summary>
    public bool HasMonitorInTool() => !Array.Exists(Silos, silo => silo.Id == HomePlacement.HomeOf(Id));

    /// <summary>The planned faults that wait for its processes, by their numbers. They are aimed at the first instance alone.</summary>
    public IEnumerable<(int Number, Injection Fault)> AimedFaults() =>
        Options.Injections.Index().Where(each => Number == 0 && each.Item.Aim is not null);

    /// <summary>Whether it is the first instance of a run that has faults with a time. It then waits to be told that they have been injected.</summary>
    public bool HasTimedFaults() => Number == 0 && Options.Injections.Any(fault => fault.Aim is null);

    /// <summary>Instance 0 has the run's seed. Each later one has a seed of its own, and begins one silo further on.</summary>
    public static RunPlan Of(Declaration declaration, RunOptions options, SiloInfo[] silos, int number = 0, Start? start = null)
    {
        var workers = Array.FindAll(silos, silo => silo.HoldsProtocols);
        if (workers.Length == 0)
            throw new RunLostException("the cluster has no silo to run on");

        // The tool's own silo is the one that no fault is injected into.
        var monitor = Array.Find(silos, silo => !silo.HoldsProtocols) ?? workers[number % workers.Length];
        options = number == 0 ? options : options with { Seed = Rng.Derive(options.Seed, number) >>> 1 };
        return new(
            HomePlacement.Key(monitor.Id, Guid.NewGuid().ToString("N")[..12]),
            declaration.Definition.Name,
            declaration.Definition.Code,
            declaration.Scenario,
            declaration.IsExhaustive,
            start ?? Start.Draw(declaration, new(options.Seed)),
            options,
            [.. workers.Select((_, k) => workers[(k + number) % workers.Length])]
        )
        {
            Number = number,
        };
    }

    public TraceHeader TraceHeader(Declaration declaration) => TraceHeaders.Of(declaration, "run", Start) with { Seed = Options.Seed };

    public Declaration Instantiate(ProtocolCatalog catalog) => new(catalog.Find(Protocol, Code), Scenario, Bounded);
}
