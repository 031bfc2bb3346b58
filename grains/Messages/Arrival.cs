namespace Doorway.Grains;

/// <summary>A process has come to the place at which a fault is aimed, and waits there for the answer.</summary>
/// <param name="Fault">The fault's place among the run's injections. Those that are asked for during the run follow them.</param>
/// <param name="Process">The process.</param>
/// <param name="Life">Which of its lives this is.</param>
/// <param name="Number">Tells this arrival from its others in that life, so that it can ask again.</param>
[GenerateSerializer, Immutable]
internal sealed record Arrival(int Fault, int Process, int Life, long Number);

internal enum ArrivalAnswer
{
    /// <summary>The fault is on its way.</summary>
    Wait,

    /// <summary>This arrival is not the one.</summary>
    Pass,

    /// <summary>Nor will any later one be.</summary>
    PassForGood,
    Struck,
}

/// <summary>A process that is held at its place, on this silo, until the run's client has injected the fault.</summary>
[GenerateSerializer, Immutable]
internal sealed record HeldProcess(Arrival Arrival, SiloInfo Silo);
