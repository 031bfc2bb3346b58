[Protocol("p", Claims = [Property.Fcfs])]
public sealed class P(Setup setup) : LockProtocol(setup)
{
    readonly RegisterArray<bool> w = setup.PerProcess("w", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i) => await w[i].Write(true);

    protected override async Routine Exit(int i) => await w[i].Write(false);
}
