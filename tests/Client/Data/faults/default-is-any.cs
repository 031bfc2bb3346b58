[Protocol("p")]
public sealed class P(Setup setup) : LockProtocol(setup)
{
    readonly Register<bool> busy = setup.Register("busy", Domain.Bool, default, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        while (await busy.Update(_ => true)) { }
    }

    protected override async Routine Exit(int i) => await busy.Write(false);
}
