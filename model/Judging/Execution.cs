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

    /// <summary>Null under sequential consistency.</summary>
    public StoreBuffers? Buffers => Judge.Memory.Buffers;

    /// <summary>Takes the next step of <paramref name="process"/> with a random legal result, or a flush that it must wait for.</summary>
    public Span<Event> Step(int process, Rng rng) =>
        Buffers is not null ? Step(Any(process, rng))
        : Processes[process].Next.Kind == EventKind.Atomic ? Block(process, (long)rng.Next(), Stored)
        : Observed(Processes[process].Take(FromMemory(process, rng).Result));

    /// <summary>Takes a step that <see cref="Allows"/> has passed.</summary>
    public Span<Event> Step(Choice choice) =>
        choice.IsFault ? Fault(choice.Process)
        : choice.IsFlush ? Observed(new[] { Buffers![choice.Process].FlushOf((int)choice.Result) })
        : Processes[choice.Process].Next.Kind == EventKind.Atomic ? Block(choice.Process, choice.Result, Stored)
        : Observed(Processes[choice.Process].Take(choice.Result));

    public Span<Event> Block(int process, long choice, BlockReader read) => Observed(Processes[process].TakeBlock(choice, read));

    public Span<Event> Fault(int process) => Observed(Processes[process].TakeFault());

    public bool Allows(Choice choice)
    {
        var process = Processes[choice.Process];
        if (choice.IsFlush)
            return Buffers?[choice.Process].MayFlush(choice.Result) == true;
        if (choice.IsFault || process.IsStopped || AwaitsFlush(choice.Process))
            return choice.IsFault && process.CanFault;
        ref readonly var next = ref process.Next;
        return next.OnRegister ? Judge.Allows(next, choice.Result)
            : next.Kind == EventKind.Atomic ? process.Outcome(choice.Result, Stored).Choice == choice.Result
            : choice.Result >= 0 && choice.Result < next.Alternatives;
    }

    /// <summary>Whether a running process cannot take its next step before its buffer has taken one.</summary>
    public bool AwaitsFlush(int process) => Buffers?[process].Admits(Processes[process].Next.Kind) == false;

    /// <summary>One of the flushes of a buffer that is not empty.</summary>
    public Choice AnyFlush(int process, Rng rng)
    {
        var buffer = Buffers![process];
        var position = rng.Below(buffer.Count);
        while (!buffer.MayFlush(position))
            position--;
        return Choice.Flush(process, position);
    }

    /// <summary>The next step of a running process with its plainest result, such as the stored value.</summary>
    public Choice Plainest(int process)
    {
        if (AwaitsFlush(process))
            return Choice.Flush(process, 0);
        ref readonly var next = ref Processes[process].Next;
        return new(
            process,
            next.OnRegister ? Forwarded(process) ?? Judge.Memory[next.Id, next.Round].Choice(next, 0)
                : next.Kind == EventKind.Atomic ? Processes[process].Outcome(0, Stored).Choice
                : 0
        );
    }

    /// <summary>The same, with a random legal result.</summary>
    public Choice Any(int process, Rng rng) =>
        AwaitsFlush(process) ? AnyFlush(process, rng)
        : Forwarded(process) is { } own ? new(process, own)
        : FromMemory(process, rng);

    /// <summary>Whether the process would surely get past its wait if it moved now. A lucky flicker does not count.</summary>
    public bool CanPass(int process)
    {
        if (AwaitsFlush(process))
            return false;
        if (Forwarded(process) is { } own)
            return !Processes[process].WouldWait(own);
        var next = Processes[process].Next;
        if (next.Kind == EventKind.Atomic)
            return !Processes[process].Outcome(0, Stored).Waits;
        var register = Judge.Memory[next.Id, next.Round];
        for (var k = 0L; k < register.Choices(next.Kind); k++)
            if (Processes[process].WouldWait(register.Choice(next, k)))
                return false;
        return true;
    }

    private long? Forwarded(int process) => Buffers?[process].Forward(Processes[process].Next);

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
