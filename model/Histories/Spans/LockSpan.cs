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
    public SpanOrigin Origin;
    public int Line;

    /// <summary>The round of judging in which it is new.</summary>
    public int Round;
    public SpanRole Role;
    public bool HasToken,
        IsShared;

    /// <summary>Whether a hold's wait has come, or a wait's hold. Only that shows that the acquire succeeded.</summary>
    public bool IsPaired;

    /// <summary>A held span shows that its holder was inside throughout, and a waiting one that it was at the end.</summary>
    public readonly Hold AsHold =>
        Role == SpanRole.Held
            ? new(Start, Start, End, IsShared) { Token = HasToken ? Token : null }
            : new(Start, End, End, IsShared) { DoorwayEnd = DoorwayEnd };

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
