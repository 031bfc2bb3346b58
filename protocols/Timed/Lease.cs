namespace Doorway.Protocols;

/// <summary>
/// A store hands out the lock for <c>ttl</c> ticks, each time with a higher token. The holder touches a resource twice. The property
/// <c>fencing</c> says that no other token's touch comes between two that the resource accepts from one.
/// </summary>
[Protocol(
    "lease",
    Family = Families.TimedLocks,
    MaxProcesses = 64,
    Source = Papers.Leases + Papers.FromMemory,
    Summary = "A lock that expires. Exclusion needs a ttl of more than three times --max-pause.",
    Flaw = "Unless pauses are bounded, the lease can run out while its holder is inside."
)]
internal class Lease : RoundsLock
{
    private readonly int ttl;
    private readonly Countdown timer;
    private readonly Register<int> issued;
    private readonly Register<int> lastAccepted;
    private readonly Ghost<bool> interleaved;
    private int token;

    public Lease(Setup setup)
        : base(setup)
    {
        ttl = setup.Parameter("ttl", 4, 1, 1000, "the ticks for which a lease is granted");
        timer = setup.Countdown("timer");
        issued = setup.Register("issued", Domain.Naturals, 0, Atomic);
        lastAccepted = setup.Register("last-accepted", Domain.Naturals, 0, Atomic);
        interleaved = setup.Ghost("interleaved", Domain.Bool, false);
        setup.Invariant("fencing", now => !now.Of(interleaved));
    }

    /// <summary>Whether the resource refuses a token that is lower than one which it has accepted.</summary>
    protected virtual bool IsFenced => false;

    protected override async Routine Enter(int i) =>
        token = await Atomically(store =>
        {
            store.Await(store.TicksLeft(timer) == 0);
            var next = store.Read(issued) + 1;
            store.Write(issued, next);
            store.Set(timer, ttl);
            return next;
        });

    protected override async Routine CriticalSection(int i)
    {
        if (await Touch() is null)
            await Touch();
        else if (await Touch() is { } before && before != token)
            interleaved.Set(true);
    }

    protected override async Routine Exit(int i) =>
        await Atomically(store =>
        {
            if (store.Read(issued) == token)
                store.Set(timer, 0);
        });

    /// <summary>Returns the token of the touch before this one, or null if the resource refuses this one.</summary>
    private async Routine<int?> Touch()
    {
        var isFenced = IsFenced;
        var before = await lastAccepted.Update(last => isFenced && token < last ? last : token);
        return isFenced && token < before ? null : before;
    }
}
