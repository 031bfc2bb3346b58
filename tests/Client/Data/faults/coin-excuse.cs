using Doorway.Model;

[Protocol("coin-excuse", Claims = [Property.DeadlockFreedom])]
public sealed class CoinExcuse(Setup setup) : LockProtocol(setup)
{
    private readonly RegisterArray<bool> up = setup.PerProcess("up", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        await up[i].Write(true);
        while (await up[1 - i].Read())
            await Coin(); // a random pause
    }

    protected override async Routine Exit(int i) => await up[i].Write(false);
}
