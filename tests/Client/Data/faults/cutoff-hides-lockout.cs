[Protocol("p", Claims = [Property.LockoutFreedom])]
public sealed class P(Setup setup) : LockProtocol(setup)
{
    readonly int? most = setup.SearchBound("max-version", 8, "versions");
    readonly Register<int> v = setup.Register(
        "version",
        Domain.UpTo(setup.SearchBound("max-version", 8, "versions") + 2),
        0,
        RegisterKind.Atomic
    );

    protected override async Routine Enter(int i)
    {
        while (true)
        {
            var seen = await v.Read();
            if (seen >= most)
                await CutOff();
            if (seen % 2 == 0 && await v.Update(x => x == seen ? x + 1 : x) == seen)
                return;
        }
    }

    protected override async Routine Exit(int i) => await v.Update(x => x + 1);
}
