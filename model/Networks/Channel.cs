namespace Doorway.Model;

/// <summary>
/// The messages in flight from one process to another, and the only statement of which may come next. Under <c>fifo</c> they lie in the order
/// of sending. Otherwise they are sorted, so that equal contents make equal channels, and of equal messages the oldest is first.
/// </summary>
internal sealed class Channel(NetworkKind kind)
{
    private readonly List<(Message Message, int Age)> items = [];

    public int Count => items.Count;

    /// <summary>The most ticks that one of the messages has been in flight, as far as they are counted.</summary>
    public int Oldest => items.Count == 0 ? 0 : items.Max(item => item.Age);

    public Message this[int place] => items[place].Message;

    /// <summary>To deliver a younger copy first would only leave less time, so that is not offered.</summary>
    public bool MayDeliver(int place) => MayLose(place) && (place == 0 || kind == NetworkKind.Unordered);

    public bool MayLose(int place) => place >= 0 && place < Count && (place == 0 || !this[place].Equals(this[place - 1]));

    /// <summary>The place of the oldest message that is equal to this one, or -1.</summary>
    public int PlaceOf(Message message) => items.FindIndex(item => item.Message.Equals(message));

    /// <summary>A place from which a message may be delivered.</summary>
    public int AnyPlace(Rng rng) => kind == NetworkKind.Fifo ? 0 : PlaceOf(this[rng.Below(Count)]);

    public void Add(Message message)
    {
        var place = Count;
        while (kind == NetworkKind.Unordered && place > 0 && message.Precedes(this[place - 1]))
            place--;
        items.Insert(place, (message, 0));
    }

    public void RemoveAt(int place) => items.RemoveAt(place);

    public void Clear() => items.Clear();

    /// <summary>Counts a tick against each message.</summary>
    public void Age()
    {
        for (var place = 0; place < Count; place++)
            items[place] = (items[place].Message, items[place].Age + 1);
    }

    public Channel Copy()
    {
        var copy = new Channel(kind);
        copy.items.AddRange(items);
        return copy;
    }

    public void Save(List<long> state)
    {
        state.Add(Count);
        foreach (var (message, age) in items)
        {
            state.Add(age);
            message.Save(state);
        }
    }
}
