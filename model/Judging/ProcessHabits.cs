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

    private readonly Declaration declaration;
    private readonly int id;
    private readonly Rng rng = new(1);

    /// <summary>What it did more than once in one walk.</summary>
    private readonly HashSet<Deed> repeated = [];
    private bool finishes;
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
        if (!wasTried || repeated.Count == 0 || finishes && !worksInCycle)
            return;
        var alone = AloneOn(SoloRun.InitialValues(declaration));

        // One that only takes and releases a lock, to see whether it may finish, is waiting for the others and not for work.
        if (alone is not null && !(finishes && repeated.IsSubsetOf(alone.Deeds)))
            Alone = alone;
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
        return Try(() => run = new(declaration, id, stored, Recurring)) ? run : null;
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
                var madeUp = new MadeUpValues(declaration, rng);
                if (ResultFor(process, madeUp) is not { } result)
                    break;
                var next = process.Next;
                var isBetweenCalls = process.OperationId < 0;
                var step =
                    next.Kind == EventKind.Atomic ? process.TakeBlock(result, register => madeUp.In(register)) : process.Take(result);
                steps.Add(new(Lookout.Of(declaration, next), isBetweenCalls, [.. Deed.In(declaration, step.ToArray()).Distinct()]));
                if (steps[^1].Acts && finishes && !worksInCycle && !process.IsStopped)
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
        var counts = steps.SelectMany(step => step.Deeds).CountBy(deed => deed);
        repeated.UnionWith(counts.Where(count => count.Value > 1).Select(count => count.Key));
        bool IsComeBackTo(int k) => steps.Skip(k).SkipWhile(step => !step.Acts).Skip(1).Any(step => step.Lookout == steps[k].Lookout);
        var recurring = steps.Where((step, k) => step.Lookout is not null && IsComeBackTo(k)).ToList();
        Recurring.UnionWith(recurring.Select(step => step.Lookout!.Value));
        if (recurring.Find(step => step.IsBetweenCalls).Lookout is { } top)
            LoopTops.Add(top);
    }

    /// <summary>Null at a wait that no value was found to pass.</summary>
    private long? ResultFor(Automaton process, MadeUpValues madeUp) =>
        process.Next.Kind switch
        {
            EventKind.Atomic => (long)rng.Next(),
            EventKind.Read or EventKind.Update => MadeUpValues.Passing(process, first: madeUp.Below(process.Results)),
            _ => madeUp.Below(process.Results),
        };

    private readonly record struct WalkedStep(Lookout? Lookout, bool IsBetweenCalls, Deed[] Deeds)
    {
        /// <summary>Whether it does more than wait.</summary>
        public bool Acts => Deeds.Length > 0;
    }
}
