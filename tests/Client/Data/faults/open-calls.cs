using Doorway.Model;

[Protocol("open-calls", MaxProcesses = 64)]
public sealed class OpenCalls : ObjectProtocol
{
    private readonly Register<int> x;
    private readonly Operation<int, None> write;
    private readonly Operation<None, int> read;

    public OpenCalls(Setup setup)
        : base(setup)
    {
        x = setup.Register("x", Domain.UpTo(N), 0, RegisterKind.Atomic);
        var cell = setup.Specify(0);
        write = cell.Command("write", Domain.UpTo(N), (_, _, v) => v);
        read = cell.Function("read", Domain.UpTo(N), (v, _) => (v, v));
    }

    protected override async Routine Run(int i)
    {
        while (true)
        {
            write.Call(i);
            await x.Read();
            await x.Write(i);
            await write.Return();
            read.Call();
            await x.Read();
            await read.Return(await x.Read());
        }
    }
}
