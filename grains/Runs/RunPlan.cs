namespace Doorway.Grains;

/// <summary>How a protocol is run on a cluster.</summary>
internal sealed record RunOptions
{
    public static readonly TimeSpan DefaultDuration = TimeSpan.FromSeconds(5);

    /// <summary>Decides the delays, the flicker and the faults. The cluster's own timing is beyond it.</summary>
    public long Seed { get; init; }

    public TimeSpan Duration { get; init; } = DefaultDuration;

    public Delay Delay { get; init; } = Delay.Default;

    public Placement Placement { get; init; }

    /// <summary>Whether the client takes every judged step, as for a trace.</summary>
    public bool Follow { get; init; }

    /// <summary>Whether processes move only when they are told to.</summary>
    public bool IsScripted { get; init; }
}

/// <summary>All that the grains of one run must agree on.</summary>
[Immutable]
internal sealed record RunPlan(string Id, string Protocol, Scenario Scenario, bool Bounded, Start Start, RunOptions Options)
{
    /// <summary>Longer than any run. An idle register must not be collected, as its value would go with it.</summary>
    public static readonly TimeSpan GrainLifetime = TimeSpan.FromDays(8);

    /// <summary>The silos that hold processes and registers.</summary>
    public string[] Silos { get; init; } = [];

    public string MonitorSilo { get; init; } = "";

    public static RunPlan Of(Instance instance, RunOptions options, Start? start = null) =>
        new(Guid.NewGuid().ToString("N")[..12], instance.Protocol.Name, instance.Scenario, instance.IsExhaustive, start ?? Start.Draw(instance, new(options.Seed)), options);

    public Instance Instantiate(ProtocolCatalog catalog) => new(ProtocolClass.Named(Protocol, catalog.Protocols), Scenario, Bounded);
}
