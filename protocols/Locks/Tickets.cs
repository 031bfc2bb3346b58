namespace Doorway.Protocols;

/// <summary>The numbered tickets that the bakery algorithms share. A process without a ticket has 0.</summary>
internal sealed class Tickets
{
    private readonly int? highest;
    private readonly RegisterArray<int> num;
    private int mine;

    public Tickets(Setup setup)
    {
        highest = Bound(setup);
        num = setup.PerProcess("num", Domain.UpTo(highest), 0, Safe);
    }

    public static int? Bound(Setup setup) =>
        setup.SearchBound("max-ticket", 4, "a process that reads this ticket in its doorway is cut off");

    /// <summary>Whether the holder of <paramref name="ticket"/> lets the other go first. Ties go to the lower process.</summary>
    public static bool Yields(int ticket, (int Ticket, bool IsLower) other) =>
        ticket == 0 || other.Ticket < ticket || other.Ticket == ticket && other.IsLower;

    /// <summary>Takes a ticket above all others.</summary>
    public async Routine Take(int i)
    {
        mine = 0;
        for (var j = 0; j < num.Length; j++)
        {
            if (j != i)
                mine = Math.Max(mine, await num[j].Read());
            if (mine == highest)
                await Protocol.CutOff();
        }

        await num[i].Write(++mine);
    }

    /// <summary>Waits until j has no ticket, or a later one.</summary>
    public async Routine AwaitTurn(int i, int j) => await num[j].Until((mine, i < j), static (ticket, me) => Yields(ticket, me));

    public async Routine Discard(int i) => await num[i].Write(mine = 0);
}
