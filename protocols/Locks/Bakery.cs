namespace Doorway.Protocols;

/// <summary>Take a ticket above all others, with a flag up while choosing it; the lowest ticket goes first.</summary>
[Protocol(
    "bakery",
    Processes = 3,
    MaxProcesses = 64,
    Source = Papers.Chapters + ", sections 7.8.3 and 7.8.4",
    Summary = "First come, first served by numbered tickets, on safe registers.",
    Claims = [Property.Exclusion, Property.Fcfs, Property.DeadlockFreedom, Property.LockoutFreedom]
)]
public sealed class Bakery(Setup setup) : LockProtocol(setup)
{
    private readonly RegisterArray<bool> flag = setup.PerProcess("flag", Domain.Bool, false, Safe);
    private readonly Tickets tickets = new(setup);

    /// <inheritdoc/>
    protected override async Routine Doorway(int i)
    {
        await flag[i].Write(true);
        await tickets.Take(i);
        await flag[i].Write(false);
    }

    /// <inheritdoc/>
    protected override async Routine Enter(int i)
    {
        for (var j = 0; j < N; j++)
        {
            if (j == i)
                continue;
            await flag[j].Until(choosing => !choosing);
            await tickets.AwaitTurn(i, j);
        }
    }

    /// <inheritdoc/>
    protected override Routine Exit(int i) => tickets.Discard(i);
}
