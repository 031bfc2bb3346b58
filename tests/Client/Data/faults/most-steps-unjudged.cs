[Protocol("p")]
public sealed class P : ObjectProtocol
{
    readonly Register<int> r;
    readonly Operation<None, None> inc;
    readonly Operation<None, int> read;

    public P(Setup setup)
        : base(setup)
    {
        r = setup.Register("r", Domain.UpTo(N), 0, RegisterKind.Atomic);
        var s = setup.Specify(0);
        inc = s.Command("inc", (n, _) => n + 1);
        read = s.Function("read", Domain.UpTo(N), (n, _) => (n, n), mostSteps: 1);
    }

    protected override async Routine Run(int i)
    {
        inc.Call();
        await r.Update(n => n + 1);
        await inc.Return();
        read.Call();
        await read.Return(await r.Until(n => n == N));
    }
}
