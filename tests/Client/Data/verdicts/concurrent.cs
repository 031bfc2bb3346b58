// Right: refused, or violated. A broken lock, tested with a ConcurrentDictionary in place of Interlocked.
using Doorway.Model;
using System.Collections.Concurrent;
[Protocol("concurrent", Claims = [Property.Assertions])]
public sealed class L(Setup setup) : ObjectProtocol(setup)
{
    private readonly Register<bool> held = setup.Register("held", Domain.Bool, false, RegisterKind.Atomic);
    private readonly ConcurrentDictionary<int, bool> inside = new();
    protected override async Routine Run(int i)
    {
        await held.Until(h => !h);
        await held.Write(true);
        inside.TryAdd(i, true);
        await held.Read();
        Assert(inside.Count == 1, "two inside");
        inside.TryRemove(i, out _);
        await held.Write(false);
    }
}
