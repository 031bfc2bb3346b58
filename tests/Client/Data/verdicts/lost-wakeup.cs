// Right: stuck. The textbook lost wake-up: the consumer sleeps for good with an item in the buffer.
using Doorway.Model;
[Protocol("lost-wakeup", Processes = 2, MaxProcesses = 4)]
public sealed class P : ObjectProtocol
{
    private readonly Register<int> jobs;
    private readonly Register<bool> asleep;
    private readonly Operation<None, None> put;
    public P(Setup setup) : base(setup)
    {
        jobs = setup.Register("jobs", Domain.UpTo(N), 0, RegisterKind.Atomic);
        asleep = setup.Register("asleep", Domain.Bool, false, RegisterKind.Atomic);
        put = setup.Specify(0).Command("put", (n, _) => n + 1);
    }
    protected override async Routine Run(int i)
    {
        while (i == 0)
        {
            if (await jobs.Read() == 0) { await asleep.Write(true); await asleep.Until(a => !a); }
            else await jobs.Add(-1);
        }
        put.Call();
        await jobs.Add(1);
        await asleep.Write(false);
        await put.Return();
    }
}
