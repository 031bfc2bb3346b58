namespace Doorway.Grains;

/// <summary>
/// The envelopes of the messages that the monitor has seen sent, and neither received nor lost. It numbers them as their senders do, so that it
/// can deliver those of a crashed process, and none comes twice.
/// </summary>
internal sealed class MessagesInFlight
{
    private readonly Dictionary<(int From, int To), (List<Envelope> Envelopes, long Count)> lines = [];
    private readonly int[] lives;
    private ProcessSet down;

    public MessagesInFlight(Declaration declaration)
    {
        lives = new int[declaration.Processes];
        foreach (var (from, to, message) in declaration.Surroundings!.InFlight)
            Add(from, to, message, stamp: 0);
    }

    /// <summary>By receiver, in the order of sending.</summary>
    public List<(int To, Envelope[] Envelopes)> From(int sender) =>
        [.. lines.Where(line => line.Key.From == sender).Select(line => (line.Key.To, line.Value.Envelopes.ToArray()))];

    /// <summary>Whether the message that a logged step speaks of is in flight.</summary>
    public bool Has(Event logged) =>
        lines.TryGetValue((logged.Peer, logged.Process), out var line)
        && line.Envelopes.Exists(envelope => envelope.Identity == logged.Value);

    /// <summary>The <paramref name="identity"/> is that of the envelope which the step receives or loses, if any.</summary>
    public void Follow(ReadOnlySpan<Event> step, long stamp, long identity)
    {
        int p = step[0].Process;
        if (step[0].Kind is EventKind.Receive or EventKind.Lose)
            lines[(step[0].Peer, p)].Envelopes.RemoveAll(envelope => envelope.Identity == identity);
        else if (step[0].Kind == EventKind.Crash)
            Crash(p);
        else if (step[0].Kind == EventKind.Restart)
            Restart(p);
        for (var k = 0; k < step.Length; k++)
            if (step[k].Kind == EventKind.Send)
                Add(p, step[k].Peer, Message.In(step[k..]), stamp);
    }

    private void Add(int from, int to, Message message, long stamp)
    {
        var (envelopes, count) = lines.GetValueOrDefault((from, to), ([], 0));
        if (!down.Contains(to))
            envelopes.Add(new(from, lives[from], count, message.Bytes, stamp));
        lines[(from, to)] = (envelopes, count + 1);
    }

    private void Crash(int process)
    {
        down.Add(process);
        foreach (var line in lines.Where(line => line.Key.To == process))
            line.Value.Envelopes.Clear();
    }

    private void Restart(int process)
    {
        down.Remove(process);
        lives[process]++;
        foreach (var pair in lines.Keys.Where(pair => pair.From == process).ToList())
            lines[pair] = (lines[pair].Envelopes, 0);
    }
}
