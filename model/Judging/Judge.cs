namespace Doorway.Model;

/// <summary>Follows one sequential execution, from any engine, and holds it against the registers' contract and the properties.</summary>
internal sealed class Judge
{
    private readonly Instance instance;
    private readonly DeadlockWatch deadlock;
    private readonly OvertakingMonitor? overtaking;
    private readonly string[] liveness;
    private PropertyMonitor[] monitors = [];
    private Recovery? recovery;
    private int watched;
    private long operationsBeforeCause;

    /// <summary>With <paramref name="measureOvertaking"/>, the tally of a lock gets its worst overtaking, at a small cost.</summary>
    public Judge(Instance instance, Start start, IReadOnlyList<Process> processes, bool measureOvertaking = false)
    {
        this.instance = instance;
        Memory = new(instance, start.Registers);
        (Tally, Damage) = (new(instance.Processes), new(instance, Memory));
        Sections = [.. processes.Select(process => process.Section)];
        deadlock = new(instance, Memory, Sections);
        liveness = Array.FindAll(instance.Properties, Property.IsLiveness);
        recovery = instance.Fault == Fault.Transient ? new(instance.Processes) : null;
        overtaking = measureOvertaking && instance.IsLock ? new("", instance.Processes, long.MaxValue) : null;
        var prologue = start.Prologue(processes);
        foreach (var note in prologue.Where(note => note.Kind == EventKind.Release))
            Memory.Release(note);
        Watch(start.Registers, prologue);
        recovery?.Forgive(Findings);
    }

    public Memory Memory { get; }

    public Tally Tally { get; }

    public Damage Damage { get; }

    public Section[] Sections { get; }

    public List<Finding> Findings { get; } = [];

    /// <summary>Set when a register did what its kind forbids. That is the platform's fault, and says nothing of the protocol.</summary>
    public string? Breach { get; private set; }

    public bool IsOver => Findings.Count > 0 || Breach is not null;

    /// <summary>How often one process has overtaken another, if that is measured.</summary>
    public long? Overtakes => overtaking?.Total;

    public bool AllHalted => Array.TrueForAll(Sections, section => section == Section.Halted);

    /// <summary>Who waits for what, if no process that must move can.</summary>
    public string? Deadlock => deadlock.Prove() is { } proof && !Damage.ExcusesWaiting ? proof : null;

    /// <summary>Whether the register contract lets an access have this result.</summary>
    public bool Allows(in Event access, long result) => Allows(Memory[access.Id, access.Round], access, result);

    /// <summary>Judges a step, and marks its read if that overlapped a write.</summary>
    public void Observe(Span<Event> step)
    {
        int p = step[0].Process,
            kinds = 0;
        var blocked = false;
        foreach (ref var e in step)
        {
            kinds |= 1 << (int)e.Kind;
            if (e.OnRegister)
            {
                if (!Access(ref e))
                    return;
                blocked = deadlock.Observe(e);
                Tally.DoorwayWaited |= blocked && Sections[p] == Section.Doorway;
            }
            else if (e.Kind == EventKind.Release)
                Memory.Release(e);
            else
            {
                Sections[p] = Sections[p].After(e);
                if (e.CompletesOperation)
                    Tally.Complete(p);
                else if (e.Kind == EventKind.Fault)
                    Tally.Faults++;
                else if (e.IsPlatforms)
                    Suffer(e);
                deadlock.Moved(p);
            }
        }

        Tally.Steps++;
        if ((kinds & watched) != 0)
        {
            foreach (var monitor in monitors)
                if ((kinds & monitor.Watches) != 0)
                    monitor.Observe(step, Findings);
        }

        recovery?.Observe(p, Findings);
        if (liveness.Length > 0 && (blocked || instance.MayRest(Sections[p])) && Deadlock is { } proof)
        {
            foreach (var property in liveness)
                Findings.Add(new(property, proof, deadlock.Blocked));
        }
    }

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
        Tally.WorstOvertaking = overtaking?.Worst;
        Tally.Recovery = recovery is { Doubt: null } ? recovery.LastViolation : null;
        if (Damage.Cause is { } cause)
        {
            var sequel = Breach
                ?? Findings.FirstOrDefault()?.Message
                ?? $"nothing was violated in {Names.Count(Tally.Operations - operationsBeforeCause, "more operation")}";
            Findings.Clear();
            return $"{cause}; after that, {sequel}";
        }

        if (Breach is not null)
            return $"platform fault: {Breach}";
        return Damage.Crashed.Count == instance.Processes ? "every process was lost"
            : Findings.Count == 0 ? recovery?.Doubt
            : null;
    }

    private static string DescribeBreach(in Event e, Slot slot, Cell cell) =>
        $"the {slot.Rules.Kind.Name()} register {slot.Name(e.Round)} gave process {e.Process} {slot.Format(e.Value)}, "
        + $"though it held {slot.Format(cell.Stored)}";

    private bool Allows(Cell cell, in Event access, long result) =>
        cell.Allows(access, result) || Damage.IsUnconstrained(access.Id) && instance.Slots[access.Id].Rules.Admits(result);

    private void Suffer(in Event e)
    {
        if (Damage.Cause is null)
            operationsBeforeCause = Tally.Operations;
        Damage.Observe(e);
    }

    private void Watch(long[] registers, Event[] prologue)
    {
        monitors = [.. PropertyMonitor.For(instance, instance.Properties, registers), .. overtaking is null ? [] : new[] { overtaking }];
        foreach (var monitor in monitors)
        {
            watched |= monitor.Watches;
            monitor.Observe(prologue, Findings);
        }
    }

    private bool Access(ref Event e)
    {
        var cell = Memory[e.Id, e.Round];
        if (!Allows(cell, e, e.Value))
        {
            Breach = DescribeBreach(e, instance.Slots[e.Id], cell);
            return false;
        }

        if (e.BeginsAccess)
            Tally.Accesses++;
        if (e.Has(EventTraits.Crossed))
            Tally.Crossings++;
        if (e.Kind != EventKind.Read)
            cell.Apply(e);
        else if (cell.IsBeingWritten)
        {
            e.Traits |= EventTraits.Overlapped;
            Tally.OverlappingReads++;
        }

        return true;
    }
}
