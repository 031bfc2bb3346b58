// Right: stuck. Main waits for its workers, which count themselves done with a racy read and write. It is no server: it would finish.
using Doorway.Model;
[Protocol("join", Processes = 3, MaxProcesses = 4, Claims = [Property.Linearizability, Property.Assertions])]
public sealed class P : ObjectProtocol
{
    private readonly Register<int> sum, done;
    private readonly Operation<None, None> inc;
    public P(Setup setup) : base(setup)
    {
        sum = setup.Register("sum", Domain.UpTo(N), 0, RegisterKind.Atomic);
        done = setup.Register("done", Domain.UpTo(N), 0, RegisterKind.Atomic);
        inc = setup.Specify(0).Command("inc", (n, _) => n + 1);
    }
    protected override async Routine Run(int i)
    {
        if (i == 0)
        {
            await done.Until(d => d == N - 1);
            Assert(await sum.Read() == N - 1, "all counted");
            await done.Write(0);
            return;
        }
        inc.Call();
        await sum.Add(1);
        await inc.Return();
        await done.Write(await done.Read() + 1);
    }
}
