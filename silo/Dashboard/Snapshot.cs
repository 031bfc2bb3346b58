namespace Doorway.Silo;

/// <summary>All that the page shows of a run, at one moment.</summary>
internal sealed record Snapshot(
    string Protocol,
    bool IsLock,
    string[] Properties,
    string Command,
    LiveState? Live = null,
    Report? Report = null,
    string? Error = null
)
{
    /// <summary>Whether there are steps to look at.</summary>
    public bool HasTrace { get; init; }

    public bool IsLast => Report is not null || Error is not null;
}
