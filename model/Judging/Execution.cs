namespace Doorway.Model;

/// <summary>All processes of a declaration on one thread, under a judge. The caller is the scheduler.</summary>
internal sealed class Execution
{
    public Execution(Declaration declaration, Start start)
    {
        Processes = start.SpawnAll(declaration);
        Judge = new(declaration, start, Processes);
    }

    public Automaton[] Processes { get; }

    public Judge Judge { get; }

    /// <summary>What the registers hold.</summary>
    public BlockReader Stored => field ??= register => Judge.Memory[register, 0].Stored;

    /// <summary>What protocol code threw, if it did.</summary>
    public Exception? Thrown =>
        (
            Processes
                .Select(process => process.Error)
                .Concat(Judge.Findings.Select(finding => finding.Cause))
                .FirstOrDefault(error => error is not null)
        )?.InnerException;

    public MediumState Medium => Judge.Medium;

    /// <summary>Takes the next step of <paramref name="process"/> with a random legal result, or one of the medium that it must wait for.</summary>
    public Span<Event> Step(int process, Rng rng) =>
        Medium.HasParts ? Step(Any(process, rng))
        : Processes[process].Next.Kind == EventKind.Atomic ? Block(process, (long)rng.Next(), Stored)
        : Observed(Processes[process].Take(FromMemory(process, rng).Result));

    /// <summary>Takes a step that <see cref="Allows"/> has passed.</summary>
    public Span<Event> Step(Choice choice) =>
        choice.IsFault ? Fault(choice.Process)
        : choice.IsOfMedium ? Observed(Medium.Take(choice))
        : Processes[choice.Process].Next.Kind == EventKind.Atomic ? Block(choice.Process, choice.Result, Stored)
        : Observed(Processes[choice.Process].Take(choice.Result));

    public Span<Event> Block(int process, long choice, BlockReader read) => Observed(Processes[process].TakeBlock(choice, read));

    public Span<Event> Fault(int process) => Observed(Processes[process].TakeFault());

    public bool Allows(Choice choice)
    {
        var process = Processes[choice.Process];
        if (choice.IsOfMedium)
            return Medium.MayTake(choice);
        if (choice.IsFault || process.IsStopped || AwaitedPart(choice.Process) is not null)
            return choice.IsFault && process.CanFault;
        ref readonly var next = ref process.Next;
        return next.OnRegister || Served(choice.Process) is not null ? Judge.Allows(next, choice.Result)
            : next.Kind == EventKind.Atomic ? process.Outcome(choice.Result, Stored).Choice == choice.Result
            : choice.Result >= 0 && choice.Result < next.Alternatives;
    }

    /// <summary>The part of the medium that must take a step before a running process can take its next, or null.</summary>
    public int? AwaitedPart(int process) => Medium.Holding(Processes[process].Next);

    /// <summary>The next step of a running process with its plainest result, such as the stored value.</summary>
    public Choice Plainest(int process)
    {
        if (AwaitedPart(process) is { } part)
            return Choice.OfMedium(part, 0);
        ref readonly var next = ref Processes[process].Next;
        return new(
            process,
            Served(process) is { } result ? result
                : next.OnRegister ? Judge.Memory[next.Id, next.Round].Choice(next, 0)
                : next.Kind == EventKind.Atomic ? Processes[process].Outcome(0, Stored).Choice
                : 0
        );
    }

    /// <summary>The next step of a running process with a random legal result.</summary>
    public Choice Any(int process, Rng rng) =>
        AwaitedPart(process) is { } part ? Medium.AnyStepOf(part, rng)
        : Served(process) is { } own ? new(process, own)
        : FromMemory(process, rng);

    /// <summary>Whether the process would surely get past its wait if it moved now. A lucky flicker does not count.</summary>
    public bool CanPass(int process)
    {
        if (AwaitedPart(process) is not null)
            return false;
        if (Served(process) is { } own)
            return !Processes[process].WouldWait(own);
        return Processes[process].CanPass(Judge.Memory);
    }

    private long? Served(int process) => Medium.AdmissionOf(Processes[process].Next).Result;

    private Choice FromMemory(int process, Rng rng)
    {
        ref readonly var next = ref Processes[process].Next;
        return new(
            process,
            next.OnRegister ? Judge.Memory[next.Id, next.Round].Draw(next, rng)
                : next.Kind == EventKind.Atomic ? Processes[process].Outcome((long)rng.Next(), Stored).Choice
                : rng.Below(next.Alternatives)
        );
    }

    private Span<Event> Observed(Span<Event> step)
    {
        Judge.Observe(step);
        return step;
    }
}
