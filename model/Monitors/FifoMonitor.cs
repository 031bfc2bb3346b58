namespace Doorway.Model;

/// <summary>Each receive returns the oldest message whose send has begun and that nobody has received.</summary>
internal sealed class FifoMonitor(ChannelInfo channel, string protocol) : PropertyMonitor(EventKindSet.Of(EventKind.Call, EventKind.Return))
{
    private const int MostInFlight = 1_000_000;

    private readonly Queue<long> inFlight = [];
    private ProcessSet senders;
    private ProcessSet receivers;

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            if (e.Kind == EventKind.Call && e.Operation == channel.Send)
            {
                senders.Add(e.Process);
                inFlight.Enqueue(e.Argument);
                if (inFlight.Count > MostInFlight)
                    findings.Add(
                        new(
                            Property.Fifo,
                            $"more than {MostInFlight:N0} messages are in flight, which is the monitor's limit",
                            senders,
                            FindingKind.Limit
                        )
                    );
            }
            else if (e.Kind == EventKind.Call && e.Operation == channel.Receive)
                receivers.Add(e.Process);
            else if (e.Kind == EventKind.Return && e.Operation == channel.Receive)
                Receive(e, findings);

            // With several senders or receivers, "in order" would depend on which of two overlapping calls came first.
            if (senders.Count > 1 || receivers.Count > 1)
                throw new BadInputException(
                    $"{protocol}: a channel has one sender and one receiver; " + "give a queue with more a sequential specification"
                );
        }
    }

    public override void Save(List<long> state)
    {
        state.AddRange((long)senders.Bits, (long)receivers.Bits, inFlight.Count);
        state.AddRange(inFlight);
    }

    public override void Load(ref StateReader state)
    {
        senders = new((ulong)state.Next());
        receivers = new((ulong)state.Next());
        inFlight.Clear();
        for (var left = state.Next(); left > 0; left--)
            inFlight.Enqueue(state.Next());
    }

    private void Receive(in Event e, List<Finding> findings)
    {
        var any = inFlight.TryDequeue(out var oldest);
        if (any && oldest == e.Returned)
            return;
        var messages = channel.Slots.Domain;
        var truth = any ? $"the next message is {messages.Format(oldest)}" : "no message was on its way";
        findings.Add(
            new(Property.Fifo, $"process {e.Process} received {messages.Format(e.Returned)}, but {truth}", senders.With(e.Process))
        );
    }
}
