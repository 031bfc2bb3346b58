using System.Threading;
using Doorway.Model;

[Protocol("real-lock", Claims = [Property.Exclusion])]
public sealed class RealLock(Setup setup) : LockProtocol(setup)
{
    private static readonly object Gate = new();
    private readonly RegisterArray<bool> inside = setup.PerProcess("inside", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        Monitor.Enter(Gate);
        await inside[i].Write(true);
    }

    protected override async Routine Exit(int i)
    {
        await inside[i].Write(false);
        Monitor.Exit(Gate);
    }
}
