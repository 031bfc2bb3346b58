namespace Doorway.Model;

internal sealed record GhostInfo(string Name, Domain Domain, long Initial)
{
    /// <summary>Whether it mirrors where its process is, which labels show in a trace.</summary>
    public bool IsCounter { get; init; }

    /// <summary>Set if it is no variable, but carries remarks of this kind. Its own value never changes.</summary>
    public Remark? Carries { get; init; }
}

/// <summary>
/// What a process of a specification says of its own step, in a note that sets a ghost. Remarks are no part of a state, and a replay does
/// not compare them.
/// </summary>
internal enum Remark
{
    /// <summary>A labelled step that was taken access by access is complete.</summary>
    Ended,

    /// <summary>The step belongs to an action, whose phrase is the note's Round, and whose line its Site.</summary>
    Entered,

    /// <summary>The name whose phrase is the Round was bound to the value with the code Written.</summary>
    Chose,

    /// <summary>The cell that is the Round had the code Written before the step changed it.</summary>
    Replaced,
}
