namespace Doorway.Protocols;

/// <summary>
/// Every process knows every request, with the logical time at which it was made. One enters when its own is the earliest, and it has heard
/// something later from each of the others.
/// </summary>
[Protocol(
    "lamport-clocks",
    Family = Families.MessageLocks,
    MaxProcesses = 64,
    Source = Papers.Clocks + Papers.FromMemory,
    Summary = "Requests in the order of logical clocks. Loses exclusion unless the network is FIFO.",
    Claims = [Property.Exclusion, Property.DeadlockFreedom, Property.LockoutFreedom]
)]
internal sealed class LamportClocks : RoundsLock
{
    private readonly Network<Stamped> network;
    private readonly int[] asked;
    private readonly int[] seen;
    private int clock;

    public LamportClocks(Setup setup)
        : base(setup)
    {
        network = setup.Network<Stamped>(Handle);
        (asked, seen) = (new int[N], new int[N]);
    }

    protected override Routine Doorway(int i)
    {
        asked[i] = ++clock;
        network.Broadcast(new Request(clock));
        return default;
    }

    protected override async Routine Enter(int i) => await WaitUntil(() => IsFirst(i));

    protected override Routine Exit(int i)
    {
        asked[i] = 0;
        network.Broadcast(new Released(++clock));
        return default;
    }

    private bool IsFirst(int i)
    {
        for (var j = 0; j < N; j++)
            if (j != i && !(seen[j] > asked[i] && (asked[j] == 0 || (asked[i], i).CompareTo((asked[j], j)) < 0)))
                return false;
        return true;
    }

    private void Handle(int i, int j, Stamped message)
    {
        clock = Math.Max(clock, message.Time) + 1;
        seen[j] = Math.Max(seen[j], message.Time);
        if (message is Request)
        {
            asked[j] = message.Time;
            network.Send(j, new Ack(clock));
        }
        else if (message is Released)
            asked[j] = 0;
    }

    private abstract record Stamped(int Time);

    private sealed record Request(int Time) : Stamped(Time);

    private sealed record Ack(int Time) : Stamped(Time);

    private sealed record Released(int Time) : Stamped(Time);
}
