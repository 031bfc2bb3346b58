namespace Doorway.Model;

/// <summary>The rules by which steps are taken and worded. A trace replays by those under which it was recorded.</summary>
internal enum Edition
{
    Current,

    /// <summary>
    /// That of a trace whose header names none. Where writes are delayed, a reader writes in its critical section too. A record is worded as
    /// its tuple, the choice of a mode as a number, and an update that fails as one that changes nothing. A specification may be cut
    /// more coarsely than its text, the registers of one of its variables flicker over one set, and a lock's process gives up when it
    /// comes back to a first label that only reads. A split step reads a value only where its translation uses it, a formula sees a local
    /// variable with several initial values as it does any register, and a temporal formula on unchanged steps is judged only on a loop.
    /// A module need not keep the rules that only TLC had. An assertion that is not judged reads nothing, a split step stops before any
    /// write beyond the constraint, and a process that could be in a procedure with a critical label is no server.
    /// </summary>
    First,
}
