namespace Doorway.Grains;

/// <summary>What the owner of a cluster can tell about it, and do to it.</summary>
internal interface IClusterControl
{
    /// <summary>Why no run on it can be trusted any more, such as that Redis is gone.</summary>
    string? Trouble { get; }

    /// <summary>What the monitors in this process have found, if it has a silo. That needs no message, so it outlasts the cluster.</summary>
    FailureKeeper? Keeper => null;

    /// <summary>Why this cluster cannot suffer such a fault, or null if it can.</summary>
    string? BarTo(InjectionKind kind);

    /// <summary>Kills, pauses or adds a silo.</summary>
    Task Inflict(Injection injection, string? silo);
}
