[Protocol("p", Processes = 1)]
public sealed class P : ObjectProtocol
{
    readonly Register<bool> r;
    readonly Ghost<bool> g;

    public P(Setup setup)
        : base(setup)
    {
        r = setup.Register("r", Domain.Bool, false, RegisterKind.Regular);
        g = setup.Ghost("g", Domain.Bool, false);
        setup.Invariant("mirrors", now => now.Of(r) == now.Of(g));
    }

    protected override async Routine Run(int i)
    {
        await r.Write(true);
        g.Set(true);
    }
}
