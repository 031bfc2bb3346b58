namespace Doorway.Model;

/// <summary>The events of one step, in an array that is used again for later steps.</summary>
internal sealed class EventBuffer
{
    private Event[] events = new Event[4];

    public int Count { get; private set; }

    public bool IsEmpty => Count == 0;

    public Span<Event> Span => events.AsSpan(0, Count);

    public ref Event Last => ref events[Count - 1];

    public ref Event Add()
    {
        if (Count == events.Length) Array.Resize(ref events, Count * 2);
        return ref events[Count++];
    }

    public void Clear() => Count = 0;

    public Span<Event> Seal()
    {
        Last.Traits |= EventTraits.EndsStep;
        return Span;
    }
}
