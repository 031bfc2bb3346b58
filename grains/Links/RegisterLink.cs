using System.Diagnostics;

namespace Doorway.Grains;

/// <summary>
/// Turns a process's next access into messages to the register's grain, sends them until one is answered, and logs the step.
/// </summary>
internal sealed class RegisterLink(
    RunLayout layout,
    HybridClock clock,
    Ticker ticker,
    MessageFaults faults,
    Outbox outbox,
    int here,
    int life
)
{
    /// <summary>What the first try of an update expects. No register holds it, so the reply tells the value.</summary>
    private const long NoValue = -1;

    /// <summary>How long a sender waits for an answer to a message that an injected fault has dropped.</summary>
    private static readonly TimeSpan Resend = TimeSpan.FromMilliseconds(5);

    /// <summary>How long a process that is to stop waits for a block, whose own process may have died unnoticed.</summary>
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(10);

    private readonly Known?[] known = new Known[layout.Declaration.Registers.Length];
    private readonly int parkMs = (int)layout.Plan.Options.Period.TotalMilliseconds;

    /// <summary>No handler can run while a read is out, nor can its wait time out.</summary>
    private readonly bool mayPark = layout.Declaration.Surroundings is not { IsReactive: true };

    private long sequence = Grains.AccessRequest.FloorOf(life);

    /// <summary>The version at which the last read failed its <c>Until</c>. After a fault it costs at most one needless wait.</summary>
    private long? blockedAt;

    /// <summary>How many steps another silo has served.</summary>
    public long Crossings { get; private set; }

    /// <summary>Whether the last access was allowed to wait at its register.</summary>
    public bool HasParked { get; private set; }

    /// <summary>With a <paramref name="wanted"/> result, as in a re-enactment, the access must have that one.</summary>
    public async Task Access(Automaton process, long? wanted, AccessStyle style)
    {
        outbox.HoldWatermark();
        var register = RegisterOf(process.Next);
        var request = RequestFor(process.Next, wanted, style);
        var isPlain = !faults.IsAnyInForce;
        AccessReply reply;
        if (isPlain)
            outbox.CountRequest(register.Home != here);

        // Nearly every access is one plain call. It is made here, as each further async method would cost an allocation.
        try
        {
            reply = await (isPlain ? register.Grain.Serve(request) : Deliver(register, request));
        }
        catch (Exception) when (isPlain)
        {
            reply = await Deliver(register, request);
        }

        if (reply.Outcome == AccessOutcome.Busy)
            reply = await Deliver(register, request);

        // An update's function stays with the process, so it is a compare-and-swap. One that must wait only reads.
        while (process.Next.Kind == EventKind.Update && reply.Outcome == AccessOutcome.Unexpected)
        {
            request = request with
            {
                Kind = (byte)(process.WouldWait(reply.Value) ? EventKind.Read : EventKind.Update),
                Sequence = ++sequence,
                Expected = reply.Value,
                Written = process.Updated(reply.Value),
                ParkAt = null,
            };
            reply = await Deliver(register, request);
        }

        Resume(process, register, reply);
    }

    /// <summary>For an atomic block: takes or ends its hold on a register, with a write if there is one. Returns the value read.</summary>
    public async Task<long> Hold(int process, int id, Hold hold, long? written = null)
    {
        var access = Event.OfAccess(written is null ? EventKind.Read : EventKind.Write, process, id);
        var register = RegisterOf(access);
        var reply = await Deliver(register, new((byte)access.Kind, access.Process, ++sequence, written ?? 0, clock.Last) { Hold = hold });
        var isReborn = Receive(access, register, reply);
        if (isReborn)
            outbox.Log([reply.AsLoss(layout.Plan, process, id, 0).Step], clock.Next());
        return reply.Value;
    }

    /// <summary>Takes a delayed write to its register. The process may meanwhile access any other.</summary>
    public async Task Send(Event arrival)
    {
        outbox.HoldForArrival();
        var register = RegisterOf(arrival);
        var reply = await Deliver(register, new((byte)EventKind.Write, arrival.Process, ++sequence, arrival.Written, clock.Last));
        var isReborn = Receive(arrival, register, reply);
        if (isReborn)
        {
            var (loss, stamp) = reply.AsLoss(layout.Plan, arrival.Process, arrival.Id, arrival.Round);
            outbox.LogArrival(loss, stamp);
        }

        outbox.LogArrival(reply.Silo == here ? arrival : arrival with { Traits = arrival.Traits | EventTraits.Crossed }, reply.Stamp);
    }

    public bool IsOnOtherSilo(int register) => known[register]!.Home != here;

    // The patience starts after the first failure, which may itself be a long timeout.
    private static async Task<AccessReply> Persist(IRegisterGrain register, AccessRequest request)
    {
        try
        {
            return await register.Serve(request);
        }
        catch (Exception)
        {
            return await Retry.Until(() => register.Serve(request).AsTask());
        }
    }

    private Known RegisterOf(in Event access)
    {
        ref var entry = ref known[access.Id];
        if (entry is null || entry.Round != access.Round)
            entry = new(layout.Register(access.Id, access.Round), access.Round) { Home = layout.HomeOfRegister(access.Id).Id };
        return entry;
    }

    private AccessRequest RequestFor(in Event access, long? wanted, AccessStyle style)
    {
        var parks = HasParked =
            access.Kind is EventKind.Read or EventKind.Update && wanted is null && blockedAt is not null && style.MayPark && mayPark;
        return new((byte)access.Kind, access.Process, ++sequence, access.Written, clock.Last)
        {
            Expected = access.Kind == EventKind.Update ? NoValue : wanted,
            ParkAt = parks ? blockedAt : null,
            ParkMs = parks ? parkMs : 0,
            IsCalm = style.IsCalm && access.Kind == EventKind.Read,
        };
    }

    /// <summary>Gets a request through, past injected faults and real ones.</summary>
    private async ValueTask<AccessReply> Deliver(Known register, AccessRequest request)
    {
        for (var stopping = new Stopwatch(); ; )
        {
            var fate = faults.Decide(register.Home);
            outbox.CountRequest(register.Home != here);
            if (fate != MessageFate.RequestLost)
            {
                var twin = fate == MessageFate.Doubled ? register.Grain.Serve(request).AsTask() : null;
                var reply = await Persist(register.Grain, request);
                if (twin is not null)
                    await Retry.Quietly([twin], Retry.Patience);
                if (fate != MessageFate.ReplyLost && (reply.Outcome != AccessOutcome.Busy || stopping.Elapsed > LongestHold))
                    return reply;
            }

            if (outbox.ToldToStop)
                stopping.Start();

            // A register that is held has kept the request waiting already.
            if (fate is MessageFate.RequestLost or MessageFate.ReplyLost)
                await FineTimer.Delay(Resend);
        }
    }

    /// <summary>Returns whether this is the process's first reply from a register that has started afresh.</summary>
    private bool Receive(in Event access, Known register, in AccessReply reply)
    {
        if (reply.Outcome != AccessOutcome.Done)
            throw Failure(access, reply.Outcome);
        clock.Observe(reply.Stamp);
        register.Home = reply.Silo;
        if (reply.Silo != here)
            Crossings++;
        var isReborn = register.Birth != reply.Birth;
        register.Birth = reply.Birth;
        return isReborn;
    }

    private InvalidOperationException Failure(in Event access, AccessOutcome outcome) =>
        new(
            $"{layout.Declaration.Registers[access.Id].Name(access.Round)} "
                + outcome switch
                {
                    AccessOutcome.Refused => "refused the access",
                    AccessOutcome.Busy => "stayed held by another process's block",
                    _ => "could not give the result that the trace has",
                }
        );

    private void Resume(Automaton process, Known register, in AccessReply reply)
    {
        var access = process.Next;
        var isReborn = Receive(access, register, reply);
        ticker.AdvanceTo(reply.Stamp);
        var step = process.Take(reply.Value);
        blockedAt = null;
        foreach (ref var e in step)
        {
            if (e.Has(EventTraits.Blocked))
                blockedAt = reply.Version;
            if (e.BeginsAccess && reply.Silo != here)
                e.Traits |= EventTraits.Crossed;
        }

        if (isReborn)
        {
            var (loss, stamp) = reply.AsLoss(layout.Plan, access.Process, access.Id, access.Round);
            outbox.Log([loss], stamp);
        }

        outbox.Log(step, reply.Stamp);
    }

    private sealed record Known(IRegisterGrain Grain, int Round)
    {
        /// <summary>The silo that it was last heard from.</summary>
        public int Home { get; set; }

        public long Birth { get; set; }
    }
}
