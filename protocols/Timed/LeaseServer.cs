namespace Doorway.Protocols;

/// <summary>
/// Process 0 only serves. It grants a lease for <c>ttl</c> ticks, and passes it on when it is given back or has run out. A holder works for
/// <c>work</c> ticks, which is longer than one lease, and so asks for a renewal every <c>renew</c> ticks. A crashed holder asks for none.
/// </summary>
[Protocol(
    "lease-server",
    Family = Families.TimedLocks,
    Processes = 3,
    MaxProcesses = 64,
    Summary = "Leases and renewals by message. Exclusion needs a ttl of more than renew plus four times --max-pause.",
    Flaw = "Unless pauses are bounded, a renewal can come after the lease has run out."
)]
internal sealed class LeaseServer : RoundsLock
{
    private const int Server = 0;

    private readonly int ttl;
    private readonly int renew;
    private readonly int work;
    private readonly Network<object> network;
    private readonly Alarm expiry;

    /// <summary>At the server: the holder, and then those who wait.</summary>
    private readonly List<int> queue = [];

    private bool granted;

    public LeaseServer(Setup setup)
        : base(setup)
    {
        ttl = setup.Parameter("ttl", 6, 1, 1000, "the ticks for which a lease is granted or renewed");
        renew = setup.Parameter("renew", 1, 1, 1000, "the ticks after which a holder asks for a renewal");
        work = setup.Parameter("work", 6, 0, 1000, "the ticks for which a holder works");
        network = setup.Network<object>(Handle);
        expiry = setup.Alarm("expiry", _ => PassOn());
    }

    protected override int? MostAttemptsOf(int i) => i == Server ? 0 : base.MostAttemptsOf(i);

    protected override Routine Doorway(int i)
    {
        network.Send(Server, new Request());
        return default;
    }

    protected override async Routine Enter(int i) => await WaitUntil(() => granted);

    protected override async Routine CriticalSection(int i)
    {
        for (var worked = 0; worked < work; worked += renew)
        {
            await Sleep(renew);
            network.Send(Server, new Renew());
        }
    }

    protected override Routine Exit(int i)
    {
        granted = false;
        network.Send(Server, new Released());
        return default;
    }

    private void Handle(int i, int j, object message)
    {
        var isFromHolder = queue is [var holder, ..] && holder == j;
        switch (message)
        {
            case Request:
                queue.Add(j);
                if (queue.Count == 1)
                    GrantToHead();
                break;
            case Renew when isFromHolder:
                expiry.Set(ttl);
                break;
            case Released when isFromHolder:
                PassOn();
                break;
            case Grant:
                granted = true;
                break;
        }
    }

    private void PassOn()
    {
        expiry.Cancel();
        queue.RemoveAt(0);
        if (queue.Count > 0)
            GrantToHead();
    }

    private void GrantToHead()
    {
        expiry.Set(ttl);
        network.Send(queue[0], new Grant());
    }

    private sealed record Request;

    private sealed record Grant;

    private sealed record Renew;

    private sealed record Released;
}
