namespace Doorway.Grains;

/// <summary>The kinds of incident that are not injected faults.</summary>
internal static class IncidentKinds
{
    public const string Crash = "crash";
    public const string Restart = "restart";
    public const string LostRegister = "lost-register";
    public const string LostSilo = "lost-silo";
    public const string Blocked = "blocked";

    /// <summary>A fault that was asked for, and did not happen.</summary>
    public const string Missed = "missed";

    public static readonly string[] All = [Crash, Restart, LostRegister, LostSilo, Blocked, Missed];

    public static bool IsFault(this Incident incident) => !All.Contains(incident.Kind);
}
