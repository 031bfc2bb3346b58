// Right: not holds. A list doubles its array when it is full, and copies every item: the steps of add grow in proportion to the items.
using Doorway.Model;
[Protocol("grow-array", Processes = 4, MaxProcesses = 4)]
public sealed class G : ObjectProtocol
{
    private readonly int? most;
    private readonly Register<int> count;
    private readonly RegisterArray<bool> items;
    private readonly Operation<None, None> add, last;
    public G(Setup setup) : base(setup)
    {
        most = setup.SearchBound("max-items", 4, "the items");
        count = setup.Register("count", Domain.UpTo(most ?? 256), 0, RegisterKind.Atomic);
        items = setup.Array("items", 4 * (most ?? 256), Domain.Bool, false, RegisterKind.Atomic);
        add = setup.Operation("add", mostSteps: setup.Parameter("steps", 40, 1, 1000, "declared"));
        last = setup.Operation("last", mostSteps: 2);
    }
    static int Capacity(int n) => (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, n));
    protected override async Routine Run(int i)
    {
        for (var n = 0; i == 0; n++)
        {
            if (n == most) await CutOff();
            add.Call();
            if (n == Capacity(n))
                for (var k = 0; k < n; k++)
                    await items[2 * n + k].Write(await items[n + k].Read());
            await items[Capacity(n + 1) + n].Write(true);
            await count.Write(n + 1);
            await add.Return();
        }
        while (true)
        {
            last.Call();
            if (await count.Read() is var n and > 0) await items[Capacity(n) + n - 1].Read();
            await last.Return();
        }
    }
}
