using Doorway.Model;

[Protocol("tight-bound", Claims = [Property.Exclusion, Property.DeadlockFreedom, Property.LockoutFreedom])]
public sealed class TightBound(Setup setup) : LockProtocol(setup)
{
    private readonly int? most = setup.SearchBound("max-ticket", 1, "the highest ticket");
    private readonly RegisterArray<int> ticket = setup.PerProcess("ticket", Domain.UpTo(2), 0, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        if (i + 1 > most)
            await CutOff();
        await ticket[i].Write(i + 1);
    }

    protected override async Routine Exit(int i) => await ticket[i].Write(0);
}
