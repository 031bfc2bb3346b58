namespace Doorway.Checker;

/// <summary>One simulated execution, which its number and the seed decide.</summary>
internal sealed class Schedule
{
    /// <summary>For each process squared, how many fair steps may at least pass without an operation before progress counts as stopped.</summary>
    private const int Patience = 2000;

    private readonly Declaration declaration;
    private readonly SimulationOptions options;
    private readonly Rng rng;
    private Execution execution = null!;
    private ProcessSet running;

    /// <summary>One step in so many is a step of the medium that nobody waits for. Some bugs need writes to linger, and others need them to land.</summary>
    private int stepsPerMediumStep;

    /// <summary>Set if all that the medium has left are messages to a process that has been cut off.</summary>
    private bool isMediumStuck;

    public Schedule(Declaration declaration, SimulationOptions options, long number)
    {
        this.declaration = declaration;
        this.options = options;
        Number = number;
        rng = new(Rng.Derive(options.Seed, number));
        Start = Start.Draw(declaration, rng);
        Tally = new(declaration.Processes);
    }

    public long Number { get; }

    public Start Start { get; }

    /// <summary>If set, gets every step.</summary>
    public List<TraceStep>? Record { get; init; }

    /// <summary>If set, only this many processes move. The others stay where they begin, as slow ones may.</summary>
    public int? Movers { get; init; }

    public Tally Tally { get; private set; }

    public List<Finding> Findings => execution?.Judge.Findings ?? [];

    public List<(Finding Finding, long Steps)> Witnesses => execution?.Judge.Witnesses ?? [];

    public string? Doubt { get; private set; }

    /// <summary>What went wrong outside any step. An error in a step is one of the findings.</summary>
    public BadInputException? Error { get; private set; }

    public Exception? Thrown => execution?.Thrown;

    /// <summary>The processes that have a step to take, other than to see that a message has not come or that time has not passed.</summary>
    private ProcessSet Able => running.Except(execution.Medium.Waiting);

    private bool IsOver =>
        Able.IsEmpty && (execution.Medium.IsIdle || isMediumStuck) || execution.Judge.IsOver || execution.Judge.HasSettled;

    public void Run()
    {
        try
        {
            execution = new(declaration, Start);
            Tally = execution.Judge.Tally;
            stepsPerMediumStep = execution.Medium.HasParts ? 2 << rng.Below(6) : 0;
            foreach (var process in execution.Processes)
                if (!process.IsStopped)
                    running.Add(process.Id);
            while (running.Count > Movers)
                running.Remove(running.At(rng.Below(running.Count)));
            if (options.Scheduler == Scheduler.Pct || options.Scheduler == Scheduler.Mixed && Number % 2 == 1)
                ByPriority();
            else
                for (var left = options.Steps; left > 0 && !IsOver; left--)
                    if (!TryMedium(mayFault: true))
                        StepOrFault(AnyRunning(), options.Steps);
            var stall = Movers is null ? Finish() : null;
            Doubt = execution.Judge.Close() ?? stall;
        }
        catch (BadInputException error)
        {
            Error = error;
        }
    }

    private void ByPriority()
    {
        // A change of priority finds a race no matter how long the schedule is, so short ones find more in a second.
        var steps = Math.Max(1, options.Steps >> 2 * rng.Below(4));
        var priorities = new PctScheduler(declaration.Processes, steps, options.Depth, rng);
        for (var left = steps; left > 0 && !IsOver; left--)
        {
            if (TryMedium(mayFault: true))
                priorities.Wake();
            else
                priorities.Observe(StepOrFault(priorities.Pick(Able), steps));
        }
    }

    /// <summary>Goes on fairly, without new faults, until one more operation completes. Says so if none does.</summary>
    private string? Finish()
    {
        // Recovery is measured in system steps, and only a fair scheduler makes those pass.
        for (var left = declaration.Fault == Fault.Transient ? options.Steps : 0; left > 0 && !IsOver; left--)
            Step(AnyRunning());
        stepsPerMediumStep = Math.Min(stepsPerMediumStep, 2);
        var before = Tally.Progress;
        var patience = Math.Max(options.Steps, (long)Patience * declaration.Processes * declaration.Processes);
        for (var left = patience; left > 0 && !IsOver && Tally.Progress == before && !execution.Judge.HaveAllFinished; left--)
            if (!TryMedium(mayFault: false))
                Step(AnyRunning());
        if (
            Tally.Progress > before
            || execution.Judge is { IsOver: true } or { AllHalted: true } or { HasSettled: true } or { OnlyServersAreLeft: true }
        )
            return null;
        if (execution.Judge.MayStall)
        {
            Tally.StallsAfterFaults++;
            return null;
        }

        var cause = execution.Judge.Deadlock is { } deadlock ? $" ({deadlock})" : "; if the protocol is only slow, raise --steps";
        return $"progress stopped in schedule {Number}: {declaration.Stall} in {patience:N0} fair steps{cause}";
    }

    /// <summary>Takes a step of the medium if it is its turn, and tells whether this turn is over.</summary>
    private bool TryMedium(bool mayFault) => stepsPerMediumStep > 0 && StepMedium(mayFault);

    private bool StepMedium(bool mayFault)
    {
        var medium = execution.Medium;
        var choice = (mayFault ? medium.AnyFault(rng) : null)
            ?? (!medium.IsIdle && (Able.IsEmpty || rng.OneIn(stepsPerMediumStep)) ? medium.AnyStep(rng) : null);
        if (choice is not { Process: var process } step)
            return isMediumStuck = Able.IsEmpty;
        Taken(process, execution.Step(step));
        if (
            !execution.Processes[process].IsStopped
            && OutsideStep.Of(step).Kind == EventKind.Restart
            && declaration.Surroundings is not null
        )
            running.Add(process);
        return true;
    }

    private int AnyRunning()
    {
        var process = rng.Below(declaration.Processes);
        var able = Able;
        return able.Contains(process) ? process : able.At(rng.Below(able.Count));
    }

    private Span<Event> StepOrFault(int process, int length) =>
        Faults.Strikes(execution.Processes[process], rng, length) ? Taken(process, execution.Fault(process)) : Step(process);

    private Span<Event> Step(int process) => Taken(process, execution.Step(process, rng));

    private Span<Event> Taken(int process, Span<Event> step)
    {
        Record?.Add(TraceSteps.Of(declaration, Record.Count + 1, step));
        if (execution.Processes[process].IsStopped)
            running.Remove(process);
        return step;
    }
}
