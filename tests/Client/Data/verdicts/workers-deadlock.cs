// Right: stuck. Two background workers take two locks in opposite orders, while a client makes its call and finishes.
using Doorway.Model;
[Protocol("workers-deadlock", Processes = 3, MaxProcesses = 3)]
public sealed class P : ObjectProtocol
{
    private readonly Register<int> jobs;
    private readonly RegisterArray<bool> locks;
    private readonly Operation<None, None> put;
    public P(Setup setup) : base(setup)
    {
        jobs = setup.Register("jobs", Domain.UpTo(2), 0, RegisterKind.Atomic);
        locks = setup.Array("locks", 2, Domain.Bool, false, RegisterKind.Atomic);
        put = setup.Specify(0).Command("put", (n, _) => n + 1);
    }
    protected override async Routine Run(int i)
    {
        while (i < 2)
        {
            await jobs.UpdateWhen(n => n > 0, n => n - 1);
            await locks[i].UpdateWhen(m => !m, _ => true);
            await locks[1 - i].UpdateWhen(m => !m, _ => true);
            await locks[1 - i].Write(false);
            await locks[i].Write(false);
        }
        for (var k = 0; k < 2; k++)
        {
            put.Call();
            await jobs.Add(1);
            await put.Return();
        }
    }
}
