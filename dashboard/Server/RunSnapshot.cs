namespace Doorway.Dashboard;

/// <summary>All that the page shows of a run, at one moment.</summary>
internal sealed record RunSnapshot(
    string Protocol,
    bool IsLock,
    string[] Properties,
    string Command,
    LiveState? Live = null,
    Report? Report = null,
    string? Error = null
)
{
    /// <summary>Its name throughout the cluster, and in its address.</summary>
    public required string Key { get; init; }

    public required string Engine { get; init; }

    /// <summary>Who started it, unless this dashboard did. The page can then only look.</summary>
    public string? Starter { get; init; }

    public string? Cell { get; init; }

    /// <summary>How the form would ask for it.</summary>
    public required IReadOnlyDictionary<string, object> Form { get; init; }

    /// <summary>Whether it is a run of real code, which has no registers, and whose faults are named before it starts.</summary>
    public bool IsReal { get; init; }

    /// <summary>Whether there are steps to look at.</summary>
    public bool HasTrace { get; init; }

    /// <summary>Why a counterexample is only told, and cannot be stepped through.</summary>
    public string? WhyNoTrace { get; init; }

    public bool IsLast => Report is not null || Error is not null;

    public static RunSnapshot Of(LedgerEntry entry, ClusterChoice cluster) =>
        new(entry.Protocol, entry.IsLock, entry.Properties, CommandText.Of(entry, cluster))
        {
            Key = entry.Key,
            Engine = entry.Engine,
            Cell = entry.Cell,
            Form = FormValues.Of(entry),
        };
}
