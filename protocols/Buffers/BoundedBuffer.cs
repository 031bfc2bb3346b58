namespace Doorway.Protocols;

/// <summary>Each side counts its messages modulo twice the capacity, which tells a full ring from an empty one.</summary>
[Protocol("buffer", Source = Papers.Chapters + ", section 8.4", Summary = "A bounded buffer with safe slots and two atomic counters.")]
internal class BoundedBuffer : BufferWorkload
{
    private readonly int modulus;
    private readonly Register<int> p;
    private readonly Register<int> c;

    public BoundedBuffer(Setup setup)
        : this(setup, laps: 2) { }

    protected BoundedBuffer(Setup setup, int laps)
        : base(setup)
    {
        modulus = laps * Capacity;
        p = setup.Register("p", Domain.Range(0, modulus - 1), 0, Atomic, Producer);
        c = setup.Register("c", Domain.Range(0, modulus - 1), 0, Atomic, Consumer);
    }

    protected sealed override async Routine AwaitSlot(int i, int done)
    {
        if (i == Producer)
            await c.Until((P: done % modulus, modulus, N: Capacity), static (c, my) => (my.P - c + my.modulus) % my.modulus != my.N);
        else
            await p.Until(done % modulus, static (p, c) => p != c);
    }

    protected sealed override async Routine HandOver(int i, int done) => await (i == Producer ? p : c).Write(done % modulus);
}
