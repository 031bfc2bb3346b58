using Doorway.Model;

// A waiter gives up after two ticks, as TryEnter does. With frees=1 it then frees a lock that is not its own.
[Protocol("try-enter", Claims = [Property.Exclusion, Property.DeadlockFreedom])]
public sealed class TryEnter(Setup setup) : LockProtocol(setup)
{
    private readonly bool frees = setup.Parameter("frees", 0, 0, 1, "whether one who gives up frees the lock") == 1;
    private readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        while (!await held.CompareAndSwap(false, true))
        {
            if (await held.Until(isHeld => !isHeld, timeout: 2))
                continue;
            if (frees)
                await held.Write(false);
            throw new TimeoutException();
        }
    }

    protected override async Routine Exit(int i) => await held.Write(false);
}
