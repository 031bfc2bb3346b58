using System.Diagnostics;
using Doorway.Model;

[Protocol("assert-dropped", Claims = [Property.Exclusion])]
public sealed class AssertDropped(Setup setup) : LockProtocol(setup)
{
    private readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        while (await held.Update(_ => true)) { }
        Debug.Assert(false);
    }

    protected override async Routine Exit(int i) => await held.Write(false);
}
