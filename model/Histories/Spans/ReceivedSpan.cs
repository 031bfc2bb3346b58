namespace Doorway.Model;

/// <summary>What a service calls the spans of its lock, and their attributes.</summary>
internal sealed record SpanNames
{
    /// <summary>The span that lies within each hold.</summary>
    public string Held { get; init; } = "";

    /// <summary>The span that lies around each acquire.</summary>
    public string? Waiting { get; init; }

    /// <summary>The attribute that says which lock it is. Without one, all spans are of one lock.</summary>
    public string? Key { get; init; }

    public string? Token { get; init; }

    public string? Mode { get; init; }

    public SpanRole RoleOf(string name) =>
        name == Held ? SpanRole.Held
        : name == Waiting ? SpanRole.Waiting
        : SpanRole.Other;
}

internal enum SpanRole : byte
{
    /// <summary>It matters only as an ancestor of others.</summary>
    Other,
    Held,
    Waiting,
}

/// <summary>The process that sent some spans.</summary>
/// <param name="Process">Its service and instance, for messages.</param>
/// <param name="Host">The host that it names, whose clock it reads.</param>
/// <param name="Peer">The address that the spans came from. It stands for the host if none is named.</param>
/// <param name="File">The file that has the spans.</param>
internal sealed record SpanOrigin(string Process, string? Host, string Peer, string? File)
{
    private const int LongestInstance = 12;

    /// <summary>From the attributes of a resource, by OpenTelemetry's semantic conventions.</summary>
    public static SpanOrigin Of(Func<string, string?> attribute, string peer, string? file = null)
    {
        var host = attribute("host.name") ?? attribute("host.id") ?? attribute("k8s.node.name") ?? attribute("k8s.pod.name");
        var instance = attribute("process.pid") ?? attribute("service.instance.id");
        var service = attribute("service.name") ?? "unknown";
        var name = instance is null ? service : $"{service}/{(Guid.TryParse(instance, out _) ? instance[..LongestInstance] : instance)}";
        return new(ValueTable.Shorten(name) + (host is null ? "" : $" on {ValueTable.Shorten(host)}"), host, peer, file);
    }
}

/// <summary>A span as a reader finds it. Its times are nanoseconds since 1970, and the attributes are there only for a lock's spans.</summary>
internal readonly record struct ReceivedSpan(
    SpanOrigin Origin,
    SpanRole Role,
    UInt128 TraceId,
    ulong SpanId,
    ulong ParentId,
    ulong Start,
    ulong End
)
{
    /// <summary>The event in a waiting span at which the acquire has taken its place.</summary>
    public const string QueuedEvent = "queued";

    public string? Key { get; init; }

    public string? Token { get; init; }

    public string? Mode { get; init; }

    public ulong? Queued { get; init; }

    public bool IsError { get; init; }

    /// <summary>The line of its file.</summary>
    public int Line { get; init; }

    /// <summary>Fills in the attributes that <paramref name="names"/> asks for.</summary>
    public ReceivedSpan With(SpanNames names, Func<string, string?> attribute) =>
        this with
        {
            Key = names.Key is null ? null : attribute(names.Key),
            Token = names.Token is null ? null : attribute(names.Token),
            Mode = names.Mode is null ? null : attribute(names.Mode),
        };
}
