[Protocol("p")]
public sealed class P : ObjectProtocol
{
    readonly int? rounds;
    readonly RegisterArray<int> round;

    public P(Setup setup)
        : base(setup)
    {
        rounds = setup.SearchBound("rounds", 3, "rounds of the barrier");
        round = setup.PerProcess("round", Domain.UpTo(rounds), 0, RegisterKind.Atomic);
        setup.Invariant("in-step", now => Math.Abs(now.Of(round[0]) - now.Of(round[1])) <= 1);
    }

    protected override async Routine Run(int i)
    {
        for (var r = 1; ; r++)
        {
            if (r > rounds)
                await CutOff();
            await round[i].Write(r);
            await round[1 - i].Until(x => x >= r);
        }
    }
}
