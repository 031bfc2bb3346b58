namespace Doorway.Model;

/// <summary>The messages in flight between all processes. A channel is made when it is first used, as most pairs may never need one.</summary>
internal sealed class NetworkState(NetworkKind kind)
{
    private readonly Dictionary<(int From, int To), Channel> channels = [];

    /// <summary>The pairs that have a message in flight.</summary>
    public List<(int From, int To)> Busy { get; } = [];

    public Channel this[int from, int to] => channels.TryGetValue((from, to), out var channel) ? channel : channels[(from, to)] = new(kind);

    public void Add(int from, int to, Message message)
    {
        if (this[from, to].Count == 0)
            Busy.Add((from, to));
        this[from, to].Add(message);
    }

    public void Remove(int from, int to, int place)
    {
        this[from, to].RemoveAt(place);
        if (this[from, to].Count == 0)
            Busy.Remove((from, to));
    }

    public void DropAllTo(int process)
    {
        foreach (var (from, to) in Busy.Where(pair => pair.To == process))
            this[from, to].Clear();
        Busy.RemoveAll(pair => pair.To == process);
    }

    public void Save(List<long> state)
    {
        foreach (var (from, to) in Busy.Order())
        {
            state.AddRange(from, to);
            this[from, to].Save(state);
        }

        state.Add(-1);
    }
}
