using Doorway.Model;

[Protocol("spin-counter", Claims = [Property.Exclusion])]
public sealed class SpinCounter(Setup setup) : LockProtocol(setup)
{
    private readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        var spins = 0;
        while (await held.Update(_ => true))
            spins++;
    }

    protected override async Routine Exit(int i) => await held.Write(false);
}
