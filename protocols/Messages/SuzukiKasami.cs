using System.Collections.Immutable;

namespace Doorway.Protocols;

/// <summary>
/// Requests are numbered and broadcast. The token knows each process's last request that was served, and has a queue of those who have asked
/// again. It stays where it is until somebody does.
/// </summary>
[Protocol(
    "suzuki-kasami",
    Family = Families.MessageLocks,
    MaxProcesses = 64,
    Source = Papers.SuzukiKasami + Papers.FromMemory,
    Summary = "A token that is sent on request: at most n messages for each entry.",
    Claims = [Property.Exclusion, Property.DeadlockFreedom, Property.LockoutFreedom]
)]
internal sealed class SuzukiKasami : RoundsLock
{
    private readonly Network<object> network;
    private readonly int[] asked;
    private Token? held;
    private bool wants;

    public SuzukiKasami(Setup setup)
        : base(setup)
    {
        network = setup.Network<object>(Handle);
        asked = new int[N];
        held = setup.Process == 0 ? new([.. new int[N]], []) : null;
    }

    protected override Routine Doorway(int i)
    {
        wants = true;
        if (held is null)
            network.Broadcast(new Request(++asked[i]));
        return default;
    }

    protected override async Routine Enter(int i) => await WaitUntil(() => held is not null);

    protected override Routine Exit(int i)
    {
        wants = false;
        var (served, queue) = (held!.Served.SetItem(i, asked[i]), held.Queue);
        for (var j = 0; j < N; j++)
            if (asked[j] == served[j] + 1 && !queue.Contains(j))
                queue = queue.Add(j);
        held = new(served, queue.IsEmpty ? queue : queue.RemoveAt(0));
        if (!queue.IsEmpty)
            Pass(queue[0]);
        return default;
    }

    private void Handle(int i, int j, object message)
    {
        if (message is not Request(var number))
        {
            held = (Token)message;
            return;
        }

        asked[j] = Math.Max(asked[j], number);
        if (held is not null && !wants && asked[j] == held.Served[j] + 1)
            Pass(j);
    }

    private void Pass(int j)
    {
        network.Send(j, held!);
        held = null;
    }

    private sealed record Request(int Number);

    private sealed record Token(ImmutableArray<int> Served, ImmutableList<int> Queue);
}
