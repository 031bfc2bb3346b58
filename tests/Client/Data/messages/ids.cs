using Doorway.Model;

// Each process gives out ids from a counter of its own, which a restart forgets unless it is durable.
[Protocol("ids")]
public sealed class Ids(Setup setup) : ObjectProtocol(setup)
{
    private readonly bool keeps = setup.Parameter("keeps", 0, 0, 1, "whether the counter is durable") == 1;
    private readonly bool isLate = setup.Parameter("late", 0, 0, 1, "whether it is saved only after its use") == 1;
    private readonly RegisterArray<bool> given = setup.Array("given", 2 * setup.N, Domain.Bool, false, RegisterKind.Atomic);
    private readonly Durable<int> kept = setup.Durable("count", 0);

    protected override async Routine Run(int i)
    {
        for (var count = keeps ? kept.Value : 0; count < 2; count++)
        {
            if (!isLate)
                await kept.Write(count + 1);
            Assert(!await given[count * N + i].Swap(true), "an id was given twice");
            if (isLate)
                await kept.Write(count + 1);
        }
    }
}
