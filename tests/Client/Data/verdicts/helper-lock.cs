// Right: stuck. Process 0, a periodic flusher, waits for a mutex that a finished client forgot to release.
using Doorway.Model;
[Protocol("leak", Processes = 2, MaxProcesses = 4)]
public sealed class P : ObjectProtocol
{
    private readonly Register<int> jobs;
    private readonly Register<bool> mutex;
    private readonly Operation<None, None> put, take;
    public P(Setup setup) : base(setup)
    {
        jobs = setup.Register("jobs", Domain.UpTo(N), 0, RegisterKind.Atomic);
        mutex = setup.Register("mutex", Domain.Bool, false, RegisterKind.Atomic);
        put = setup.Specify(0).Command("put", (n, _) => n + 1);
    }
    protected override async Routine Run(int i)
    {
        while (i == 0)
        {
            await jobs.Until(n => n > 0);
            await mutex.UpdateWhen(m => !m, _ => true);
            await jobs.Write(0);
            await mutex.Write(false);
        }
        put.Call();
        await mutex.UpdateWhen(m => !m, _ => true);
        await jobs.Write(await jobs.Read() + 1);
        await put.Return();
    }
}
