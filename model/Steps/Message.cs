using System.Runtime.InteropServices;

namespace Doorway.Model;

/// <summary>
/// A plain value as bytes, which are the same on every machine. Events hold no references, so a step spells a message out: the event that
/// speaks of it has its length and its first bytes, and notes of the kind <see cref="EventKind.Payload"/> have the rest.
/// </summary>
internal sealed class Message(byte[] bytes) : IEquatable<Message>
{
    private const int InHead = sizeof(long);
    private const int InPayload = 2 * sizeof(long);

    public byte[] Bytes => bytes;

    /// <summary>The message that the first of some events speaks of.</summary>
    public static Message In(ReadOnlySpan<Event> events)
    {
        var length = events[0].Round;
        Span<long> words = stackalloc long[1 + 2 * PayloadsFor(length)];
        words[0] = events[0].Written;
        for (var k = 1; 2 * k < words.Length; k++)
            (words[2 * k - 1], words[2 * k]) = (events[k].Value, events[k].Written);
        return new(MemoryMarshal.AsBytes(words)[..length].ToArray());
    }

    /// <summary>The events that spell it out, beginning with one of this <paramref name="kind"/>.</summary>
    public Event[] Spell(EventKind kind, int process, int peer, Site site = default)
    {
        var events = new Event[1 + PayloadsFor(bytes.Length)];
        Span<long> words = stackalloc long[2 * events.Length - 1];
        words.Clear();
        bytes.CopyTo(MemoryMarshal.AsBytes(words));
        events[0] = Event.OfAccess(kind, process, peer, words[0], site) with { Round = bytes.Length };
        for (var k = 1; k < events.Length; k++)
            events[k] = Event.OfNote(EventKind.Payload, process, value: words[2 * k - 1]) with { Written = words[2 * k] };
        return events;
    }

    /// <summary>Writes it as part of a state.</summary>
    public void Save(List<long> state)
    {
        state.Add(bytes.Length);
        foreach (var each in bytes)
            state.Add(each);
    }

    /// <summary>An order that is the same in every run of the program.</summary>
    public bool Precedes(Message other) => bytes.AsSpan().SequenceCompareTo(other.Bytes) < 0;

    public bool Equals(Message? other) => other is not null && bytes.AsSpan().SequenceEqual(other.Bytes);

    public override bool Equals(object? obj) => Equals(obj as Message);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.AddBytes(bytes);
        return hash.ToHashCode();
    }

    private static int PayloadsFor(int length) => (Math.Max(0, length - InHead) + InPayload - 1) / InPayload;
}
