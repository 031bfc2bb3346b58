namespace Doorway.Protocols;

/// <summary>Full slots are letters to the consumer, and free slots are letters to the producer.</summary>
[Protocol("buffer-mailbox", Source = Papers.Mailbox + ", section 6.1", Summary = "A bounded buffer on two wait-free mailboxes.")]
internal sealed class BufferMailbox : BufferWorkload
{
    private readonly Letterbox full;
    private readonly Letterbox free;

    public BufferMailbox(Setup setup)
        : base(setup) =>
        (full, free) = (
            new(setup.Scope("full"), Messages, owner: Consumer),
            new(setup.Scope("free"), Messages + Capacity, owner: Producer)
        );

    // By real deliveries: a count that was simply preset would break the bound of three rounds.
    protected override async Routine Prepare(int i)
    {
        for (var slot = 0; i == Consumer && slot < Capacity; slot++)
            await free.Deliver();
    }

    protected override async Routine AwaitSlot(int i, int done)
    {
        while (!await (i == Producer ? free : full).Check()) { }
    }

    protected override async Routine HandOver(int i, int done)
    {
        await (i == Producer ? free : full).Remove();
        await (i == Producer ? full : free).Deliver();
    }
}
