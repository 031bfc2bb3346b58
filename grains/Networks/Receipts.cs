namespace Doorway.Grains;

/// <summary>The messages that one process has had, so that a call which is made again delivers nothing again.</summary>
internal sealed class Receipts
{
    private readonly Dictionary<(int From, int Life), Sender> senders = [];

    /// <summary>Records an envelope, and tells whether it is new.</summary>
    public bool TryAdd(Envelope envelope)
    {
        if (!senders.TryGetValue((envelope.From, envelope.Life), out var sender))
            senders[(envelope.From, envelope.Life)] = sender = new();
        if (envelope.Settled > sender.Settled)
        {
            sender.Settled = envelope.Settled;
            sender.Seen.RemoveWhere(seen => seen.Number < sender.Settled);
        }

        // A copy that comes after the message itself would find none in the network.
        return envelope.Number >= sender.Settled
            && !sender.Seen.Contains((envelope.Number, IsCopy: false))
            && sender.Seen.Add((envelope.Number, envelope.IsCopy));
    }

    private sealed class Sender
    {
        public long Settled { get; set; }

        public HashSet<(long Number, bool IsCopy)> Seen { get; } = [];
    }
}
