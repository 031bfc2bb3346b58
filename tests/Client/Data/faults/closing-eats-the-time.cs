[Protocol("p")]
public sealed class P(Setup setup) : LockProtocol(setup)
{
    static readonly int[] Squares = [.. Enumerable.Range(0, 20000).Select(k => k * k)];
    readonly Register<int> holder = setup.Register(
        "holder",
        Domain.UpTo(setup.Parameter("top", 9999, 4, 9999, "")),
        0,
        RegisterKind.Atomic
    );

    protected override async Routine Enter(int i)
    {
        while (await holder.Update(h => h == 0 ? Squares[i + 1] : h) != 0) { }
    }

    protected override async Routine Exit(int i) => await holder.Write(0);
}
