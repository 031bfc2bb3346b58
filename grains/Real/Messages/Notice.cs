namespace Doorway.Grains;

internal enum NoticeKind
{
    /// <summary>The process has connected, and waits for the others.</summary>
    Connected,

    /// <summary>It could not connect, and has ended.</summary>
    Broken,

    /// <summary>It makes an acquire, or a call on an object, once this is acknowledged.</summary>
    Call,

    /// <summary>A call on an object is under way, and gets no reply from a service until this is acknowledged.</summary>
    InCall,
    Queued,
    Touch,

    /// <summary>It releases once this is acknowledged.</summary>
    Leave,

    /// <summary>A release has ended, or a call on an object, or an acquire that did not get the lock.</summary>
    Return,
    Mark,

    /// <summary>It was told to stay where it is, and asks again.</summary>
    Idle,
}

/// <summary>
/// What a process of real code tells the resource. It sends one at a time, and the next only once that has been acknowledged. So each notice
/// shows that the one before it had arrived while the process was still alive, and had not yet done what this one announces.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record Notice(NoticeKind Kind)
{
    [Id(0)]
    public int Process { get; init; }

    [Id(1)]
    public int Life { get; init; }

    /// <summary>It rises within a life, so that a notice which is sent again counts once.</summary>
    [Id(2)]
    public long Number { get; init; }

    /// <summary>The operation of a call, or the label of a mark.</summary>
    [Id(3)]
    public string? Name { get; init; }

    /// <summary>As JSON: an argument, a result, or the token of a touch. Of a mark, its line.</summary>
    [Id(4)]
    public string? Value { get; init; }

    [Id(5)]
    public bool IsShared { get; init; }

    /// <summary>Of a touch: whether the lock has said that the hold is lost, or null if it has no way to.</summary>
    [Id(6)]
    public bool? IsLost { get; init; }

    [Id(7)]
    public CallOutcome Outcome { get; init; }

    /// <summary>What the user's code threw.</summary>
    [Id(8)]
    public string? Trouble { get; init; }
}

/// <summary>The acknowledgement of a notice.</summary>
internal enum Bidding
{
    Go,
    Stay,

    /// <summary>Make the call, and tell when it is under way, as a fault is aimed there.</summary>
    GoAndTell,

    /// <summary>The run is over for this life. It releases what it holds, and ends.</summary>
    Stop,
}

/// <summary>A notice with the time of its arrival, and the faults whose aim it has met.</summary>
[GenerateSerializer, Immutable]
internal sealed record LoggedNotice(Notice Notice, TimeSpan Time, Catch[] Catches);

/// <summary>The notices that have come since some place in the log, and the run's time now.</summary>
[GenerateSerializer, Immutable]
internal sealed record LogPage(LoggedNotice[] Notices, TimeSpan Now);
