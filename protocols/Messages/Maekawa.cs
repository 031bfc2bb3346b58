namespace Doorway.Protocols;

/// <summary>
/// As <see cref="MaekawaNaive"/>, and a voter that gets an earlier request asks for its vote back. A process gives votes back once it knows that
/// it has failed to get one. A request that an earlier one displaces at the head of a queue is told that it has failed too.
/// </summary>
[Protocol(
    "maekawa",
    Family = Families.MessageLocks,
    MaxProcesses = 64,
    Source = Papers.Maekawa + Papers.FromMemory,
    Summary = "Votes from a quorum, which can be asked back. Can deadlock unless the network is FIFO."
)]
internal sealed class Maekawa(Setup setup) : MaekawaNaive(setup)
{
    private readonly bool[] inquirers = new bool[setup.N];
    private bool failed;

    protected override Routine Exit(int i)
    {
        Array.Clear(inquirers);
        failed = false;
        return base.Exit(i);
    }

    protected override void Handle(int i, int j, object message)
    {
        switch (message)
        {
            case Request(var time) when Vote is { } vote:
                Contest((time, j), vote);
                break;
            case Failed:
                failed = true;
                Yield();
                break;
            case Inquire when Votes[j]:
                inquirers[j] = true;
                Yield();
                break;
            case Relinquish when Vote?.From == j:
                Enqueue(Vote.Value);
                Revote();
                break;
        }

        base.Handle(i, j, message);
    }

    private void Contest((int Time, int From) request, (int Time, int From) vote)
    {
        var best = Queue.Count > 0 && Queue[0].CompareTo(vote) < 0 ? Queue[0] : vote;
        if (request.CompareTo(best) >= 0)
            Network.Send(request.From, new Failed());
        else
            Network.Send(best.From, best == vote ? new Inquire() : new Failed());
    }

    private void Yield()
    {
        if (!failed || HasQuorum)
            return;
        for (var j = 0; j < N; j++)
        {
            if (!inquirers[j])
                continue;
            Network.Send(j, new Relinquish());
            (inquirers[j], Votes[j]) = (false, false);
        }
    }

    private sealed record Failed;

    private sealed record Inquire;

    private sealed record Relinquish;
}
