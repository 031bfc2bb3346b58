namespace Doorway.Benchmarks;

/// <summary>Never waits, and each access is one message: a process writes its own register and reads its neighbour's.</summary>
[Protocol("chatter", MaxProcesses = 64)]
internal sealed class Chatter(Setup setup) : ObjectProtocol(setup)
{
    private readonly RegisterArray<bool> bit = setup.PerProcess("bit", Domain.Bool, false, RegisterKind.Atomic);
    private readonly Operation<None, None> exchange = setup.Operation("exchange", mostSteps: 2);

    /// <summary>Always on another silo. A caller that never left its own would outrun the rest, and decide the figure alone.</summary>
    public static int Neighbour(int i, int processes) => i + 1 < processes ? i + 1 : i - 1;

    protected override async Routine Run(int i)
    {
        for (var heard = false; ; )
        {
            exchange.Call();
            await bit[i].Write(!heard);
            heard = await bit[Neighbour(i, N)].Read();
            await exchange.Return();
        }
    }
}
