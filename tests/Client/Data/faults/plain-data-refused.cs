public abstract class Flags(Setup setup) : LockProtocol(setup)
{
    protected readonly RegisterArray<bool> w = setup.PerProcess("w", Domain.Bool, false, RegisterKind.Atomic);
    protected abstract Routine Wait(int i);

    protected override async Routine Enter(int i)
    {
        await w[i].Write(true);
        await Wait(i);
    }

    protected override async Routine Exit(int i) => await w[i].Write(false);
}

[Protocol("immutable-foreach", Claims = [Property.Exclusion])]
public sealed class A(Setup setup) : Flags(setup)
{
    protected override async Routine Wait(int i)
    {
        foreach (var j in ImmutableList.Create(1 - i))
            await w[j].Until(up => !up);
    }
}

[Protocol("set-of-objects", Claims = [Property.Exclusion])]
public sealed class B(Setup setup) : Flags(setup)
{
    sealed class Peer(int id)
    {
        public int Id => id;
    }

    readonly HashSet<Peer> peers = [new(0), new(1)];

    protected override async Routine Wait(int i)
    {
        foreach (var p in peers)
            if (p.Id != i)
                await w[p.Id].Until(up => !up);
    }
}

[Protocol("static-keys", Claims = [Property.Exclusion])]
public sealed class C(Setup setup) : Flags(setup)
{
    static readonly Dictionary<int, string> Names = new() { [0] = "alice", [1] = "bob" };

    protected override async Routine Wait(int i)
    {
        foreach (var j in Names.Keys)
            if (j != i)
                await w[j].Until(up => !up);
    }
}

[Protocol("catch-await", Claims = [Property.Exclusion])]
public sealed class D(Setup setup) : Flags(setup)
{
    protected override async Routine Wait(int i)
    {
        try
        {
            if (await w[1 - i].Read())
                throw new InvalidOperationException("busy");
        }
        catch (InvalidOperationException e)
        {
            await w[1 - i].Until(up => !up);
            GC.KeepAlive(e);
        }
    }
}

[Protocol("params-span", Claims = [Property.Exclusion])]
public sealed class E(Setup setup) : Flags(setup)
{
    protected override async Routine Wait(int i)
    {
        while (ImmutableList.Create(await w[0].Read(), await w[1].Read()).All(up => up)) { }
    }
}

[Protocol("earlier-lambda", Claims = [Property.Exclusion])]
public sealed class F(Setup setup) : Flags(setup)
{
    static readonly Func<bool, bool> Down = up => !up;

    protected override async Routine Wait(int i)
    {
        var other = 0;
        new List<int> { 0, 1 }.ForEach(j => other += j == i ? 0 : j);
        await w[other].Until(Down);
    }
}
