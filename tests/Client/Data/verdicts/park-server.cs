// Right: holds. Worker parks when there is no work; producers wake it. No operations.
using Doorway.Model;
[Protocol("park-server", Processes = 3, MaxProcesses = 4, Claims = ["small"])]
public sealed class P : ObjectProtocol
{
    private readonly Register<int> jobs;
    private readonly Register<bool> parked;
    public P(Setup setup) : base(setup)
    {
        jobs = setup.Register("jobs", Domain.UpTo(N), 0, RegisterKind.Atomic);
        parked = setup.Register("parked", Domain.Bool, false, RegisterKind.Atomic);
        setup.Invariant("small", now => now.Of(jobs) < N);
    }
    protected override async Routine Run(int i)
    {
        while (i == 0)
        {
            if (await jobs.Read() > 0) { await jobs.Add(-1); continue; }
            await parked.Write(true);
            if (await jobs.Read() == 0)
                await parked.Until(p => !p);
            else
                await parked.Write(false);
        }
        await jobs.Add(1);
        await parked.Write(false);
    }
}
