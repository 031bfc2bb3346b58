namespace Doorway.Grains;

/// <summary>Turns a process's next access into messages to the register's grain.</summary>
internal sealed class RegisterLink(RunLayout layout, Instance instance, HybridClock clock, SiloAddress here)
{
    private readonly (IRegisterGrain? Grain, int Round)[] known = new (IRegisterGrain?, int)[instance.Slots.Count];

    /// <summary>The version at which the last read failed its <c>Until</c>. After a fault it costs at most one needless wait.</summary>
    private long? blockedAt;

    public async ValueTask<Reply> Access(Process process, long? wanted)
    {
        var next = process.Next;
        var register = Register(next.Id, next.Round);
        var request = new Access((byte)next.Kind, next.Process, next.Written, clock.Last) { ParkAt = next.Kind == EventKind.Read && wanted is null ? blockedAt : null, Expected = wanted };
        var reply = next.Kind == EventKind.Update ? await Update(process, register, request) : await register.Serve(request);
        if (reply.Refused) throw new InvalidOperationException($"{instance.Slots[next.Id].Name(next.Round)} could not give the result that the trace has");
        clock.Observe(reply.Stamp);
        return reply;
    }

    /// <summary>Resumes the process with the reply.</summary>
    public Span<Event> Take(Process process, Reply reply)
    {
        var step = process.Take(reply.Value);
        blockedAt = null;
        foreach (ref var e in step)
        {
            if (e.Has(EventTraits.Blocked)) blockedAt = reply.Version;
            if (e.BeginsAccess && reply.Silo != here.GetConsistentHashCode()) e.Traits |= EventTraits.Crossed;
        }

        return step;
    }

    // The function stays with the process, so an update is a compare-and-swap. The first try expects no value, and so learns it.
    private static async ValueTask<Reply> Update(Process process, IRegisterGrain register, Access request)
    {
        var reply = await register.Serve(request with { Expected = -1 });
        while (reply.Refused) reply = await register.Serve(request with { Expected = reply.Value, Written = process.Updated(reply.Value) });
        return reply;
    }

    private IRegisterGrain Register(int slot, int round)
    {
        ref var entry = ref known[slot];
        if (entry.Grain is null || entry.Round != round) entry = (layout.Register(slot, round), round);
        return entry.Grain!;
    }
}
