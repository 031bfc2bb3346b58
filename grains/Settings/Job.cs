using Doorway.Checker;

namespace Doorway.Grains;

/// <summary>A value for every setting: what a front end fills in, and hands to an engine. An engine passes over the parts of the others.</summary>
internal sealed record Job
{
    public Scenario Scenario { get; init; } = new();

    public CheckOptions Check { get; init; } = new();

    public SimulationOptions Simulation { get; init; } = new();

    public RunSettings Run { get; init; } = new();

    /// <summary>The least basis on which a property may hold.</summary>
    public Basis? Required { get; init; }
}
