namespace Doorway.Protocols;

/// <summary>Each side signals its count, and reads from small flags whether the ring is empty or full.</summary>
[Protocol(
    "buffer-signal",
    Source = Papers.Mailbox + ", section 6.1",
    Summary = "A bounded buffer whose flags do not grow with its capacity, on bounded signaling."
)]
internal sealed class BufferSignal : BufferWorkload
{
    private readonly BoundedSignaling<int, (bool NotEmpty, bool NotFull)> counts;

    /// <summary>Declares the registers. The consumer is side 0.</summary>
    public BufferSignal(Setup setup)
        : base(setup) =>
        counts = new(
            setup,
            Domain.UpTo(Messages),
            Domain.Pair(Domain.Bool, Domain.Bool),
            (consumed, produced) => (consumed < produced, produced - consumed < Capacity),
            (0, 0),
            side => 1 - side
        );

    protected override async Routine AwaitSlot(int i, int done)
    {
        while (await counts.Read(1 - i) is var ring && !(i == Producer ? ring.NotFull : ring.NotEmpty)) { }
    }

    protected override async Routine HandOver(int i, int done) => await counts.Write(1 - i, done);
}
