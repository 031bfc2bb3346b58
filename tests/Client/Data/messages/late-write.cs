using Doorway.Model;

// A write may time out, and still be carried out later. With lies=1 the caller takes that for a return.
[Protocol("late-write")]
public sealed class LateWrite : ObjectProtocol
{
    private readonly bool lies;
    private readonly Register<bool> sent;
    private readonly Register<int> value;
    private readonly Operation<int, None> write;
    private readonly Operation<None, int> read;

    public LateWrite(Setup setup)
        : base(setup)
    {
        lies = setup.Parameter("lies", 0, 0, 1, "whether a timeout passes for a return") == 1;
        sent = setup.Register("sent", Domain.Bool, false, RegisterKind.Atomic);
        value = setup.Register("value", Domain.UpTo(1), 0, RegisterKind.Atomic);
        var cell = setup.Specify(0);
        write = cell.Command("write", Domain.UpTo(1), (_, _, v) => v);
        read = cell.Function("read", Domain.UpTo(1), (v, _) => (v, v));
    }

    protected override async Routine Run(int i)
    {
        if (i == 1)
        {
            await sent.Until(isSent => isSent);
            await value.Write(1);
            return;
        }

        write.Call(1);
        await sent.Write(true);
        await (await value.Read() == 1 || lies ? write.Return() : write.TimeOut());
        for (var k = 0; k < 2; k++)
        {
            read.Call();
            await read.Return(await value.Read());
        }
    }
}
