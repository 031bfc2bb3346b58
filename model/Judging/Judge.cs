namespace Doorway.Model;

/// <summary>Follows one sequential execution, from any engine, and holds it against the registers' contract and the properties.</summary>
internal sealed class Judge
{
    /// <summary>A process that has made no call in so many steps after the last client has finished is not about to.</summary>
    private const int StepsToBegin = 1000;

    private readonly Declaration declaration;
    private readonly DeadlockWatch deadlock;
    private readonly OvertakingMonitor? overtaking;
    private readonly DoorwayWatch? doorways;
    private readonly Evidence evidence;
    private readonly bool countsEffects;

    /// <summary>Null until a process of an object has finished, as only then can the others be servers that are left.</summary>
    private RecentLookouts? lookouts;

    /// <summary>The properties that a deadlock breaks.</summary>
    private readonly string[] liveness;
    private PropertyMonitor[] monitors = [];
    private TransientRecovery? recovery;
    private EventKindSet watched;
    private long operationsBeforeCause;
    private long stepsAtLastHalt;

    /// <summary>With <paramref name="measureOvertaking"/>, the tally of a lock gets its worst overtaking, at a small cost.</summary>
    public Judge(Declaration declaration, Start start, IReadOnlyList<Automaton> processes, bool measureOvertaking = false)
    {
        this.declaration = declaration;
        Memory = new(declaration.Registers, declaration.Processes, start.Registers);
        Medium = declaration.Surroundings is { } around
            ? new SurroundingsState(around, processes, Memory)
            : new PartStates(declaration.Medium, declaration.Processes);
        Tally = new(declaration.Processes);
        CrashEffects = new(declaration, Memory);
        Sections = [.. processes.Select(process => process.Section)];
        deadlock = new(declaration, Memory, Medium, Sections, processes);
        evidence = Tally.Evidence;
        countsEffects = !declaration.HasOperations;
        doorways = declaration.Judged.Any(property => property.NeedsDoorway) ? new(declaration, evidence) : null;
        liveness =
        [
            .. declaration
                .Judged.Where(property => property.Kind is PropertyKind.Progress or PropertyKind.Nonblocking)
                .Select(property => property.Name),
        ];
        recovery = declaration.Fault == Fault.Transient ? new(declaration.Processes) : null;
        overtaking = measureOvertaking && declaration.IsLock ? new("", declaration.Sharing, long.MaxValue) : null;
        var prologue = start.Prologue(processes);
        foreach (var note in prologue)
        {
            if (note.Kind == EventKind.Release)
                Memory.Release(note);
            Record(note);
        }

        Watch(start.Registers, prologue);
        recovery?.Forgive(Findings);
    }

    public Memory Memory { get; }

    public MediumState Medium { get; }

    public Tally Tally { get; }

    public CrashEffects CrashEffects { get; }

    public Section[] Sections { get; }

    /// <summary>The findings that have ended the execution. It goes on while there are none.</summary>
    public List<Finding> Findings { get; } = [];

    /// <summary>The states that were claimed to be reachable and have been reached, each with the number of steps until then.</summary>
    public List<(Finding Finding, long Steps)> Witnesses { get; } = [];

    /// <summary>Whether enough has happened for every property that could hold. More steps could not mend a doorway that waits.</summary>
    public bool HasEnoughEvidence
    {
        get
        {
            Array.ForEach(monitors, monitor => monitor.AddEvidence(evidence));
            var rule = new EvidenceRule(declaration, evidence, isSearch: false);
            return declaration.Judged.All(property => property.Kind != PropertyKind.Safety || rule.Awaits(property.Name) is null);
        }
    }

    /// <summary>Set when a register did what its kind forbids. That is the platform's fault, and says nothing of the protocol.</summary>
    public string? Breach { get; private set; }

    public bool IsOver => Findings.Count > 0 || Breach is not null;

    /// <summary>How often one process has overtaken another, if that is measured.</summary>
    public long? Overtakes => overtaking?.Total;

    public IEnumerable<TemporalMonitor> TemporalMonitors => monitors.OfType<TemporalMonitor>();

    public bool AllHalted => Medium.IsIdle && Array.TrueForAll(Sections, section => section == Section.Halted);

    /// <summary>Whether no main routine has more to do, though messages may go round for ever, as a token does.</summary>
    public bool HaveAllFinished =>
        declaration.Surroundings is not null
        && CrashEffects.Crashed.IsEmpty
        && Array.TrueForAll(Sections, section => section == Section.Halted);

    /// <summary>Null unless the protocol has a <see cref="FormalModel"/>.</summary>
    public FormalMonitor? Formal { get; private set; }

    /// <summary>
    /// Whether the execution has come to a proper end, though not all have halted: only servers are left, and they wait. A specification's
    /// also ends at its constraint, once the write that breaks it has arrived, or where no step is possible.
    /// </summary>
    public bool HasSettled =>
        Formal is null
            ? !evidence.Halted.IsEmpty && IsStill && OnlyServersAreLeft
            : Formal.HasEnded || !evidence.CutOff.IsEmpty && Medium.IsIdle || !declaration.IsLock && IsStill;

    /// <summary>Whether every client has finished, so that no more operations are to be expected. The servers may go on polling.</summary>
    public bool OnlyServersAreLeft =>
        HaveAllFinished
        || Array.TrueForAll(Sections, section => section is Section.Halted or Section.Noncritical)
            && (CrashEffects.Crashed.IsEmpty || declaration.Surroundings is { Restarts: false })
            && Servers.Of(declaration).AreAllThatIsLeft(Running, evidence, LookoutsOf, Memory.StoredIn);

    /// <summary>On a cluster, processes take a few more steps after a specification's constraint has ended the judging. Those show nothing.</summary>
    private bool IsEvidence => Formal is not { HasEnded: true };

    private ProcessSet Running => ProcessSet.All(declaration.Processes).Where(p => Sections[p] != Section.Halted);

    /// <summary>Where a server is known only by making no calls, a client that has yet to begin must not be taken for one.</summary>
    private bool HaveServersHadTime =>
        declaration.Surroundings is not { IsReactive: true } || IsStill || Tally.Steps - stepsAtLastHalt > StepsToBegin;

    /// <summary>Who waits for what, if no process that must move can.</summary>
    public string? Deadlock => deadlock.Prove() is { } proof && !CrashEffects.ExcusesWaiting ? proof : null;

    /// <summary>Whether it says nothing against the protocol if progress stops: an allowed fault has happened, and no liveness is judged.</summary>
    public bool MayStall => Medium.HasFaulted && !declaration.Judged.Any(property => property.IsLiveness);

    /// <summary>Whether every process that has not stopped, and does not rest, waits for a change that none of them will make.</summary>
    public bool IsStill => deadlock.IsStill();

    /// <summary>Whether the register contract lets an access have this result.</summary>
    public bool Allows(in Event access, long result) =>
        Medium.AdmissionOf(access).Result is { } served ? result == served : Allows(Memory[access.Id, access.Round], access, result);

    /// <summary>Judges a step, and marks its read if that overlapped a write.</summary>
    public void Observe(Span<Event> step)
    {
        int p = step[0].Process;
        var kinds = new EventKindSet();
        var blocked = false;
        if (Medium.HasParts && !TryFollowInMedium(step))
            return;
        foreach (ref var e in step)
        {
            kinds = kinds.With(e.Kind);
            if (e.OnRegister)
            {
                if (!Access(ref e))
                    return;
                blocked = deadlock.Observe(e);
                evidence.Access(e.Site);
                if (doorways is not null && Sections[p] == Section.Doorway)
                    doorways.Access(e);
            }
            else if (e.Kind == EventKind.Release)
                Memory.Release(e);
            else if (e.Kind == EventKind.Atomic)
                blocked = deadlock.Observe(e);
            else if (!e.IsOfMedium)
            {
                Sections[p] = Sections[p].After(e);
                if (e.CompletesOperation)
                    Tally.Complete(p);
                else if (e.Kind == EventKind.Fault)
                    Tally.Faults++;
                else if (e.IsPlatforms)
                    Suffer(e);
                Record(e);
                deadlock.Moved(p);
            }

            if (countsEffects && e.HasEffect)
            {
                Tally.Progress++;
                if (IsEvidence)
                    evidence.Act(p);
            }
        }

        Tally.Steps++;
        if (Medium.HasParts)
        {
            Medium.Settle();
            blocked |= !Medium.Waiting.IsEmpty;
        }

        lookouts?.Observe(step);
        if (kinds.Overlaps(watched))
            Show(step, kinds);
        recovery?.Observe(p, Findings);
        if (liveness.Length > 0 && (blocked || declaration.MayRest(Sections[p])) && Deadlock is { } proof)
        {
            foreach (var property in liveness)
                Findings.Add(new(property, proof, deadlock.Blocked));
        }
    }

    /// <summary>For a step of a cluster that the processes here could not take again. Nothing after it can be judged.</summary>
    public void Reject(ReadOnlySpan<Event> step) =>
        Breach ??=
            $"process {step[0].Process} logged a {step[Event.ActionOf(step)].Kind.Name()} that its code and its {declaration.Medium.PartName} do not allow there";

    /// <summary>Ends the grace after a transient fault, because a loop has shown that any number of system steps can pass first.</summary>
    public void EndRecovery()
    {
        recovery = null;
        Watch([], [.. Sections.SelectMany((section, p) => Start.Introduce(p, section))]);
    }

    /// <summary>
    /// Completes the tally, and says why the execution proves nothing, if it does not. Findings that the platform may have caused go
    /// into that.
    /// </summary>
    public string? Close()
    {
        foreach (var monitor in monitors)
        {
            if (!Findings.Exists(finding => finding.IsViolation) && Breach is null)
                monitor.Finish(Findings);
            monitor.AddEvidence(evidence);
        }

        if (Formal is null && !evidence.Halted.IsEmpty && OnlyServersAreLeft && HaveServersHadTime)
            evidence.Serving = Running;
        Tally.Traffic = (Medium as SurroundingsState)?.Traffic ?? default;
        Tally.WorstOvertaking = overtaking?.Worst;
        Tally.Recovery = recovery is { Doubt: null } ? recovery.LastViolation : null;
        if (CrashEffects.Cause is { } cause)
        {
            var sequel = Breach
                ?? Findings.FirstOrDefault()?.Message
                ?? $"nothing was violated in {Names.Count(Tally.Operations - operationsBeforeCause, "more operation")}";
            Findings.Clear();
            return $"{cause}; after that, {sequel}";
        }

        if (Breach is not null)
            return $"platform fault: {Breach}";
        return CrashEffects.Crashed.Count == declaration.Processes && declaration.Surroundings is null ? "every process was lost"
            : Findings.Count == 0 ? recovery?.Doubt
            : null;
    }

    private static string DescribeBreach(in Event e, DeclaredRegister register, RegisterState registerState) =>
        $"the {register.Rules.Kind.Name()} register {register.Name(e.Round)} gave process {e.Process} {register.Format(e.Value)}, "
        + $"though it held {register.Format(registerState.Stored)}";

    private IEnumerable<Lookout> LookoutsOf(int process)
    {
        Lookout[] waiting = deadlock.WaitOf(process) is { } wait ? [Lookout.Of(declaration, wait)!.Value] : [];
        return IsStill ? waiting : waiting.Concat(lookouts?.Of(process) ?? []);
    }

    private bool Allows(RegisterState registerState, in Event access, long result) =>
        registerState.Allows(access, result)
        || CrashEffects.IsUnconstrained(access.Id) && declaration.Registers[access.Id].Rules.Admits(result);

    private void Suffer(in Event e)
    {
        if (CrashEffects.Cause is null)
            operationsBeforeCause = Tally.Operations;
        CrashEffects.Observe(e);
    }

    private void Record(in Event note)
    {
        if (IsEvidence)
            evidence.Note(note);
        doorways?.Note(note);
        if (doorways is not null && note.IsLocalWait && Sections[note.Process] == Section.Doorway)
            doorways.WaitLocally(note.Process);
        if (note.Kind == EventKind.Halt && !declaration.IsLock)
            (lookouts, stepsAtLastHalt) = (lookouts ?? new(declaration), Tally.Steps);

        // A lock's process that has only used up its attempts is no more excused from entering than any other.
        if (
            note.Kind == EventKind.Crash
            || note.Kind == EventKind.Halt && declaration.IsLock && (declaration.Fault != Fault.None || declaration.Formal is not null)
        )
            evidence.Lose(note.Process);
        else if (note.Kind == EventKind.Error)
            Findings.Add(Finding.Error(note.Message));
    }

    private void Watch(long[] registers, Event[] prologue)
    {
        monitors =
        [
            .. PropertyMonitors.For(declaration, declaration.Properties, registers, forSearch: false),
            .. overtaking is null ? [] : new[] { overtaking },
        ];
        Formal = monitors.OfType<FormalMonitor>().FirstOrDefault();
        Show(prologue, EventKindSet.All);
    }

    private void Show(ReadOnlySpan<Event> step, EventKindSet kinds)
    {
        foreach (var monitor in monitors)
        {
            if (kinds.Overlaps(monitor.Watches))
                monitor.ObserveCatchingErrors(step, Findings);
            watched |= monitor.Watches;
        }

        if (Findings.Count > 0)
            SetWitnessesAside();
    }

    private void SetWitnessesAside()
    {
        foreach (var finding in Findings)
            if (finding.Kind == FindingKind.Witness && CrashEffects.Cause is null)
                Witnesses.Add((finding, Tally.Steps));
        Findings.RemoveAll(finding => finding.Kind == FindingKind.Witness);
    }

    private bool TryFollowInMedium(Span<Event> step)
    {
        ref var action = ref step[Event.ActionOf(step)];
        if (!Medium.TryFollow(step))
        {
            Breach = $"the {declaration.Medium.PartName} of process {action.Process} did not keep to its rules, at a {action.Kind.Name()}";
            return false;
        }

        evidence.FilledMedium = Medium.HasFilled;
        if (Medium.Excess is { } excess && CrashEffects.Cause is null)
            (CrashEffects.Cause, operationsBeforeCause) = (excess, Tally.Operations);
        if (action.IsArrival)
            Memory.Receive(action);
        else if (action.IsOfMedium)
            deadlock.Disturb(action);

        Tally.Accesses += action.OnRegister && action.Has(EventTraits.Served) ? 1 : 0;
        Tally.OverlappingReads += action.Has(EventTraits.Overlapped) ? 1 : 0;
        Tally.Crossings += action.IsArrival && action.Has(EventTraits.Crossed) ? 1 : 0;
        return true;
    }

    private bool Access(ref Event e)
    {
        if (e.Has(EventTraits.Served))
            return true;
        var registerState = Memory[e.Id, e.Round];
        if (!Allows(registerState, e, e.Value))
        {
            Breach = DescribeBreach(e, declaration.Registers[e.Id], registerState);
            return false;
        }

        if (e.BeginsAccess)
            Tally.Accesses++;
        if (e.Has(EventTraits.Crossed))
            Tally.Crossings++;
        if (e.Kind != EventKind.Read)
            registerState.Apply(e);
        else if (registerState.IsBeingWritten)
        {
            e.Traits |= EventTraits.Overlapped;
            Tally.OverlappingReads++;
        }

        return true;
    }
}
