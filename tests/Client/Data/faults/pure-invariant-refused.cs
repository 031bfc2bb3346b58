public abstract class Tas(Setup setup) : LockProtocol(setup)
{
    protected readonly Register<bool> busy = setup.Register("busy", Domain.Bool, false, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        while (await busy.Update(_ => true)) { }
    }

    protected override async Routine Exit(int i) => await busy.Write(false);
}

[Protocol("local-array")]
public sealed class A : Tas
{
    public A(Setup setup)
        : base(setup) => setup.Invariant("x", now =>
        {
            var up = new bool[N];
            return Enumerable.Range(0, N).All(p => !up[p]);
        });
}

[Protocol("iterator")]
public sealed class B : Tas
{
    IEnumerable<int> All()
    {
        for (var p = 0; p < N; p++)
            yield return p;
    }

    public B(Setup setup)
        : base(setup) => setup.Invariant("x", now => All().All(p => p < N));
}

[Protocol("handle-list")]
public sealed class C : Tas
{
    readonly IReadOnlyList<Ghost<bool>> ghosts;

    public C(Setup setup)
        : base(setup)
    {
        ghosts = [setup.Ghost("g", Domain.Bool, true)];
        setup.Invariant("x", now => now.Of(ghosts[0]));
    }
}

[Protocol("property")]
public sealed class D : Tas
{
    Ghost<bool> G { get; set; }

    public D(Setup setup)
        : base(setup)
    {
        G = setup.Ghost("g", Domain.Bool, true);
        setup.Invariant("x", now => now.Of(G));
    }
}
