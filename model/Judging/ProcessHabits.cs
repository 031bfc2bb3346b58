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
    private readonly Rng rng = new(1);

    public ProcessHabits(Declaration declaration, int process)
    {
        this.declaration = declaration;
        WasTried =
            !declaration.Definition.MayOverflowStack
            && Watchdog.Try(() =>
            {
                RunningCode.OnThisThread.Allowance = MostTicksOfStep;
                for (var walk = 0; walk < Walks && !RunningCode.OnThisThread.RanAway; walk++)
                    Walk(process);
                return true;
            });
    }

    /// <summary>Not where the code could not safely be given such values.</summary>
    public bool WasTried { get; }

    /// <summary>The operations that it was seen to call.</summary>
    public HashSet<int> Operations { get; } = [];

    public bool Finishes { get; private set; }

    /// <summary>Whether it did more than wait at some line again and again. If it neither does that nor finishes, the trial shows little.</summary>
    public bool KeepsWorking { get; private set; }

    /// <summary>The lines at which it looks for work: from the first look that it comes back to, until it does something.</summary>
    public HashSet<Site> IdleLines { get; } = [];

    private void Walk(int id)
    {
        List<WalkedStep> steps = [];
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
                var looks = process.OperationId < 0 && next.Kind is EventKind.Read or EventKind.Update or EventKind.Atomic;
                var step = next.Kind == EventKind.Atomic ? TakeBlock(process, result) : process.Take(result);
                steps.Add(new(next.Site, looks, Array.Exists(step.ToArray(), e => e.HasEffect || e.CompletesOperation)));
            }

            Finishes |= process.Section == Section.Halted;
        }
        catch (BadInputException)
        {
            // The next walk is given other values.
        }

        Learn(steps);
    }

    private void Learn(List<WalkedStep> steps)
    {
        KeepsWorking |= steps.Where(step => step.Acts).CountBy(step => step.Line).Any(line => line.Value > 1);
        bool IsComeBackTo(int k) => steps.Skip(k).SkipWhile(step => !step.Acts).Skip(1).Any(step => step.Line == steps[k].Line);
        var top = Enumerable.Range(0, steps.Count).FirstOrDefault(k => steps[k].Looks && IsComeBackTo(k), steps.Count);
        foreach (var step in steps.Skip(top).TakeWhile(step => step.Looks))
        {
            IdleLines.Add(step.Line);
            if (step.Acts)
                break;
        }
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

    /// <summary>A step that <paramref name="Looks"/> reads between calls, and one that <paramref name="Acts"/> does more than wait.</summary>
    private readonly record struct WalkedStep(Site Line, bool Looks, bool Acts);
}
