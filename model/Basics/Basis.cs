namespace Doorway.Model;

/// <summary>Which executions a verdict rests on, from the fewest to all. A violation is certain on any basis.</summary>
public enum Basis
{
    /// <summary>Those that a run, a simulation or a replay happened to take.</summary>
    Sampled,

    /// <summary>All that stay within some bounds, such as a cut-off, a workload or the capacity of a medium.</summary>
    Bounded,

    /// <summary>All that the protocol has, with this number of processes and these parameters.</summary>
    Exhaustive,
}
