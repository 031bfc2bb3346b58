using Doorway.Model;

[Protocol("starved")]
public sealed class Starved : ObjectProtocol
{
    private readonly Register<bool> r;
    private readonly Operation<None, None> write;
    private readonly Operation<None, bool> read;

    public Starved(Setup setup)
        : base(setup)
    {
        r = setup.Register("r", Domain.Bool, false, RegisterKind.Atomic);
        var cell = setup.Specify(initial: false);
        write = cell.Command("write", (s, _) => s);
        read = cell.Function("read", Domain.Bool, (s, _) => (s, s));
    }

    protected override async Routine Run(int i)
    {
        while (i == 0)
        {
            write.Call();
            await r.Write(false);
            await write.Return();
        }
        read.Call();
        await r.Until(v => v);
        await read.Return(true);
    }
}
