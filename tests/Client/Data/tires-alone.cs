// A counter whose process 0 returns a wrong count once process 1 has missed 2,000 of its calls in a row.
[Protocol("tires-alone")]
public sealed class TiresAlone(Setup setup) : ObjectProtocol(setup)
{
    private readonly Register<int> count = setup.Register("count", Domain.Naturals, 0, RegisterKind.Atomic);
    private readonly Operation<None, int> take = setup.Specify(0).Function("take", Domain.Naturals, (taken, _) => (taken + 1, taken));

    protected override async Routine Run(int i)
    {
        for (var (alone, last) = (0, 0); ; )
        {
            take.Call();
            var mine = await count.Update(taken => taken + 1);
            (alone, last) = (mine == last + 1 ? alone + 1 : 0, mine);
            await take.Return(i == 0 && alone == 2000 ? 0 : mine);
        }
    }
}
