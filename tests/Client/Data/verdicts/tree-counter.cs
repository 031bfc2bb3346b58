// Right: not holds. An update climbs a tree over all slots, so it takes 2*ceil(log2(slots)) steps and more: beyond any fixed mostSteps.
using Doorway.Model;
[Protocol("tree-counter", Processes = 3, MaxProcesses = 4)]
public sealed class Tree : ObjectProtocol
{
    private readonly int? most;
    private readonly int size;
    private readonly Register<int> next;
    private readonly RegisterArray<bool> node;
    private readonly Operation<None, None> add;
    public Tree(Setup setup) : base(setup)
    {
        most = setup.SearchBound("max-items", 4, "the items");
        size = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(most ?? 1024));
        next = setup.Register("next", Domain.UpTo(size + N), 0, RegisterKind.Atomic);
        node = setup.Array("node", 2 * size, Domain.Bool, false, RegisterKind.Atomic);
        add = setup.Operation("add", mostSteps: setup.Parameter("steps", 16, 1, 1000, "declared"));
    }
    protected override async Routine Run(int i)
    {
        while (true)
        {
            add.Call();
            var slot = await next.Add(1);
            if (slot >= most) await CutOff();
            for (var k = size + slot; k >= 1; k /= 2)
            {
                await node[k].Read();
                await node[k].Write(true);
            }
            await add.Return();
        }
    }
}
