namespace Doorway.Benchmarks;

/// <summary>Never waits, and each access is one message: a process writes its own register and reads its neighbour's.</summary>
[Protocol("chatter", MaxProcesses = 64)]
internal sealed class Chatter(Setup setup) : ObjectProtocol(setup)
{
    private readonly RegisterArray<bool> bit = setup.PerProcess("bit", Domain.Bool, false, RegisterKind.Atomic);
    private readonly Operation<None, None> exchange = setup.Operation("exchange", mostSteps: 2);

    protected override async Routine Run(int i)
    {
        for (var heard = false; ;)
        {
            exchange.Call();
            await bit[i].Write(!heard);
            heard = await bit[(i + 1) % N].Read();
            await exchange.Return();
        }
    }
}
