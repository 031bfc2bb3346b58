namespace Doorway.Protocols;

/// <summary>A ring of safe slots between a producer (process 0), which sends 1, 2, 3 and so on, and a consumer (process 1).</summary>
internal abstract class BufferWorkload : ObjectProtocol
{
    protected const int Producer = 0;
    protected const int Consumer = 1;

    private readonly RegisterArray<int> buf;
    private readonly Operation<int, None> send;
    private readonly Operation<None, int> receive;

    protected BufferWorkload(Setup setup)
        : base(setup)
    {
        Capacity = setup.Parameter("capacity", 2, 1, 1000, "the number of slots");
        Messages = setup.Workload("messages", 3, "how many messages are sent");
        buf = setup.Array("buf", Capacity, Domain.UpTo(Messages), 0, Safe, _ => Producer);
        (send, receive) = setup.Channel(buf);
    }

    protected int Capacity { get; }

    protected int? Messages { get; }

    protected sealed override async Routine Run(int i)
    {
        await Prepare(i);
        for (var done = 0; done != Messages; done++)
        {
            if (i == Producer)
            {
                send.Call(done + 1);
                await AwaitSlot(i, done);
                await buf[done % Capacity].Write(done + 1);
                await HandOver(i, done + 1);
                await send.Return();
            }
            else
            {
                receive.Call();
                await AwaitSlot(i, done);
                var message = await buf[done % Capacity].Read();
                await HandOver(i, done + 1);
                await receive.Return(message);
            }
        }
    }

    protected virtual Routine Prepare(int i) => default;

    /// <summary>Waits for an empty slot (the producer) or a full one (the consumer), after <paramref name="done"/> messages.</summary>
    protected abstract Routine AwaitSlot(int i, int done);

    /// <summary>Tells the other side that this one has now dealt with <paramref name="done"/> messages.</summary>
    protected abstract Routine HandOver(int i, int done);
}
