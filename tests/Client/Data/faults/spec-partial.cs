using System.Collections.Immutable;
using Doorway.Model;

[Protocol("spec-partial")]
public sealed class SpecPartial : ObjectProtocol
{
    private readonly Register<int> box;
    private readonly Operation<None, None> put;
    private readonly Operation<None, int> take;

    public SpecPartial(Setup setup)
        : base(setup)
    {
        box = setup.Register("box", Domain.UpTo(1), 0, RegisterKind.Atomic);
        var queue = setup.Specify(ImmutableQueue<int>.Empty);
        put = queue.Command("put", (q, _) => q.Enqueue(1));
        take = queue.Function("take", Domain.UpTo(1), (q, _) => (q.Dequeue(out var first), first));
    }

    protected override async Routine Run(int i)
    {
        if (i == 0)
        {
            put.Call();
            await box.Write(1);
            await box.Read();
            await put.Return();
        }
        else
        {
            take.Call();
            await take.Return(await box.Until(v => v != 0));
        }
    }
}
