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

    /// <summary>So many of a register's lowest codes are tried, to get past a wait.</summary>
    private const int CodesTried = 64;

    private readonly Declaration declaration;
    private readonly Rng rng = new(1);

    public ProcessHabits(Declaration declaration, int process)
    {
        this.declaration = declaration;
        if (declaration.Definition.MayOverflowStack)
            return;
        Watchdog.Try(() =>
        {
            RunningCode.OnThisThread.Allowance = MostTicksOfStep;
            for (var walk = 0; walk < Walks && !RunningCode.OnThisThread.RanAway; walk++)
                Walk(process);
            return true;
        });
    }

    /// <summary>The line of its first action.</summary>
    public Site FirstLine { get; private set; }

    /// <summary>Whether it was seen to call an operation.</summary>
    public bool Calls { get; private set; }

    /// <summary>Whether it was seen to do more than wait.</summary>
    public bool Acts { get; private set; }

    public bool Finishes { get; private set; }

    /// <summary>Whether it was seen at its first line again, after it had done more than wait.</summary>
    public bool ComesBack { get; private set; }

    private void Walk(int id)
    {
        try
        {
            var process = declaration.Spawn(id);
            if (!process.IsStopped)
                FirstLine = process.Next.Site;
            var hasActed = false;
            for (var step = 0; step < StepsOfWalk && !process.IsStopped; step++)
            {
                Calls |= process.OperationId >= 0;
                foreach (ref readonly var e in Step(process))
                    hasActed |= e.HasEffect || e.CompletesOperation;
                Acts |= hasActed;
                ComesBack |= hasActed && !process.IsStopped && process.Next.Site == FirstLine;
            }

            Finishes |= process.Section == Section.Halted;
        }
        catch (BadInputException)
        {
            // The next walk is given other values.
        }
    }

    private Span<Event> Step(Automaton process)
    {
        if (process.Next.Kind == EventKind.Atomic)
        {
            Dictionary<int, long> held = [];
            long? Read(int register)
            {
                held.TryAdd(register, AnyCode(declaration.Registers[register].Rules.Size));
                return held[register];
            }

            return process.TakeBlock((long)rng.Next(), Read);
        }

        var result = AnyCode(process.Results);
        if (process.Next.Kind is EventKind.Read or EventKind.Update)
            for (var tries = 0; tries < CodesTried && process.WouldWait(result); tries++)
                result = (result + 1) % Math.Min(process.Results, CodesTried);
        return process.Take(result);
    }

    // Mostly small ones, as a large index or count is the likeliest to be an error.
    private long AnyCode(long size) => rng.Below((int)Math.Min(size, rng.OneIn(4) ? CodesTried : declaration.Processes + 1));
}
