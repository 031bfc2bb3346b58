using Doorway.Model;

[Protocol("throw-no-trace", Claims = [Property.DeadlockFreedom])]
public sealed class ThrowNoTrace(Setup setup) : LockProtocol(setup)
{
    private readonly Register<int> owner = setup.Register("owner", Domain.UpTo(1), 0, RegisterKind.Atomic);

    protected override async Routine Enter(int i) => await owner.Write(i);

    protected override async Routine Exit(int i)
    {
        if (await owner.Read() != i)
            throw new System.InvalidOperationException("not the owner");
    }
}
