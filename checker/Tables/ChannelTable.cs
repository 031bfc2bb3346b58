using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>A message that can leave a channel, by its place there and its number in the table, and the state that the channel is then in.</summary>
internal readonly record struct Departure(int Place, int Message, int After);

/// <summary>
/// Numbers the states of all channels, and their messages. What a channel may do is asked of the model's own <see cref="Channel"/>. Any thread
/// may read it, and only <see cref="Adding"/> and <see cref="Aged"/> need the <paramref name="gate"/> to be held.
/// </summary>
internal sealed class ChannelTable(NetworkKind kind, Lock gate)
{
    public const int Empty = 0;

    /// <summary>A search that gets this far would not end.</summary>
    private const int MostMessages = 200;

    private readonly OrderedDictionary<Message, None> messages = [];
    private readonly Dictionary<long[], int> numbers = new(ContentComparer.Comparer) { [[0]] = Empty };
    private Entry[] entries = [new(new(kind))];
    private Departure[]?[] deliveries = [null];

    /// <summary>By state, one more than the message of its only delivery in the high half, and the state after it in the low half; or 0.</summary>
    private long[] onlyDeliveries = [0];

    /// <summary>The most messages that one channel has held.</summary>
    public int Longest { get; private set; }

    public Channel this[int state] => entries[state].Channel;

    /// <summary>The gate must be held.</summary>
    public Message MessageOf(int number) => messages.GetAt(number).Key;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Departure[] Deliveries(int state) => deliveries[state] ?? LearnDeliveries(state);

    /// <summary>The same, sooner: where there is just one, it lies in a flat table, and is handed out in <paramref name="only"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Departure> Deliveries(int state, [UnscopedRef] out Departure only)
    {
        var known = Volatile.Read(ref onlyDeliveries[state]);
        only = new(0, (int)(known >> 32) - 1, (int)known);
        return known != 0 ? new ReadOnlySpan<Departure>(ref only) : Deliveries(state);
    }

    public Departure[] Losses(int state) => entries[state].Losses ??= Departures(state, this[state].MayLose);

    public int Adding(int state, Message message) =>
        this[state].Count < MostMessages
            ? After(state, channel => channel.Add(message))
            : throw new LimitException($"more than {MostMessages} messages can be in flight from one process to another");

    public int Aged(int state) => After(state, channel => channel.Age());

    private Departure[] LearnDeliveries(int state)
    {
        var found = Departures(state, this[state].MayDeliver);
        if (found is [var only])
            Volatile.Write(ref onlyDeliveries[state], (only.Message + 1L) << 32 | (uint)only.After);
        return deliveries[state] = found;
    }

    private Departure[] Departures(int state, Func<int, bool> mayLeave)
    {
        Departure At(int place)
        {
            messages.TryAdd(this[state][place], default, out var number);
            return new(place, number, After(state, channel => channel.RemoveAt(place)));
        }

        lock (gate)
            return [.. Enumerable.Range(0, this[state].Count).Where(mayLeave).Select(At)];
    }

    private int After(int state, Action<Channel> change)
    {
        var channel = this[state].Copy();
        change(channel);
        List<long> saved = [];
        channel.Save(saved);
        var number = numbers.NumberOf([.. saved]);
        if (number == entries.Length)
        {
            Array.Resize(ref entries, 2 * number);
            Array.Resize(ref deliveries, 2 * number);
            Array.Resize(ref onlyDeliveries, 2 * number);
        }

        entries[number] ??= new(channel);
        Longest = Math.Max(Longest, channel.Count);
        return number;
    }

    private sealed record Entry(Channel Channel)
    {
        public Departure[]? Losses { get; set; }
    }
}
