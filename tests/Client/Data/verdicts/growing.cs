// Right: exclusion violated, and the search grows.
using Doorway.Model;
[Protocol("growing", Claims = [Property.Exclusion, Property.DeadlockFreedom, Property.Fcfs])]
public sealed class L(Setup setup) : LockProtocol(setup)
{
    private readonly Register<int> next = setup.Register("next", Domain.Naturals, 0, RegisterKind.Atomic);
    private readonly Register<int> serving = setup.Register("serving", Domain.Naturals, 0, RegisterKind.Atomic);
    protected override async Routine Enter(int i) { var mine = await next.Read(); await next.Write(mine + 1); await serving.Until(s => s >= mine); }
    protected override async Routine Exit(int i) => await serving.Add(1);
}
