[Protocol("p")]
public sealed class P(Setup setup) : LockProtocol(setup)
{
    readonly RegisterArray<bool> w = setup.PerProcess("w", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        await w[i].Write(true);
        for (var spins = 0; await w[1 - i].Read(); spins++)
            if (spins == 5)
                await CutOff();
    }

    protected override async Routine Exit(int i) => await w[i].Write(false);
}
