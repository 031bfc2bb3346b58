namespace Doorway.Protocols;

/// <summary>
/// A register of which each process keeps a replica. Process 0 writes 1, 2 and so on, so a value is its own timestamp. A write stores its value
/// at a majority. A read asks a majority, and stores the highest answer at a majority before it returns that.
/// </summary>
[Protocol(
    "abd",
    Family = Families.Registers,
    Processes = 3,
    MaxProcesses = 64,
    Source = Papers.Abd + Papers.FromMemory,
    Summary = "An atomic register from messages, which goes on while a majority lives.",
    Claims = [Property.Linearizability]
)]
internal class Abd : ObjectProtocol
{
    private readonly int? rounds;
    private readonly Network<object> network;
    private readonly Operation<int, None> write;
    private readonly Operation<None, int> read;
    private readonly bool[] heard;
    private int value;
    private int phase;
    private int best;

    public Abd(Setup setup)
        : base(setup)
    {
        rounds = setup.Workload("rounds", 1, "how many calls each process makes");
        network = setup.Network<object>(Handle);
        heard = new bool[N];
        var register = setup.Specify(initial: 0);
        write = register.Command("write", Domain.Naturals, (_, _, given) => given);
        read = register.Function("read", Domain.Naturals, (held, _) => (held, held));
    }

    protected virtual bool WritesBack => true;

    protected override async Routine Run(int i)
    {
        for (var done = 0; done != rounds; done++)
            await (i == 0 ? Write(i) : Read(i));
    }

    private async Routine Write(int i)
    {
        write.Call(++value);
        await Ask(i, new Store(++phase, value));
        await write.Return();
    }

    private async Routine Read(int i)
    {
        read.Call();
        best = value;
        await Ask(i, new Query(++phase));
        if (WritesBack)
        {
            value = Math.Max(value, best);
            await Ask(i, new Store(++phase, best));
        }

        await read.Return(TakeBest());
    }

    // To forget it spares a search the states that differ only in what a process has last read.
    private int TakeBest()
    {
        (var taken, best) = (best, 0);
        return taken;
    }

    /// <summary>One phase. The process's own replica counts at once.</summary>
    private async Routine Ask(int i, object question)
    {
        heard[i] = true;
        network.Broadcast(question);
        await WaitUntil(() => 2 * Processes.In(heard) > N);
        Array.Clear(heard);
    }

    private void Handle(int i, int j, object message)
    {
        switch (message)
        {
            case Query(var asked):
                network.Send(j, new Answer(asked, value));
                break;
            case Store(var asked, var stored):
                value = Math.Max(value, stored);
                network.Send(j, new Answer(asked, 0));
                break;
            case Answer(var asked, var answer) when asked == phase && heard[i]:
                heard[j] = true;
                best = Math.Max(best, answer);
                break;
        }
    }

    private sealed record Query(int Phase);

    private sealed record Store(int Phase, int Value);

    private sealed record Answer(int Phase, int Value);
}
