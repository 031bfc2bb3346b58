// Right: not holds. A reader retries whenever the epoch changes, which the writer does once a batch is full.
using Doorway.Model;
[Protocol("batch", Processes = 3, MaxProcesses = 4, Claims = [Property.LockoutFreedom])]
public sealed class Counter(Setup setup) : ObjectProtocol(setup)
{
    private readonly int? calls = setup.Workload("calls", 2, "the calls of each process");
    private readonly int every = setup.Parameter("every", 8, 1, 100, "batch");
    private readonly Register<int> epoch = setup.Register("epoch", Domain.Naturals, 0, RegisterKind.Atomic);
    private readonly Register<int> data = setup.Register("data", Domain.UpTo(1), 0, RegisterKind.Atomic);
    private readonly Operation<None, None> put = setup.Operation("put"), get = setup.Operation("get");
    protected override async Routine Run(int i)
    {
        for (var k = 0; k != calls; k++)
        {
            if (i == 0)
            {
                put.Call();
                await data.Write(k % 2);
                if (k % every == every - 1) await epoch.Add(1);
                await put.Return();
                continue;
            }
            get.Call();
            while (true)
            {
                var before = await epoch.Read();
                await data.Read();
                if (await epoch.Read() == before) break;
            }
            await get.Return();
        }
    }
}
