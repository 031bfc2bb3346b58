namespace Doorway.Grains;

/// <summary>A place in the order of arrival at the resource. Its time is only for people to read.</summary>
internal readonly record struct Moment(long Order, TimeSpan Time);

/// <summary>A call on an object, or an acquire with the hold and the release that follow it.</summary>
internal sealed class Attempt(int process, Notice call, Moment called)
{
    public int Process => process;

    public string Operation => call.Name!;

    public string? Argument => call.Value;

    public bool IsShared => call.IsShared;

    public Moment Called => called;

    public Moment? Queued { get; set; }

    /// <summary>The latest touch, until a further notice shows that it counts.</summary>
    public (Moment At, Notice Touch)? Unconfirmed { get; set; }

    /// <summary>The first touch that counts.</summary>
    public Moment? Entered { get; set; }

    /// <summary>The last one so far.</summary>
    public Moment? LastTouch { get; set; }

    /// <summary>When it said that it would release.</summary>
    public Moment? Left { get; set; }

    public Moment? Ended { get; set; }

    /// <summary>Of the call on an object, of an acquire that did not get the lock, or else of the release.</summary>
    public CallOutcome Outcome { get; set; }

    /// <summary>As JSON: the result, or the token.</summary>
    public string? Result { get; set; }

    /// <summary>Whether its process died before it had ended.</summary>
    public bool IsCutShort { get; set; }

    public bool CanSayLost { get; set; }

    /// <summary>The first touch after the lock had said that the hold was lost.</summary>
    public Moment? SaidLost { get; set; }

    public bool HasTouched => Entered is not null || Unconfirmed is not null;
}
