using Doorway.Model;

[Protocol("never-enters", Claims = [Property.Exclusion])]
public sealed class NeverEnters(Setup setup) : LockProtocol(setup)
{
    private readonly Register<bool> open = setup.Register("open", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i) => await open.Until(isOpen => isOpen);

    protected override async Routine Exit(int i) => await open.Write(true);
}
