using Doorway.Model;

[Protocol("lost-entry", Claims = [Property.Exclusion])]
public sealed class LostEntry(Setup setup) : LockProtocol(setup)
{
    private readonly Register<int> tries = setup.Register("tries", Domain.UpTo(255), 0, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        while (await tries.Update(count => (count + 1) % 256) != 0) { }
    }

    protected override async Routine Exit(int i) => await tries.Write(0);
}
