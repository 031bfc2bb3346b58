namespace Doorway.Grains;

/// <summary>A register with its clock, its bans and its memory of requests: all that a grain keeps, and nothing of Orleans.</summary>
internal sealed class RegisterServer(RegisterKey key, SiloClock wall, int here)
{
    private readonly RegisterState registerState = new(key.Rules, key.Initial);
    private readonly HybridClock clock = new(wall);
    private readonly Rng flicker = new(Rng.Derive(key.Seed, ~((long)(key.Round ?? 0) << 32 | (uint)key.RegisterId)));
    private (long Sequence, AccessReply Reply)[] served = [];

    /// <summary>Those whose first life is over. A later one is banned by its entry in <see cref="served"/>.</summary>
    private ProcessSet banned;
    private long birth;
    private Holder? holder;

    /// <summary>Rises with every change.</summary>
    public long Version { get; private set; }

    public bool IsHeldAgainst(int process) => holder is not null && holder.Process != process;

    public AccessReply Serve(in AccessRequest request)
    {
        ref var last = ref LastOf(request.Process);
        if (request.Sequence < last.Sequence || banned.Contains(request.Process) && request.Sequence < AccessRequest.FloorOf(1))
            return Answer(AccessOutcome.Refused, 0, request.Clock);
        if (request.Sequence == last.Sequence)
            return last.Reply;
        if (IsHeldAgainst(request.Process) && request.Hold != Hold.Release)
            return Busy();
        last = (request.Sequence, request.Hold == Hold.Release ? Release(request) : Perform(request));
        if (request.Hold == Hold.Take)
        {
            holder = new(request.Process, last.Reply.Stamp);
            Version++;
        }

        return last.Reply;
    }

    // A hold that was taken after the last block's stamp is of a later one, which never happened.
    public AccessReply Evict(int process, int life, LastBlock last)
    {
        Admit(process, life + 1);
        Version++;
        var written = holder?.Since < last.Stamp ? last.Written : null;
        return Release(new((byte)(written is null ? EventKind.Read : EventKind.Write), (byte)process, 0, written ?? 0, last.Stamp));
    }

    public AccessReply Ban(int process, int life)
    {
        if (IsHeldAgainst(process))
            return Busy();
        Admit(process, life + 1);
        Version++;
        return Answer(registerState.Writers.Contains(process) ? AccessOutcome.Unexpected : AccessOutcome.Done, registerState.Stored, 0);
    }

    public AccessReply Reset(int process, long? value, long seen)
    {
        if (IsHeldAgainst(process))
            return Busy();
        registerState.Recover(process, value ?? registerState.Stored);
        Version++;
        return Answer(AccessOutcome.Done, registerState.Stored, seen);
    }

    /// <summary>Takes over from an activation that is gone, later than all that it served.</summary>
    public void Succeed(Takeover takeover, bool valueIsLost)
    {
        foreach (var (process, deaths) in takeover.Deaths.Index())
            Admit(process, deaths);
        clock.Observe(takeover.LatestStamp);
        if (valueIsLost)
        {
            birth = clock.Next();
            Version = clock.Last;
        }
    }

    public StoredRegister Save()
    {
        List<long> saved = [];
        registerState.Save(saved);
        return new()
        {
            Cell = [.. saved],
            Version = Version,
            Clock = clock.Last,
            Birth = birth,
            Fenced = banned.Bits,
            Holder = holder,
            Served =
            [
                .. served.Select(each => new StoredReply(
                    each.Sequence,
                    each.Reply.Outcome == AccessOutcome.Done,
                    each.Reply.Value,
                    each.Reply.Stamp
                )),
            ],
        };
    }

    public void Load(StoredRegister stored)
    {
        if (stored.Format != StoredRegister.CurrentFormat)
            throw new RunLostException(
                $"a durable register has format {stored.Format}, and this version of Doorway reads format {StoredRegister.CurrentFormat}"
            );
        var reader = new StateReader(stored.Cell);
        registerState.Load(ref reader);
        clock.Observe(stored.Clock);
        Version = stored.Version;
        birth = stored.Birth;
        banned = new(stored.Fenced);
        holder = stored.Holder;
        AccessReply Restore(StoredReply reply) =>
            new(reply.Done ? AccessOutcome.Done : AccessOutcome.Unexpected, reply.Value, reply.Stamp, Version, here, birth);
        served = [.. stored.Served.Select(each => (each.Sequence, Restore(each)))];
    }

    private ref (long Sequence, AccessReply Reply) LastOf(int process)
    {
        if (process >= served.Length)
            Array.Resize(ref served, process + 1);
        return ref served[process];
    }

    // Refuses all lives before this one.
    private void Admit(int process, int life)
    {
        if (life > 0)
            banned.Add(process);
        if (life > 1)
            LastOf(process).Sequence = Math.Max(LastOf(process).Sequence, AccessRequest.FloorOf(life));
    }

    private AccessReply Perform(in AccessRequest request)
    {
        var access = new Event
        {
            Kind = (EventKind)request.Kind,
            Process = request.Process,
            Written = request.Written,
        };
        if (request.Expected is { } expected && !registerState.Allows(access, expected))
            return Answer(AccessOutcome.Unexpected, registerState.Stored, request.Clock);
        access.Value = request.Expected ?? (request.IsCalm ? registerState.Stored : registerState.Draw(access, flicker));
        if (access.Kind != EventKind.Read)
        {
            registerState.Apply(access);
            Version++;
        }

        return Answer(AccessOutcome.Done, access.Value, request.Clock);
    }

    // Without the hold, the register has been lost since, and the reply's birth says so.
    private AccessReply Release(in AccessRequest request)
    {
        if (holder?.Process != request.Process)
            return Answer(AccessOutcome.Done, 0, request.Clock);
        holder = null;
        Version++;
        return Perform(request);
    }

    private AccessReply Busy() => new(AccessOutcome.Busy, 0, 0, Version, here, birth);

    // Two ticks, so that news of a rebirth can be stamped just before the access that brought it.
    private AccessReply Answer(AccessOutcome outcome, long value, long seen) =>
        new(outcome, value, clock.Next(Math.Max(seen, clock.Last) + 1), Version, here, birth);
}
