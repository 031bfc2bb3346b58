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

    /// <summary>Whether it is a run of real code, which has no registers.</summary>
    public bool IsReal { get; init; }

    /// <summary>Whether there are steps to look at.</summary>
    public bool HasTrace { get; init; }

    /// <summary>Why a counterexample is only told, and cannot be stepped through.</summary>
    public string? WhyNoTrace { get; init; }

    /// <summary>Whether its starter has gone without giving a verdict. The <see cref="Error"/> then says so.</summary>
    public bool IsAbandoned { get; init; }

    /// <summary>For a run that is abandoned, the faults that it was last known to have had.</summary>
    public Incident[]? Injected { get; init; }

    /// <summary>Whether it has neither entries nor calls to count.</summary>
    public bool CountsSteps { get; init; }

    /// <summary>Null until it has begun, and for a run that this dashboard can only show.</summary>
    public Steering? Steering { get; init; }

    /// <summary>The faults that were asked for on the page, and have yet to find something to strike.</summary>
    public string[] Waiting { get; init; } = [];

    public bool IsLast => Report is not null || Error is not null;

    public static RunSnapshot Of(LedgerEntry entry, ClusterChoice cluster, IProtocolDefinition? protocol = null) =>
        new(entry.Protocol, entry.IsLock, entry.Properties, CommandText.Of(entry, cluster, protocol))
        {
            Key = entry.Key,
            Engine = entry.Engine,
            Cell = entry.Cell,
            CountsSteps = entry.CountsSteps,
            Form = FormValues.Of(entry),
        };
}
