namespace Doorway.Model;

/// <summary>A set of kinds of event in one word, as monitors ask for one at every step.</summary>
internal readonly record struct EventKindSet(ulong Bits)
{
    /// <summary>How many kinds there can be. A test holds <see cref="EventKind"/> to it.</summary>
    public const int Capacity = 64;

    public static EventKindSet All => new(ulong.MaxValue);

    public static EventKindSet operator |(EventKindSet some, EventKindSet others) => new(some.Bits | others.Bits);

    public static EventKindSet Of(params ReadOnlySpan<EventKind> kinds)
    {
        var set = new EventKindSet();
        foreach (var kind in kinds)
            set = set.With(kind);
        return set;
    }

    public EventKindSet With(EventKind kind) => new(Bits | 1UL << (int)kind);

    public bool Contains(EventKind kind) => (Bits >> (int)kind & 1) != 0;

    public bool Overlaps(EventKindSet other) => (Bits & other.Bits) != 0;
}
