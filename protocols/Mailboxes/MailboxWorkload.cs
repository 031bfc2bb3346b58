namespace Doorway.Protocols;

/// <summary>
/// Figure 1 of "The Mailbox Problem": the owner (process 0) keeps looking for mail, and the postman (process 1) delivers.
/// </summary>
internal abstract class MailboxWorkload : ObjectProtocol
{
    protected const int Owner = 0;
    protected const int Postman = 1;

    /// <summary>How many letters an endless postman may be ahead.</summary>
    private const int Lead = 3;

    private readonly RegisterArray<int>? pace;

    protected MailboxWorkload(Setup setup)
        : base(setup)
    {
        Letters = setup.Workload("letters", 3, "how many letters the postman delivers");
        pace = Letters is null ? setup.Pace() : null;
    }

    protected int? Letters { get; }

    protected sealed override async Routine Run(int i)
    {
        for (var count = 0; i == Postman && count != Letters; count++)
        {
            if (pace is not null)
                await pace[Owner].Until(count - Lead, static (removed, least) => removed > least);
            await Deliver();
        }

        // She goes on looking after the last letter, when she must never see another.
        for (var count = 0; i == Owner; )
        {
            if (!await Check())
                continue;
            var taken = await Remove();
            if (pace is not null)
                await pace[Owner].Write(count += taken);
        }
    }

    protected abstract Routine Deliver();

    protected abstract Routine<bool> Check();

    /// <summary>Returns how many letters she took.</summary>
    protected abstract Routine<int> Remove();
}
