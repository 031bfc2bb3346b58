// Right: holds. A consumer polls a queue under a mutex.
using Doorway.Model;
[Protocol("mutex-poll", Processes = 3, MaxProcesses = 4)]
public sealed class P : ObjectProtocol
{
    private readonly Register<int> jobs;
    private readonly Register<bool> mutex;
    private readonly Operation<None, None> put, take;
    public P(Setup setup) : base(setup)
    {
        jobs = setup.Register("jobs", Domain.UpTo(N), 0, RegisterKind.Atomic);
        mutex = setup.Register("mutex", Domain.Bool, false, RegisterKind.Atomic);
        var s = setup.Specify(0);
        put = s.Command("put", (n, _) => n + 1);
        take = s.Command("take", (n, _) => n > 0 ? n - 1 : throw new InvalidOperationException());
    }
    async Routine Lock() => await mutex.UpdateWhen(m => !m, _ => true);
    protected override async Routine Run(int i)
    {
        while (i == 0)
        {
            await Lock();
            var n = await jobs.Read();
            if (n > 0)
            {
                take.Call();
                await jobs.Write(n - 1);
                await take.Return();
            }
            await mutex.Write(false);
        }
        put.Call();
        await Lock();
        await jobs.Write(await jobs.Read() + 1);
        await mutex.Write(false);
        await put.Return();
    }
}
