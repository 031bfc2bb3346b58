[Protocol("p", Processes = 3)]
public sealed class P(Setup setup) : LockProtocol(setup)
{
    readonly RegisterArray<bool> w = setup.PerProcess("w", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        await w[i].Write(true);
        Enumerable.Range(0, N).Where(j => j != i).ToList().ForEach(async j => await w[j].Until(up => !up));
    }

    protected override async Routine Exit(int i) => await w[i].Write(false);
}
