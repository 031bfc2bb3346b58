public abstract class Held(Setup setup) : LockProtocol(setup)
{
    protected readonly Register<int> holder = setup.Register("holder", Domain.Range(-1, setup.N - 1), -1, RegisterKind.Atomic);

    protected override async Routine Enter(int i)
    {
        while (await holder.Update(h => h < 0 ? i : h) >= 0) { }
    }
}

[Protocol("loop")]
public sealed class A(Setup setup) : Held(setup)
{
    protected override async Routine Exit(int i)
    {
        var h = await holder.Read();
        for (var j = 0; j != h; j = (j + 1) % N) { }
        await holder.Write(-1);
    }
}

[Protocol("recursion")]
public sealed class B(Setup setup) : Held(setup)
{
    static int Level(int node) => node == 0 ? 0 : 1 + Level((node - 1) >> 1);

    protected override async Routine Exit(int i)
    {
        Level(await holder.Read());
        await holder.Write(-1);
    }
}
