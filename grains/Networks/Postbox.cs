using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>
/// The messages that one process has sent, on their way. Each is held for its delay, and is then a call to its receiver's grain. Under
/// <c>fifo</c> a call waits for the one before it to the same receiver. An injected fault loses or repeats a message only as often as the
/// scenario allows. Beyond that it is made up for, by sending again and by the receiver's <see cref="Receipts"/>, as a transport would.
/// </summary>
internal sealed class Postbox(ProcessParts parts, Allowances allowances, Func<int, Envelope, Task> lose, Func<bool> isClosed)
{
    /// <summary>How long a sender waits for an answer to a message that an injected fault has dropped.</summary>
    private static readonly TimeSpan Resend = TimeSpan.FromMilliseconds(5);

    private readonly RunLayout layout = parts.Layout;
    private readonly Courier courier = new(
        parts.Layout,
        parts.Layout.Monitor.Find,
        parts.Layout.Declaration.Surroundings!.Restarts,
        isClosed
    );
    private readonly Dictionary<int, Line> lines = [];

    /// <summary>Null where a script says when messages come, and they go to their receivers at once.</summary>
    public IPacing? Pacing { get; set; }

    /// <summary>Why some message could not be sent.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>Ends once the last message to each receiver is done with.</summary>
    public Task Sending => Task.WhenAll(lines.Values.Select(line => line.Last));

    public void Post(int to, Message message, long stamp)
    {
        if (!lines.TryGetValue(to, out var line))
            lines[to] = line = new();
        var envelope = new Envelope(parts.Process.Id, parts.Life, line.Count++, message.Bytes, stamp);
        line.Unsettled.Add(envelope.Number);
        var delay = FineTimer.Delay((Pacing?.BeforeArrival() ?? TimeSpan.Zero) + parts.Outbox.Slowdown);
        var keepsOrder = Pacing is null || layout.Declaration.Surroundings!.Kind == NetworkKind.Fifo;
        line.Last = Send(to, envelope, line, delay, keepsOrder ? line.Last : Task.CompletedTask);
    }

    private async Task Send(int to, Envelope envelope, Line line, Task delay, Task earlier)
    {
        try
        {
            await delay;
            await earlier;
            while (parts.Outbox.IsFull && !isClosed())
                await Task.Delay(layout.Plan.Options.Period);

            // A message leaves only once the monitor has the step that sent it. What a crash takes with it, nobody has then seen.
            if (layout.Plan.Options is { SilosCanDie: true, IsScripted: false } && !await parts.Outbox.SendAll())
                return;
            await Transmit(to, envelope with { Settled = line.Unsettled.Min });
            line.Unsettled.Remove(envelope.Number);
        }
        catch (Exception thrown)
        {
            Failure ??= thrown;
        }
    }

    private async Task Transmit(int to, Envelope envelope)
    {
        var mayBeLost = Pacing is not null;
        var mayBeCopied = mayBeLost;
        while (!isClosed() && Failure is null)
        {
            var there = layout.HomeOfProcess(to).Id;
            var fate = parts.Faults.Decide(there);
            parts.Outbox.CountRequest(there != parts.Silo);
            if (
                mayBeLost
                && (fate is MessageFate.RequestLost or MessageFate.ReplyLost || allowances.IsDue(Allowance.Loss))
                && await allowances.Take(Allowance.Loss)
            )
            {
                await lose(to, envelope);
                return;
            }

            if (fate != MessageFate.RequestLost)
            {
                var isCopy =
                    mayBeCopied
                    && (fate == MessageFate.Doubled || allowances.IsDue(Allowance.Duplicate))
                    && await allowances.Take(Allowance.Duplicate);
                (mayBeLost, mayBeCopied) = (false, false);
                await Call(to, envelope with { IsCopy = isCopy });
                if (isCopy)
                    await FineTimer.Delay(Pacing!.BeforeArrival());
                if (isCopy || fate == MessageFate.Doubled)
                    await Call(to, envelope);
                if (fate != MessageFate.ReplyLost)
                    return;
            }

            await FineTimer.Delay(Resend);
        }
    }

    private async Task Call(int to, Envelope envelope)
    {
        var began = Stopwatch.GetTimestamp();
        if (await courier.Deliver(to, envelope) is not { } stamp)
            return;

        // If the next message is lost, that must be logged after this one's delivery.
        parts.Clock.Observe(stamp);
        Pacing?.Observe(Stopwatch.GetElapsedTime(began));
    }

    private sealed class Line
    {
        public long Count { get; set; }

        public Task Last { get; set; } = Task.CompletedTask;

        public SortedSet<long> Unsettled { get; } = [];
    }
}
