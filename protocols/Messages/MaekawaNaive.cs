namespace Doorway.Protocols;

/// <summary>
/// A process enters with the votes of its quorum, which is itself and the next ⌊n/2⌋, and so meets every other. Each process has one vote,
/// which it gives to one request at a time, the earliest first.
/// </summary>
[Protocol(
    "maekawa-naive",
    Family = Families.MessageLocks,
    Processes = 3,
    MaxProcesses = 64,
    Source = Papers.Maekawa + Papers.FromMemory,
    Summary = "Votes from a quorum, which are never taken back.",
    Flaw = "Each process can get a part of its quorum, and all then wait for ever."
)]
internal class MaekawaNaive : RoundsLock
{
    private int high;

    public MaekawaNaive(Setup setup)
        : base(setup)
    {
        Network = setup.Network<object>(Handle);
        Votes = new bool[N];
    }

    protected Network<object> Network { get; }

    /// <summary>By process, whether it has voted for this one's request.</summary>
    protected bool[] Votes { get; }

    /// <summary>The request that this process has voted for.</summary>
    protected (int Time, int From)? Vote { get; private set; }

    /// <summary>The other requests that it knows of, from the earliest.</summary>
    protected List<(int Time, int From)> Queue { get; } = [];

    protected bool HasQuorum => Processes.In(Votes) == N / 2 + 1;

    protected override Routine Doorway(int i)
    {
        SendToQuorum(i, new Request(high + 1));
        return default;
    }

    protected override async Routine Enter(int i) => await WaitUntil(() => HasQuorum);

    protected override Routine Exit(int i)
    {
        Array.Clear(Votes);
        SendToQuorum(i, new Released());
        return default;
    }

    protected virtual void Handle(int i, int j, object message)
    {
        switch (message)
        {
            case Request(var time):
                high = Math.Max(high, time);
                Enqueue((time, j));
                if (Vote is null)
                    Revote();
                break;
            case Locked:
                Votes[j] = true;
                break;
            case Released when Vote?.From == j:
                Revote();
                break;
        }
    }

    protected void Enqueue((int Time, int From) request)
    {
        if (Queue.BinarySearch(request) is < 0 and var place)
            Queue.Insert(~place, request);
    }

    protected void Revote()
    {
        Vote = Queue.Count == 0 ? null : Queue[0];
        if (Vote is not { From: var j })
            return;
        Queue.RemoveAt(0);
        Network.Send(j, new Locked());
    }

    private void SendToQuorum(int i, object message)
    {
        for (var k = 0; k <= N / 2; k++)
            Network.Send((i + k) % N, message);
    }

    protected sealed record Request(int Time);

    private sealed record Locked;

    private sealed record Released;
}
