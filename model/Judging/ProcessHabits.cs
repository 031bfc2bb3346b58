namespace Doorway.Model;

/// <summary>
/// What a process does when it runs alone, and is given values that let it past its waits. That shows what it would have gone on to do,
/// which no execution shows in which it waits for ever. The values may be ones that no execution reads, so errors mean nothing here.
/// </summary>
internal sealed class ProcessHabits
{
    private const int Walks = 48;
    private const int StepsOfWalk = 400;
    private const long MostTicksOfStep = 200_000;

    /// <summary>So many of a register's lowest codes are tried, to get past a wait, and so many by a plain read.</summary>
    private const int CodesForWait = 4096,
        CodesForRead = 256;

    private readonly Declaration declaration;
    private readonly int id;
    private readonly Rng rng = new(1);
    private bool finishes;
    private bool keepsWorking;
    private bool worksInCycle;

    public ProcessHabits(Declaration declaration, int process)
    {
        this.declaration = declaration;
        id = process;
        var wasTried = Try(() =>
        {
            for (var walk = 0; walk < Walks && !RunningCode.OnThisThread.RanAway; walk++)
                Walk();
        });
        if (wasTried && keepsWorking && (!finishes || worksInCycle))
            Alone = AloneOn(register => declaration.Registers[register].Initial ?? 0);
    }

    /// <summary>The operations that it was seen to call.</summary>
    public HashSet<int> Operations { get; } = [];

    /// <summary>
    /// Whether it did more than wait again and again, and either never finished or came back to the very same state, as one does that
    /// works until it is told to stop. False also where the trial shows too little.
    /// </summary>
    public bool CanWorkForEver => Alone is not null;

    /// <summary>What it does on the initial registers, if it <see cref="CanWorkForEver"/>.</summary>
    public SoloRun? Alone { get; }

    /// <summary>The lookouts that it comes back to after it has done something.</summary>
    public HashSet<Lookout> Recurring { get; } = [];

    /// <summary>The first of those between calls, in each walk. There its loop looks for work.</summary>
    public HashSet<Lookout> LoopTops { get; } = [];

    /// <summary>Null if the code cannot be run on these values.</summary>
    public SoloRun? AloneOn(Func<int, long> stored)
    {
        SoloRun? run = null;
        return Try(() => run = new(declaration, id, stored)) ? run : null;
    }

    private bool Try(Action trial) =>
        !declaration.Definition.MayOverflowStack
        && Watchdog.Try(() =>
        {
            RunningCode.OnThisThread.Allowance = MostTicksOfStep;
            try
            {
                trial();
                return true;
            }
            catch (BadInputException)
            {
                return false;
            }
        });

    private void Walk()
    {
        List<WalkedStep> steps = [];
        HashSet<long[]> statesAfterWork = new(ContentComparer.Comparer);
        try
        {
            var process = declaration.Spawn(id);
            while (steps.Count < StepsOfWalk && !process.IsStopped)
            {
                if (process.OperationId >= 0)
                    Operations.Add(process.OperationId);
                if (ResultFor(process) is not { } result)
                    break;
                var next = process.Next;
                var isBetweenCalls = process.OperationId < 0;
                var step = next.Kind == EventKind.Atomic ? TakeBlock(process, result) : process.Take(result);
                var acts = Array.Exists(step.ToArray(), e => e.HasEffect || e.CompletesOperation);
                steps.Add(new(next.Site, Lookout.Of(declaration, next), isBetweenCalls, acts));
                if (acts && finishes && !worksInCycle && !process.IsStopped)
                    worksInCycle = !statesAfterWork.Add(process.LocalState());
            }

            finishes |= process.Section == Section.Halted;
        }
        catch (BadInputException)
        {
            // The next walk is given other values.
        }

        Learn(steps);
    }

    private void Learn(List<WalkedStep> steps)
    {
        keepsWorking |= steps.Where(step => step.Acts).CountBy(step => step.Line).Any(line => line.Value > 1);
        bool IsComeBackTo(int k) => steps.Skip(k).SkipWhile(step => !step.Acts).Skip(1).Any(step => step.Lookout == steps[k].Lookout);
        var recurring = steps.Where((step, k) => step.Lookout is not null && IsComeBackTo(k)).ToList();
        Recurring.UnionWith(recurring.Select(step => step.Lookout!.Value));
        if (recurring.Find(step => step.IsBetweenCalls).Lookout is { } top)
            LoopTops.Add(top);
    }

    /// <summary>Null at a wait that no value was found to pass.</summary>
    private long? ResultFor(Automaton process)
    {
        if (process.Next.Kind == EventKind.Atomic)
            return (long)rng.Next();
        var first = AnyCode(process.Results);
        if (process.Next.Kind is not (EventKind.Read or EventKind.Update))
            return first;
        var codes = Math.Min(process.Results, CodesForWait);
        for (var tried = 0; tried < codes; tried++)
            if (!process.WouldWait((first + tried) % codes))
                return (first + tried) % codes;
        return null;
    }

    private Span<Event> TakeBlock(Automaton process, long choice)
    {
        Dictionary<int, long> held = [];
        long? Read(int register)
        {
            held.TryAdd(register, AnyCode(declaration.Registers[register].Rules.Size));
            return held[register];
        }

        return process.TakeBlock(choice, Read);
    }

    // Mostly small ones, as a large index or count is the likeliest to be an error.
    private long AnyCode(long size) => rng.Below((int)Math.Min(size, rng.OneIn(4) ? CodesForRead : declaration.Processes + 1));

    /// <summary>A step that <paramref name="Acts"/> does more than wait.</summary>
    private readonly record struct WalkedStep(Site Line, Lookout? Lookout, bool IsBetweenCalls, bool Acts);
}
