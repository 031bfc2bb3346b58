namespace Doorway.Grains;

/// <summary>What the owner of a cluster can tell about it, and do to it.</summary>
internal interface IClusterControl
{
    /// <summary>Why no run on it can be trusted any more, such as that Redis is gone.</summary>
    string? Trouble { get; }

    /// <summary>Why this cluster cannot suffer such a fault, or null if it can.</summary>
    string? BarTo(InjectionKind kind);

    /// <summary>Kills, pauses or adds a silo.</summary>
    Task Inflict(Injection injection, string? silo);
}
