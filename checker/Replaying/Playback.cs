using Stopwatch = System.Diagnostics.Stopwatch;

namespace Doorway.Checker;

/// <summary>One replay of one trace.</summary>
internal sealed class Playback(Declaration declaration, Start start, Trace trace)
{
    /// <summary>How often a loop is repeated while waiting for the state to recur, which dead variables can delay.</summary>
    private const int MostTurns = 200_000;

    private readonly Execution execution = new(declaration, start);
    private readonly RecentSteps recent = new(declaration.Processes, keepsAll: trace.Header.Loop is not null);
    private readonly List<Witness> witnesses = [];
    private readonly TraceLoop? loop = trace.Header.Loop;
    private readonly List<TraceStep> loopSteps = [];
    private readonly List<Finding> findings = [];

    /// <summary>Of a specification whose trace has a loop, each state so far.</summary>
    private readonly List<object[]> states = [];
    private BadInputException? impossible;
    private long steps;

    public Exception? Thrown => execution.Thrown;

    private Judge Judge => execution.Judge;

    public Report Run()
    {
        var watch = Stopwatch.StartNew();

        TellWitnesses();
        KeepState();
        if (loop?.Last == 0)
            CloseLoop();

        // To the last line even after a violation, so that damage never goes unnoticed.
        foreach (var recorded in trace.Steps)
        {
            if (impossible is not null)
                throw impossible;
            if (findings.Count > 0 || Judge.IsOver && (loop is null || recorded.Number > loop.Last))
                continue;
            if (Take(recorded) is not { IsEmpty: false } taken)
                continue;
            recent.Add(taken);
            steps++;
            KeepState();
            TellWitnesses();
            if (recorded.Number >= loop?.First && recorded.Number <= loop.Last)
                loopSteps.Add(recorded);
            if (recorded.Number == loop?.Last)
                CloseLoop();
        }

        // A run ends with an impossible step when the platform broke a register, and then says so.
        var recordedDoubt = trace.End is { Verdict: Verdict.Inconclusive } end ? end.Reason ?? "no reason was recorded" : null;
        if (impossible is not null && recordedDoubt is null)
            throw impossible;
        if (trace.End is not null && steps < loop?.Last)
            throw new BadInputException($"line 1 of the trace is damaged: its loop ends at step {loop.Last}, after the last step");
        var cut = trace.End is null ? $"the trace was cut short after step {steps:N0}, as by a crash, and is replayed that far" : null;
        var doubt = Judge.Close() ?? cut ?? (recordedDoubt is null ? null : $"the recorded execution was inconclusive: {recordedDoubt}");
        findings.InsertRange(0, Judge.Findings);
        Judge.Tally.Steps = steps;
        var report = SampleVerdicts.Conclude(
            declaration,
            "replay",
            Judge.Tally,
            findings,
            doubt,
            watch.Elapsed.TotalSeconds,
            Tell,
            witnesses
        );
        return report.Noting((report.Violation ?? report.Error) is null ? null : cut) with { Trace = trace };
    }

    private Violation Tell(Finding finding) => TraceExcerpt.Tell(declaration, start, finding, recent.Read(declaration), loop);

    private void KeepState()
    {
        if (loop is not null && Judge.Formal is { } formal)
            states.Add(formal.State);
    }

    private void TellWitnesses()
    {
        while (witnesses.Count < Judge.Witnesses.Count)
            witnesses.Add(Witness.Of(Tell(Judge.Witnesses[witnesses.Count].Finding)));
    }

    /// <summary>Empty if the step's result is impossible.</summary>
    private Span<Event> Take(TraceStep recorded)
    {
        var choice = recorded.ToChoice();
        var process = execution.Processes[recorded.Process];
        BadInputException Differs(string what) =>
            new($"step {recorded.Number} differs: in the trace, process {recorded.Process} does {recorded.InFull()}, but {what}");
        if (recorded.AsPlatforms(declaration) is { } platforms)
        {
            var isPossible = platforms.Kind switch
            {
                EventKind.Reset => Judge.CrashEffects.Crashed.Contains(recorded.Process),
                EventKind.Restart => Judge.CrashEffects.MayRestart(recorded.Process),
                _ => true,
            };
            if (loop is not null || !isPossible)
                throw Differs("the platform cannot have done that there");
            if (platforms.Kind == EventKind.Restart)
                execution.Processes[recorded.Process] = declaration.Spawn(recorded.Process);
            Event[] step = [platforms];
            Judge.Observe(step);
            return step;
        }

        if (choice.IsOfMedium && !execution.Medium.CanTake(choice))
            throw Differs($"its {declaration.Medium.PartName} can take no such step there");
        if (!choice.IsOfMedium && (process.IsStopped || Judge.CrashEffects.Crashed.Contains(recorded.Process)))
            throw Differs("in the code it has stopped");
        var isOwn = !choice.IsFault && !choice.IsOfMedium;
        if (isOwn && execution.AwaitedPart(recorded.Process) is not null)
            throw Differs(
                $"its next step, a {process.Next.Kind.Name()}, must wait for a {execution.Medium.Take(execution.Plainest(recorded.Process))[0].Kind.Name()}"
            );
        if (isOwn && process.Next.Kind == EventKind.Atomic)
            return TakeBlock(recorded, process, Differs);
        if (choice.IsOfMedium || execution.Allows(choice))
        {
            var step = execution.Step(choice);
            var taken = TraceSteps.Of(declaration, recorded.Number, step);
            return taken.Matches(recorded)
                ? step
                : throw Differs($"the code does {taken.InFull()}{(process.Error is { } error ? $": {error.Message}" : "")}");
        }

        if (choice.IsFault)
            throw Differs("no fault can begin there");
        var instead = process.Coming.ToArray();
        instead[^1].Value = execution.Plainest(recorded.Process).Result;
        var expected = TraceSteps.Of(declaration, recorded.Number, instead);
        var isSameAction =
            expected.Action == recorded.Action || process.Next.Kind == EventKind.Update && recorded.Action == EventKind.Read.Name();
        if (!isSameAction || expected.Register != recorded.Register)
            throw Differs($"the code does {expected.InFull()}");
        impossible = Differs($"that result is not possible there; it could be {expected.InFull()}");
        return [];
    }

    // Behind a crash's gap a register may give any value, so a block gets the recorded one wherever that is possible.
    private Span<Event> TakeBlock(TraceStep recorded, Automaton process, Func<string, BadInputException> differs)
    {
        var isPossible = true;
        long? Read(int register)
        {
            var name = declaration.Registers[register].Name();
            if (recorded.Parts?.FirstOrDefault(part => part.Register == name) is not { Action: "read", Value: var value })
                return execution.Stored(register);
            var isAllowed = Judge.Allows(Event.OfAccess(EventKind.Read, process.Id, register), value);
            isPossible &= isAllowed;
            return isAllowed ? value : execution.Stored(register);
        }

        var choice = process.Outcome(recorded.Value ?? 0, Read).Choice;
        if (!isPossible)
        {
            impossible = differs("its registers cannot hold those values there");
            return [];
        }

        var step = execution.Block(recorded.Process, choice, Read);
        var taken = TraceSteps.Of(declaration, recorded.Number, step);
        return taken.Matches(recorded) ? step : throw differs($"the code does {taken.InFull()}");
    }

    /// <summary>
    /// Repeats the loop until the memory and each process have been in some state twice, and judges that infinite execution. Every
    /// turn gives a process the same results, so each repeats on its own, long before they would all be back at once.
    /// </summary>
    private void CloseLoop()
    {
        if (loop!.First >= 1 && loop.First <= states.Count && !Judge.IsOver)
            findings.AddRange(Judge.Formal!.OnLoop(states, (int)loop.First - 1));
        if (findings.Count > 0)
            return;
        var watch = new LoopWatch(declaration, execution);
        var open = Parts().Select(part => (Spell: part, Seen: new HashSet<long[]>(ContentComparer.Comparer))).ToList();
        for (var turns = 0; ; turns++)
        {
            open.RemoveAll(part => !part.Seen.Add(part.Spell()));
            if (open.Count == 0)
                break;
            if (turns > MostTurns)
                throw new BadInputException($"the trace's loop, steps {loop.First} to {loop.Last}, does not come back to where it began");
            foreach (var step in loopSteps)
                watch.Observe(Take(step) is { IsEmpty: false } taken ? taken : throw impossible!);
            watch.EndTurn();
        }

        findings.AddRange(watch.Findings(trace.Header.Coins));
        if (declaration.Fault == Fault.Transient && watch.IsFair)
            Judge.EndRecovery();
    }

    private IEnumerable<Func<long[]>> Parts()
    {
        foreach (var process in execution.Processes)
            yield return process.LocalState;
        yield return () =>
        {
            List<long> state = [];
            Judge.Medium.Save(state);
            Judge.Memory.Save(state);
            foreach (var monitor in Judge.TemporalMonitors)
                monitor.Save(state);
            return [.. state];
        };
    }
}
