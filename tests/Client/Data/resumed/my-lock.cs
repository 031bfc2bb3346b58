using Doorway.Model;

// A lock for two processes, 0 and 1. Each await is a step, and the other process can move between any two.
// Fields other than registers are private to a process. Try: doorway check my-lock.cs
[Protocol("my-lock", Claims = [Property.Exclusion, Property.DeadlockFreedom])]
public sealed class MyLock(Setup setup) : LockProtocol(setup)
{
    // wants[i] is written only by process i; either may write yielding.
    private readonly RegisterArray<bool> wants = setup.PerProcess("wants", Domain.Bool, false, RegisterKind.Atomic);
    private readonly Register<int> yielding = setup.Register("yielding", Domain.Range(0, 1), 0, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        await wants[i].Write(true);
        await yielding.Write(i);
        while (await wants[1 - i].Read() && await yielding.Read() == i) { }
    }

    protected override async Routine Exit(int i)
    {
        await wants[i].Write(false);
    }
}
