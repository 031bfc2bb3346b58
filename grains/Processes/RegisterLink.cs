namespace Doorway.Grains;

/// <summary>Turns a process's next access into messages to the register's grain, and sends them until one is answered.</summary>
internal sealed class RegisterLink(RunLayout layout, HybridClock clock, MessageFaults faults, int here)
{
    /// <summary>How long a sender waits for an answer to a message that an injected fault has dropped.</summary>
    private static readonly TimeSpan Resend = TimeSpan.FromMilliseconds(5);

    private readonly Known[] known = new Known[layout.Instance.Slots.Count];
    private readonly int parkMs = (int)layout.Plan.Options.Period.TotalMilliseconds;
    private long sequence;

    /// <summary>The version at which the last read failed its <c>Until</c>. After a fault it costs at most one needless wait.</summary>
    private long? blockedAt;

    /// <summary>With a <paramref name="wanted"/> result, as in a re-enactment, the access must have that one.</summary>
    public async ValueTask<Reply> Access(Process process, long? wanted)
    {
        var next = process.Next;
        var (register, home) = Register(next.Id, next.Round);
        var request = new Access((byte)next.Kind, next.Process, ++sequence, next.Written, clock.Last) { Expected = wanted };
        if (next.Kind == EventKind.Read && wanted is null && blockedAt is not null) request = request with { ParkAt = blockedAt, ParkMs = parkMs };

        // An update's function stays with the process, so it is a compare-and-swap. The first try expects no value, and so learns it.
        var reply = await Send(register, home, next.Kind == EventKind.Update ? request with { Expected = -1 } : request);
        while (next.Kind == EventKind.Update && reply.Outcome == Outcome.Unexpected)
            reply = await Send(
                register, home, request with { Sequence = ++sequence, Expected = reply.Value, Written = process.Updated(reply.Value) });
        if (reply.Outcome != Outcome.Done)
            throw new InvalidOperationException(
                $"{layout.Instance.Slots[next.Id].Name(next.Round)} {(reply.Outcome == Outcome.Refused ? "refused the access" : "could not give the result that the trace has")}");
        clock.Observe(reply.Stamp);
        return reply;
    }

    /// <summary>A step that says so, if the reply is this process's first from a register that has started afresh.</summary>
    public Event? NewsOfLoss(in Event access, Reply reply)
    {
        if (known[access.Id].Birth == reply.Birth) return null;
        known[access.Id].Birth = reply.Birth;
        return Casualties.Lost(layout.Plan, access.Process, access.Id, access.Round, reply);
    }

    /// <summary>Resumes the process with the reply.</summary>
    public Span<Event> Take(Process process, Reply reply)
    {
        var step = process.Take(reply.Value);
        blockedAt = null;
        foreach (ref var e in step)
        {
            if (e.Has(EventTraits.Blocked)) blockedAt = reply.Version;
            if (e.BeginsAccess && reply.Silo != here) e.Traits |= EventTraits.Crossed;
        }

        return step;
    }

    private async ValueTask<Reply> Send(IRegisterGrain register, int home, Access request)
    {
        for (; ; await FineTimer.Delay(Resend))
        {
            var fate = faults.Decide(home);
            if (fate == Fate.RequestLost) continue;
            var twin = fate == Fate.Doubled ? register.Serve(request).AsTask() : null;
            Reply reply;
            try
            {
                reply = await register.Serve(request);
            }
            catch (Exception)
            {
                reply = await Persist(register, request);
            }

            if (twin is not null) await Retry.Quietly([twin], Retry.Patience);
            if (fate != Fate.ReplyLost) return reply;
        }
    }

    private static Task<Reply> Persist(IRegisterGrain register, Access request) => Retry.Until(() => register.Serve(request).AsTask());

    private (IRegisterGrain, int) Register(int slot, int round)
    {
        ref var entry = ref known[slot];
        if (entry.Grain is null || entry.Round != round) entry = new(layout.Register(slot, round), layout.HomeOfRegister(slot).Id, round, 0);
        return (entry.Grain!, entry.Home);
    }

    private record struct Known(IRegisterGrain? Grain, int Home, int Round, long Birth);
}
