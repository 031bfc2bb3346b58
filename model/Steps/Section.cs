using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>Where a process is between two steps.</summary>
public enum Section : byte
{
    /// <summary>A lock's noncritical section, or between an object's calls.</summary>
    Noncritical,

    /// <summary>Trying to enter, in the part that never waits. A property sees this only of a lock that overrides <c>Doorway</c>.</summary>
    Doorway,

    /// <summary>Trying to enter, after the doorway.</summary>
    Waiting,

    /// <summary>Inside, in either mode.</summary>
    Critical,

    /// <summary>Leaving.</summary>
    Exit,

    /// <summary>In a call of an object's operation.</summary>
    InCall,

    /// <summary>Resetting its registers after a shutdown or an abort.</summary>
    Resetting,

    /// <summary>Writing garbage after a failure.</summary>
    Malfunctioning,

    /// <summary>Finished, shut down or crashed.</summary>
    Halted,

    /// <summary>Stopped by a bound that only keeps a search finite. To a property, such a process is still where it was.</summary>
    CutOff,

    /// <summary>Stopped by an error in its code. No property sees this.</summary>
    Failed,

    /// <summary>In a lock, a process that never asks to enter, and only serves those that do. It may not stop moving.</summary>
    Serving,
}

internal static class Sections
{
    /// <summary>The value of the note <see cref="EventKind.Rest"/> with which a lock's server begins.</summary>
    public const long Serves = 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Section After(this Section section, in Event e) =>
        e.Kind switch
        {
            EventKind.BeginDoorway => Section.Doorway,
            EventKind.EndDoorway => Section.Waiting,
            EventKind.Enter => Section.Critical,
            EventKind.Leave => Section.Exit,
            EventKind.Rest when e.BeginsServing => Section.Serving,
            EventKind.Rest or EventKind.Return or EventKind.TimeOut => Section.Noncritical,
            EventKind.Call => Section.InCall,
            EventKind.Fault => e.Fault == Fault.Fail ? Section.Malfunctioning : Section.Resetting,
            EventKind.Halt or EventKind.Crash => Section.Halted,
            EventKind.Restart => Section.Noncritical,
            EventKind.CutOff => Section.CutOff,
            EventKind.Error => Section.Failed,
            _ => section,
        };

    /// <summary>As people read it. An object has no critical section to be outside of.</summary>
    public static string NameIn(this Section section, bool isLock, bool isShared = false) =>
        section == Section.Noncritical && !isLock ? "idle"
        : section == Section.Critical && isShared ? "shared"
        : section.Name();

    public static bool IsStopped(this Section section) => section is Section.Halted or Section.CutOff or Section.Failed;

    /// <summary>Staying here for ever breaks liveness. Lamport requires every exit to end, so it counts with trying.</summary>
    public static bool NeedsProgress(this Section section) =>
        section is Section.Doorway or Section.Waiting or Section.Exit or Section.InCall;

    /// <summary>Liveness says nothing about a state in which some process is here.</summary>
    public static bool SuspendsLiveness(this Section section) => section is Section.CutOff or Section.Malfunctioning;
}
