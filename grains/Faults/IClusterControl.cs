namespace Doorway.Grains;

/// <summary>What the owner of a cluster can tell about it, and do to it.</summary>
internal interface IClusterControl
{
    /// <summary>Why no run on it can be trusted any more, such as that Redis is gone.</summary>
    string? Trouble { get; }

    /// <summary>What the monitors in this process have found, if it has a silo. That needs no message, so it outlasts the cluster.</summary>
    FailureKeeper? Keeper => null;

    /// <summary>Where the cluster's list of runs outlives its silos, if anywhere.</summary>
    ILedgerArchive? Archive => null;

    /// <summary>Why this cluster cannot suffer such a fault, or null if it can.</summary>
    string? BarTo(InjectionKind kind);

    /// <summary>Why this one silo does not let itself be killed or paused, or null if it does.</summary>
    Task<string?> BarTo(InjectionKind kind, SiloInfo silo) => Task.FromResult<string?>(null);

    /// <summary>Kills, pauses or adds a silo. It ends as soon as that has happened, or has turned out not to.</summary>
    Task<Infliction> Inflict(Injection injection, SiloInfo? silo);

    /// <summary>Whether the OS process of a silo has ended.</summary>
    bool HasEnded(string silo) => false;

    /// <summary>Once a silo's OS process has ended, tells the cluster so, and starts another of the same name.</summary>
    Task Replace(string silo) => throw new NotSupportedException("this cluster has no silos of the tool's own");
}
