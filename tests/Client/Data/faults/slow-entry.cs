using Doorway.Model;

[Protocol("slow-entry", Claims = [Property.Exclusion])]
public sealed class SlowEntry(Setup setup) : LockProtocol(setup)
{
    private readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        while (await held.Update(_ => true)) { }
        for (var k = 0; k < 20_000; k++)
            await held.Read();
    }

    protected override async Routine Exit(int i) => await held.Write(false);
}
