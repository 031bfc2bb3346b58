using System.Globalization;

namespace Doorway.Model;

/// <summary>A span of one lock, as it is kept. It is a struct, as there may be millions.</summary>
internal struct LockSpan
{
    public UInt128 TraceId;
    public ulong SpanId,
        ParentId;
    public long Start,
        End;

    /// <summary>A held span's token, if it <see cref="HasToken"/>; or the moment by which a waiting span's doorway had ended.</summary>
    public long Token,
        DoorwayEnd;

    /// <summary>Of a waiting span that <see cref="IsPaired"/>, the times of its hold.</summary>
    public long HoldStart,
        HoldEnd;
    public SpanOrigin Origin;
    public int Line;

    /// <summary>The round of judging in which it is new.</summary>
    public int Round;
    public SpanRole Role;
    public bool HasToken,
        HasMode,
        IsShared;

    /// <summary>Whether a hold's wait has come, or a wait's hold. Only that shows that the acquire succeeded.</summary>
    public bool IsPaired;

    /// <summary>Of such a wait: whether its hold came long after it, or may lie within another.</summary>
    public bool IsLoose;

    /// <summary>A held span shows that its holder was inside throughout.</summary>
    public readonly Hold AsHold => new(Start, Start, End, IsShared) { Token = HasToken ? Token : null };

    /// <summary>A wait as it seems: its caller was inside at its end, if a hold has come.</summary>
    public readonly Hold AsApparentWait => new(Start, End, End, IsShared) { DoorwayEnd = DoorwayEnd, CannotOvertake = !IsPaired };

    /// <summary>
    /// A wait for all that is sure of it. It may have given up without an error, while the span of the next try was lost. Then its end shows
    /// neither that it had entered, nor that it was still in the queue just before. So it goes first only if its held span lies within another's wait.
    /// </summary>
    public readonly Hold AsSureWait => new(Start, HoldEnd, End, IsShared) { DoorwayEnd = DoorwayEnd };

    public readonly bool IsSameAs(in LockSpan other) => SpanId == other.SpanId && TraceId == other.TraceId;

    public readonly string Describe(SpanNames names) =>
        $"{(Role == SpanRole.Held ? names.Held : names.Waiting)} from {Clock(Start)} for {TimeText.Format(End - Start)}"
        + $"{(IsShared ? ", shared" : "")}{(HasToken ? $", token {Token}" : "")}";

    public readonly CitedCall Cite(SpanNames names, string role) =>
        new(Origin.Process, Describe(names))
        {
            File = Origin.File,
            Line = Origin.File is null ? null : Line,
            Role = role,
            TraceId = $"{TraceId:x32}",
            SpanId = $"{SpanId:x16}",
        };

    private static string Clock(long time) =>
        DateTime
            .UnixEpoch.AddTicks(time / TimeSpan.NanosecondsPerTick)
            .ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);
}
