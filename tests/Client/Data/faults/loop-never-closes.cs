[Protocol("p", Processes = 3, Claims = [Property.DeadlockFreedom])]
public sealed class P(Setup setup) : LockProtocol(setup)
{
    readonly RegisterArray<bool> w = setup.PerProcess("w", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        await w[i].Write(true);
        for (var spins = 0; await w[(i + 1) % N].Read(); )
            spins = (spins + 1) % (100 + i);
    }

    protected override async Routine Exit(int i) => await w[i].Write(false);
}
