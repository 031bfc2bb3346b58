namespace Doorway.Protocols;

/// <summary>Each process calls test-and-set for ever. One that gets 0 has won the bit, and resets it next.</summary>
internal abstract class TestAndSetWorkload : ObjectProtocol
{
    private readonly Operation<None, int> testAndSet;
    private readonly Operation<None, None> reset;

    protected TestAndSetWorkload(Setup setup)
        : base(setup)
    {
        var bit = setup.Specify(initial: 0);
        testAndSet = bit.Function("test-and-set", Domain.Range(0, 1), (old, _) => (1, old));
        reset = bit.Command("reset", (_, _) => 0);
    }

    protected override async Routine Run(int i)
    {
        while (true)
        {
            testAndSet.Call();
            var won = await TryToWin(i);
            await testAndSet.Return(won ? 0 : 1);
            if (!won)
                continue;
            reset.Call();
            await Reset(i);
            await reset.Return();
        }
    }

    protected abstract Routine<bool> TryToWin(int i);

    protected abstract Routine Reset(int i);
}
