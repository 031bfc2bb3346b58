namespace Doorway.Grains;

/// <summary>What the owner of a cluster can tell about it, and do to it.</summary>
internal interface IClusterControl
{
    /// <summary>Why no run on it can be trusted any more, such as that Redis is gone.</summary>
    string? Trouble { get; }

    /// <summary>Kills, pauses or adds a silo.</summary>
    Task Inflict(Injection injection, string? silo);
}
