namespace Doorway.Protocols;

/// <summary>Ask everybody, and enter when all have replied. A process whose own request is earlier defers its reply until it has left.</summary>
[Protocol(
    "ricart-agrawala",
    Family = Families.MessageLocks,
    MaxProcesses = 64,
    Source = Papers.RicartAgrawala + Papers.FromMemory,
    Summary = "Two messages for each other process and entry, in any order. A duplicate can let two in.",
    Claims = [Property.Exclusion, Property.DeadlockFreedom, Property.LockoutFreedom]
)]
internal sealed class RicartAgrawala : RoundsLock
{
    private readonly Network<object> network;
    private readonly bool[] replied;
    private readonly bool[] deferred;
    private int high;
    private int mine;

    public RicartAgrawala(Setup setup)
        : base(setup)
    {
        network = setup.Network<object>(Handle);
        (replied, deferred) = (new bool[N], new bool[N]);
    }

    protected override Routine Doorway(int i)
    {
        mine = high + 1;
        Array.Clear(replied);
        network.Broadcast(new Request(mine));
        return default;
    }

    protected override async Routine Enter(int i) => await WaitUntil(() => Processes.In(replied) == N - 1);

    protected override Routine Exit(int i)
    {
        mine = 0;
        for (var j = 0; j < N; j++)
            if (deferred[j])
                network.Send(j, new Reply());
        Array.Clear(deferred);

        // The next request forgets these anyway. To do so now spares a search the states that differ only in them.
        Array.Clear(replied);
        return default;
    }

    private void Handle(int i, int j, object message)
    {
        if (message is not Request(var time))
        {
            replied[j] = true;
            return;
        }

        high = Math.Max(high, time);
        if (mine > 0 && (mine, i).CompareTo((time, j)) < 0)
            deferred[j] = true;
        else
            network.Send(j, new Reply());
    }

    private sealed record Request(int Time);

    private sealed record Reply;
}
