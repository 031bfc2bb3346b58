namespace Doorway.Model;

internal enum CallOutcome : byte
{
    /// <summary>It may take effect at any time after it began, or never.</summary>
    Unknown,

    /// <summary>It took effect between its two lines.</summary>
    Ok,

    /// <summary>It did not take effect.</summary>
    Fail,
}

/// <summary>One call of a history. Its names and values are codes of the history's <see cref="ValueTable"/>.</summary>
internal struct HistoryCall
{
    public const long NoTime = long.MinValue;

    public int Process;

    /// <summary>Null for a call that names none.</summary>
    public int Key;
    public int Operation;

    /// <summary>The values of its first and of its second line.</summary>
    public int Argument,
        Result;

    /// <summary>Its lines. A call without a second one has 0.</summary>
    public int Line,
        EndLine;
    public CallOutcome Outcome;

    /// <summary>The value of its field <c>mode</c>, which only a lock asks for.</summary>
    public int Mode;

    /// <summary>
    /// The moments of its first and second lines, and of a line that says it has queued; or <see cref="NoTime"/>. A moment is a time if the
    /// history <see cref="History.IsTimed"/>, and else grows with the line.
    /// </summary>
    public long Begin,
        End,
        Queued;

    /// <summary>The times on its lines in nanoseconds, or <see cref="NoTime"/>.</summary>
    public long BeginTime,
        EndTime;
}

/// <summary>A line of the nemesis.</summary>
internal sealed record HistoryFault(string File, int Line, long Moment, long Time, string Kind, string Text);

/// <summary>A process, whose name is local to its file.</summary>
internal sealed record HistoryProcess(string File, string Name);
