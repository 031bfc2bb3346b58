using Doorway.Model;

// Draw a number with one read-modify-write, and wait until it is served. At most N numbers are out, so they can wrap at N.
[Protocol(
    "ticket-lock",
    Processes = 3,
    MaxProcesses = 64,
    Claims = [Property.Exclusion, Property.Fcfs, Property.DeadlockFreedom, Property.LockoutFreedom]
)]
public sealed class TicketLock(Setup setup) : LockProtocol(setup)
{
    private readonly Register<int> next = setup.Register("next", Domain.Range(0, setup.N - 1), 0, RegisterKind.Atomic);
    private readonly Register<int> serving = setup.Register("serving", Domain.Range(0, setup.N - 1), 0, RegisterKind.Atomic);
    private int mine;

    protected override async Routine Doorway(int i) => mine = await next.Update(number => (number + 1) % N);

    protected override async Routine Enter(int i) => await serving.Until(number => number == mine);

    protected override async Routine Exit(int i) => await serving.Write((mine + 1) % N);
}
