// Right: stuck. No operations. The producer forgets Up(mutex); the consumer has taken an item and waits for the mutex for ever.
using Doorway.Model;
[Protocol("helper-sem", Processes = 2, MaxProcesses = 4, Claims = ["small"])]
public sealed class P : ObjectProtocol
{
    private readonly Register<int> items, mutex, count;
    public P(Setup setup) : base(setup)
    {
        items = setup.Register("items", Domain.UpTo(N), 0, RegisterKind.Atomic);
        mutex = setup.Register("mutex", Domain.UpTo(1), 1, RegisterKind.Atomic);
        count = setup.Register("count", Domain.UpTo(N), 0, RegisterKind.Atomic);
        setup.Invariant("small", now => now.Of(count) < N);
    }
    async Routine Down(Register<int> s) => await s.UpdateWhen(v => v > 0, v => v - 1);
    async Routine Up(Register<int> s) => await s.Add(1);
    protected override async Routine Run(int i)
    {
        while (i == 0)
        {
            await Down(items);
            await Down(mutex);
            await count.Add(-1);
            await Up(mutex);
        }
        await Down(mutex);
        await count.Add(1);
        await Up(items);
    }
}
