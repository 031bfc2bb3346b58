[Protocol("p")]
public sealed class P(Setup setup) : LockProtocol(setup)
{
    readonly RegisterArray<bool> w = setup.PerProcess("w", Domain.Bool, false, RegisterKind.Atomic);
    readonly int[] patience = new int[setup.N];

    protected override async Routine Enter(int i)
    {
        while (true)
        {
            await w[i].Write(true);
            if (i == 0)
            {
                await w[1].Until(up => !up);
                return;
            }
            patience[i] = 3;
            if (!await w[0].Until(up => !up || --patience[i] == 0))
                return;
            await w[1].Write(false);
            await w[0].Until(up => !up);
        }
    }

    protected override async Routine Exit(int i) => await w[i].Write(false);
}
