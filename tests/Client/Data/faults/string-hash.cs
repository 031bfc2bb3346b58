using Doorway.Model;

[Protocol("string-hash", Claims = [Property.Exclusion])]
public sealed class StringHash(Setup setup) : LockProtocol(setup)
{
    private readonly RegisterArray<bool> stripe = setup.Array("stripe", 2, Domain.Bool, false, RegisterKind.Atomic);

    private static int Of(int i) => $"key{i}".GetHashCode() & 1;

    protected override async Routine Enter(int i)
    {
        while (await stripe[Of(i)].Update(_ => true)) { }
    }

    protected override async Routine Exit(int i) => await stripe[Of(i)].Write(false);
}
