namespace Doorway.Grains;

/// <summary>An aimed fault that waits for a process to come to a place, after so many visits that it lets pass. One that <paramref name="StrikesAlone"/> freezes or kills its
/// victim, and shares no visit with another.</summary>
[GenerateSerializer, Immutable]
internal sealed record Ambush(int Number, string Place, int? Process, int VisitsToPass, bool StrikesAlone)
{
    public const string Noncritical = "noncritical",
        Doorway = "doorway",
        Waiting = "waiting",
        Critical = "critical",
        Exit = "exit",
        Exclusive = "exclusive",
        Shared = "shared",
        Idle = "idle",
        InCall = "in-call";

    /// <summary>Before a label or a line, which could otherwise be taken for a section.</summary>
    public const string Marked = "label:";
}

/// <summary>
/// The <paramref name="Victim"/> is where an ambush waited for it, and stays there as long as the resource keeps a process from going on. That is
/// the victim itself or, if it waits for the lock, a holder.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record Catch(int Ambush, int Victim, int Kept);
