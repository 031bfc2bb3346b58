using Doorway.Model;

// A counter without read-modify-write: each process counts in a register of its own, and a read adds them up.
// It has a specification and an invariant of its own. Try: doorway check counter.cs --registers regular
[Protocol("counter", MaxProcesses = 8)]
public sealed class Counter : ObjectProtocol
{
    private readonly int? increments;
    private readonly RegisterArray<int> part;
    private readonly Operation<None, None> increment;
    private readonly Operation<None, int> read;
    private readonly Ghost<int> lastRead;

    public Counter(Setup setup)
        : base(setup)
    {
        increments = setup.Workload("increments", inCheck: 2, "how often each process increments");
        part = setup.PerProcess("part", Domain.UpTo(increments), 0, RegisterKind.Atomic);

        // What the operations would do if each were one step.
        var totals = Domain.UpTo(N * increments);
        var count = setup.Specify(initial: 0);
        increment = count.Command("increment", (total, _) => total + 1, mostSteps: 1);
        read = count.Function("read", totals, (total, _) => (total, total), mostSteps: N);

        lastRead = setup.Ghost("lastRead", totals, 0);
        setup.Invariant("never-ahead", now => now.Of(lastRead) <= Enumerable.Range(0, N).Sum(j => now.Of(part[j])));
    }

    protected override async Routine Run(int i)
    {
        for (var mine = 0; ; )
        {
            if (mine != increments && await Choose(2) == 1)
            {
                increment.Call();
                await part[i].Write(++mine);
                await increment.Return();
            }

            read.Call();
            var total = 0;
            for (var j = 0; j < N; j++)
                total += await part[j].Read();
            lastRead.Set(total);
            await read.Return(total);
        }
    }
}
