using Doorway.Model;

[Protocol("stuck-between-calls", Claims = [Property.DeadlockFreedom])]
public sealed class StuckBetweenCalls(Setup setup) : ObjectProtocol(setup)
{
    private readonly RegisterArray<bool> done = setup.PerProcess("done", Domain.Bool, false, RegisterKind.Atomic);
    private readonly Operation<None, None> work = setup.Operation("work");

    protected override async Routine Run(int i)
    {
        work.Call();
        await done[i].Read();
        await work.Return();
        await done[1 - i].Until(isDone => isDone);
        work.Call();
        await done[i].Write(true);
        await work.Return();
    }
}
