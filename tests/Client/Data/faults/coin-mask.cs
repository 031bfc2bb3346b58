using Doorway.Model;

[Protocol("coin-mask", Claims = [Property.DeadlockFreedom])]
public sealed class CoinMask(Setup setup) : LockProtocol(setup)
{
    private readonly RegisterArray<bool> up = setup.PerProcess("up", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        while (await Coin()) { }
        await up[i].Write(true);
        await up[1 - i].Until(raised => !raised);
    }

    protected override async Routine Exit(int i) => await up[i].Write(false);
}
