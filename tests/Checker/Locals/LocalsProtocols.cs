namespace Doorway.Checker.Tests;

/// <summary>
/// A generated protocol. Process 0 takes a few turns, and in each it changes one of its locals in one of two ways, by a coin, a choice or
/// a race with process 1. Then it forgets all but the locals, takes a step, and asserts that they do not show one particular text.
/// </summary>
[Protocol("locals")]
internal class LocalsProtocol : ObjectProtocol
{
    private readonly int seed;
    private readonly Register<bool> flag;
    private readonly RegisterArray<object> tokens;

    public LocalsProtocol(Setup setup)
        : base(setup)
    {
        seed = setup.Parameter("seed", 0, 0, int.MaxValue, "which protocol");
        flag = setup.Register("flag", Domain.Bool, false, RegisterKind.Atomic);
        object[] listed = [new(), new()];
        tokens = setup.Array("tokens", 2, Domain.Of(listed), Initial.ByIndex(k => listed[k]), RegisterKind.Atomic);
    }

    protected virtual Func<Local>[] Kinds => LocalsPlan.PlainKinds();

    protected override async Routine Run(int i)
    {
        if (i == 1)
        {
            await flag.Write(true);
            return;
        }

        var locals = Plan().NewLocals();
        for (var turn = 0; turn < Plan().Turns.Count; turn++)
            await Take(Plan().Turns[turn], locals);
        await tokens[1].Read();
        await Judge(locals);
    }

    private LocalsPlan Plan() => new(seed, Kinds);

    // What a routine has learned ends with it, so only the locals can tell its outcomes apart.
    private async Routine Take(LocalsPlan.Turn turn, Local[] locals)
    {
        var side = turn.Decider switch
        {
            Decider.Coin => await Coin() ? 1 : 0,
            Decider.Race => await flag.Read() ? 1 : 0,
            _ => await Choose(2),
        };
        turn.Apply(locals, side, await tokens[side].Read());
    }

    private async Routine Judge(Local[] locals)
    {
        var first = await tokens[0].Read();
        Assert(LocalsPlan.Show(locals, first) != Plan().Forbidden());
    }
}

/// <summary>Code that can see a collection's layout has its states compared more closely, so it is a class apart.</summary>
[Protocol("locals-with-layout")]
internal sealed class LayoutProtocol(Setup setup) : LocalsProtocol(setup)
{
    protected override Func<Local>[] Kinds => LocalsPlan.LayoutKinds();
}
