namespace Doorway.Protocols;

/// <summary>Figure 1 of "The Mailbox Problem": the owner (process 0) keeps looking for mail, and the postman (process 1) delivers.</summary>
public abstract class MailboxWorkload : ObjectProtocol
{
    private protected const int Owner = 0, Postman = 1;

    /// <summary>How many letters an endless postman may be ahead.</summary>
    private const int Lead = 3;

    private readonly RegisterArray<int>? pace;

    private protected MailboxWorkload(Setup setup) : base(setup)
    {
        Letters = setup.Workload("letters", 3, "how many letters the postman delivers");
        pace = Letters is null ? setup.Pace() : null;
    }

    private protected int? Letters { get; }

    /// <inheritdoc/>
    protected sealed override async Routine Run(int i)
    {
        for (var count = 0; i == Postman && count != Letters; count++)
        {
            if (pace is not null) await pace[Owner].Until(count - Lead, static (removed, least) => removed > least);
            await Deliver();
        }

        // She goes on looking after the last letter, when she must never see another.
        for (var count = 0; i == Owner;)
        {
            if (!await Check()) continue;
            var taken = await Remove();
            if (pace is not null) await pace[Owner].Write(count += taken);
        }
    }

    private protected abstract Routine Deliver();

    private protected abstract Routine<bool> Check();

    /// <summary>Returns how many letters she took.</summary>
    private protected abstract Routine<int> Remove();
}
