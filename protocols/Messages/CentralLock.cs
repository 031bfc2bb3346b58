namespace Doorway.Protocols;

/// <summary>Process 0 keeps a queue of the requests, and grants the lock to its head. It is a client too.</summary>
[Protocol(
    "central-lock",
    Family = Families.MessageLocks,
    Processes = 3,
    MaxProcesses = 64,
    Summary = "One server with a queue: three messages for each entry.",
    Claims = [Property.Exclusion, Property.DeadlockFreedom, Property.LockoutFreedom]
)]
internal sealed class CentralLock : RoundsLock
{
    private const int Server = 0;

    private readonly Network<object> network;
    private readonly List<int> queue = [];
    private bool granted;

    public CentralLock(Setup setup)
        : base(setup) => network = setup.Network<object>(Handle);

    protected override Routine Doorway(int i)
    {
        granted = false;
        network.Send(Server, new Request());
        return default;
    }

    protected override async Routine Enter(int i) => await WaitUntil(() => granted);

    protected override Routine Exit(int i)
    {
        network.Send(Server, new Released());
        return default;
    }

    private void Handle(int i, int j, object message)
    {
        switch (message)
        {
            case Request:
                queue.Add(j);
                if (queue.Count == 1)
                    network.Send(j, new Grant());
                break;
            case Grant:
                granted = true;
                break;
            case Released when queue is [var head, ..] && head == j:
                queue.RemoveAt(0);
                if (queue is [var next, ..])
                    network.Send(next, new Grant());
                break;
        }
    }

    private sealed record Request;

    private sealed record Grant;

    private sealed record Released;
}
