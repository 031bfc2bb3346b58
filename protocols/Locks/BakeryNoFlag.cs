namespace Doorway.Protocols;

/// <summary>The bakery without the flag that says "I am choosing".</summary>
[Protocol(
    "bakery-no-flag",
    Processes = 3,
    MaxProcesses = 64,
    Source = Papers.Chapters + ", section 7.8.3, first attempt",
    Summary = "The bakery without its flags.",
    Flaw = "a process that is slow to write its ticket can join another in the critical section",
    Claims = [Property.Exclusion, Property.Fcfs, Property.DeadlockFreedom, Property.LockoutFreedom]
)]
public sealed class BakeryNoFlag(Setup setup) : LockProtocol(setup)
{
    private readonly Tickets tickets = new(setup);

    /// <inheritdoc/>
    protected override Routine Doorway(int i) => tickets.Take(i);

    /// <inheritdoc/>
    protected override async Routine Enter(int i)
    {
        for (var j = 0; j < N; j++)
            if (j != i)
                await tickets.AwaitTurn(i, j);
    }

    /// <inheritdoc/>
    protected override Routine Exit(int i) => tickets.Discard(i);
}
