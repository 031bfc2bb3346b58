using System.Numerics;

namespace Doorway.Grains;

/// <summary>
/// A process's surroundings on a cluster: it posts what the process sends, and runs its handlers on the messages and alarms that come. Those
/// take turns with the steps of the main routine, so that the order of a process's steps is that of their stamps.
/// </summary>
internal sealed class SurroundingsLink : MediumLink
{
    /// <summary>How long the process waits before it looks whether it is to stop.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(50);

    private readonly ProcessParts parts;
    private readonly Automaton process;
    private readonly Surroundings rules;
    private readonly Allowances allowances;
    private readonly Postbox postbox;
    private readonly Receipts receipts = new();
    private readonly Gate gate = new();

    /// <summary>Under a script, by sender, the messages that have come and wait for their turns.</summary>
    private readonly Dictionary<int, Channel> held = [];

    private TaskCompletionSource? changed;
    private Task ticking = Task.CompletedTask;
    private bool isClosed;

    public SurroundingsLink(ProcessParts parts, Rng rng)
    {
        (this.parts, process, rules) = (parts, parts.Process, parts.Layout.Declaration.Surroundings!);
        allowances = new(parts.Layout, rng);
        postbox = new(parts, allowances, Lose, () => IsClosed);
        parts.Outbox.OnLogged = PostAll;

        // A message may come before the process has been started.
        gate.Enter();
    }

    public override bool OutlastsRoutine => true;

    public override bool IsIdle => process.IsStopped || process.IsHeld;

    private bool IsScripted => parts.Layout.Plan.Options.IsScripted;

    private bool IsClosed => isClosed || parts.MustStop();

    public override void Open(long epoch, IPacing? pacing)
    {
        postbox.Pacing = pacing;
        parts.Clock.Observe(epoch);
        foreach (var (from, to, message) in parts.Life == 0 ? rules.InFlight : [])
        {
            if (IsScripted && to == process.Id)
                HeldFrom(from).Add(message);
            else if (!IsScripted && from == process.Id)
                postbox.Post(to, message, stamp: 0);
        }

        if (rules.KeepsTime && !IsScripted)
        {
            parts.Ticker.Begin(new(epoch, parts.Layout.Plan.Options.Tick), parts.BornAt);
            ticking = KeepTime();
        }

        gate.Leave();
    }

    public override Task AwaitChange() =>
        Retry.Quietly([(changed ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task], LongestWait);

    public override Task Exclude() => gate.Enter();

    public override void Release() => gate.Leave();

    public override Task<bool> Crashes() => allowances.IsDue(Allowance.Crash) ? allowances.Take(Allowance.Crash) : base.Crashes();

    public override Task Settle() => postbox.Sending;

    /// <inheritdoc cref="IProcessGrain.Deliver"/>
    public async Task<long?> Deliver(Envelope envelope)
    {
        await gate.Enter();
        try
        {
            if (IsClosed)
                return null;
            parts.Clock.Observe(envelope.SentAt);

            // What was sent before the restart has vanished. The monitor orders equal stamps by process.
            var isForThisLife = parts.Life == 0 || (envelope.SentAt, envelope.From).CompareTo((parts.BornAt, process.Id)) > 0;
            if (!isForThisLife || process.IsDown || !receipts.TryAdd(envelope))
                return parts.Clock.Last;
            if (IsScripted)
                HeldFrom(envelope.From).Add(new(envelope.Bytes));
            else if (process.Listens)
                Run(new(EventKind.Receive, envelope.From, new(envelope.Bytes)), envelope.IsCopy, envelope.Identity);
            return parts.Clock.Last;
        }
        finally
        {
            gate.Leave();
        }
    }

    /// <summary>A script's crash and restart happen within the grain, which is then told nothing until it is back.</summary>
    public override Task Take(long choice)
    {
        var (kind, _, number, peer) = OutsideStep.Of(Choice.OfMedium(process.Id, choice));
        var message = new OutsideStep(kind).IsOfMessage ? HeldFrom(peer)[number] : null;
        if (kind is EventKind.Receive or EventKind.Lose)
            HeldFrom(peer).RemoveAt(number);
        else if (kind == EventKind.Crash)
            held.Clear();
        if (kind == EventKind.Lose)
            Log(message!.Spell(kind, process.Id, peer));
        else if (kind == EventKind.Tick)
            Log([Event.OfNote(kind, 0)]);
        else
            Run(message is null ? new(kind, number) : new(EventKind.Receive, peer, message), isCopy: kind == EventKind.ReceiveCopy);
        return Task.CompletedTask;
    }

    // Calls that are under way are not waited for. The monitor takes to their receivers the messages of a crashed process that are left.
    public override Task Close()
    {
        isClosed = true;
        gate.OpenForGood();
        return ticking;
    }

    public override void RequireNoFailure()
    {
        if (postbox.Failure is { } failure && !parts.MustStop())
            throw new InvalidOperationException($"a message could not be sent: {FailureText.Of(failure)}");
    }

    private Channel HeldFrom(int sender) => held.TryGetValue(sender, out var channel) ? channel : held[sender] = new(rules.Kind);

    private void PostAll(ReadOnlySpan<Event> step, long stamp)
    {
        for (var k = 0; k < step.Length; k++)
            if (step[k].Kind == EventKind.Send)
                postbox.Post(step[k].Peer, Message.In(step[k..]), stamp);
    }

    private void Run(Stimulus stimulus, bool isCopy = false, long? identity = null)
    {
        var stamp = parts.Ticker.Next();
        var step = process.Undergo(stimulus);
        if (isCopy)
            step[0].Kind = EventKind.ReceiveCopy;
        step[0].Value = identity ?? step[0].Value;
        parts.Outbox.Log(step, stamp);
        Wake();
    }

    private void Log(Event[] step)
    {
        step[^1].Traits |= EventTraits.EndsStep;
        parts.Outbox.Log(step, parts.Ticker.Next());
    }

    private async Task Lose(int to, Envelope envelope)
    {
        var step = new Message(envelope.Bytes).Spell(EventKind.Lose, to, process.Id);
        step[0].Value = envelope.Identity;
        await gate.Enter();
        if (!IsClosed)
            Log(step);
        gate.Leave();
    }

    // The main routine is woken only if it can go on, which also spares it the timer of a new wait.
    private void Wake()
    {
        if (changed is not null && !IsIdle)
            Interlocked.Exchange(ref changed, null).SetResult();
    }

    private async Task KeepTime()
    {
        while (!IsClosed)
        {
            await gate.Enter();
            var untilTick = IsClosed ? TimeSpan.Zero : parts.Ticker.UntilTick;
            while (!IsClosed && process.Standing.DueAlarms is > 0 and var due)
                Run(new(EventKind.Alarm, BitOperations.TrailingZeroCount(due)));
            Wake();
            gate.Leave();
            await FineTimer.Delay(untilTick < LongestWait ? untilTick : LongestWait);
        }
    }
}
