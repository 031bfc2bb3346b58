namespace Doorway.Model;

/// <summary>How the spans of a lock are to be judged.</summary>
/// <param name="Names">What they are called.</param>
/// <param name="Options">The skew, the properties and the terms of the lock, as for a history.</param>
internal sealed record SpanTerms(SpanNames Names, HistoryOptions Options)
{
    public static readonly TimeSpan UsualWindow = TimeSpan.FromSeconds(30);
    public const int UsualMostKeys = 100_000;

    /// <summary>How long a span is kept after it has ended, by the times of the spans. Null keeps all, as for a file.</summary>
    public TimeSpan? Window { get; init; }

    /// <summary>How many keys may have spans within the window.</summary>
    public int MostKeys { get; init; } = UsualMostKeys;

    public long? Skew { get; } = Options.Skew.Nanoseconds();

    public long? DoorwayWithin { get; } = Options.DoorwayWithin.Nanoseconds();

    public int MostInside => Options.MostInside ?? int.MaxValue;

    /// <summary>Those that were asked for, or else all that the names allow.</summary>
    public IReadOnlyList<string> Properties { get; } = Select(Names, Options);

    /// <summary>
    /// Spans with the same clock need no skew between them. If a skew is given, it applies wherever a host is not named, which null stands
    /// for. If not, the address that the spans came from stands for their host.
    /// </summary>
    public string? ClockOf(SpanOrigin origin) => origin.Host ?? (Skew is null ? origin.Peer : null);

    private static string[] Select(SpanNames names, HistoryOptions options)
    {
        if (options is { As: not (null or HistoryModel.Lock) } or { Specification: not null } or { Initial: not null })
            throw new BadInputException("spans are those of a lock, so --held does not go with --as, --spec or --initial");
        if (options.Reentrant)
            throw new BadInputException("spans need no --reentrant: a holder's own spans are those that descend from its first");
        if (names.Waiting == names.Held)
            throw new BadInputException("--held and --waiting must name different spans");
        if (names.Waiting is null && options.DoorwayWithin is not null)
            throw new BadInputException("--doorway-within counts from the beginning of an acquire, so name its span with --waiting");
        string[] all = [Property.Exclusion, Property.Linearizability, Property.TokenOrder, Property.Fcfs];
        return options.Asked(all, "a lock") is [_, ..] asked
            ? [.. asked.Distinct()]
            : Array.FindAll(all, name => name != Property.TokenOrder || names.Token is not null);
    }
}
