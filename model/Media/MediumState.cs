namespace Doorway.Model;

/// <summary>All parts of a medium, as a sequential execution has left them.</summary>
internal sealed class MediumState
{
    private readonly Medium medium;
    private readonly MediumPart[] parts;

    /// <summary>The parts that were full after the last action that came to them.</summary>
    private ProcessSet leftFull;

    public MediumState(Medium medium, int processes)
    {
        this.medium = medium;
        parts = [.. Enumerable.Range(0, medium.PartsAmong(processes)).Select(medium.NewPart)];
        HasParts = parts.Length > 0;
        for (var part = 0; part < parts.Length; part++)
            NoteWhetherBusy(part);
    }

    public bool HasParts { get; }

    /// <summary>The numbers of the parts that have a step to take.</summary>
    public ProcessSet Busy { get; private set; }

    public bool IsIdle => Busy.IsEmpty;

    /// <summary>Whether an action has had to wait for room.</summary>
    public bool HasFilled { get; private set; }

    public MediumPart this[int part] => parts[part];

    public Admission AdmissionOf(in Event action) =>
        HasParts && medium.PartFor(action) is { } part ? parts[part].AdmissionOf(action) : Admission.Through;

    /// <summary>The part whose steps an action must wait for, or null if it need not wait.</summary>
    public int? Holding(in Event action) => AdmissionOf(action).Waits ? medium.PartFor(action) : null;

    public bool MayTake(Choice step) => step.Process < parts.Length && parts[step.Process].MayTake(step.Result);

    /// <summary>A random one of the steps of a part that is busy.</summary>
    public Choice AnyStep(int part, Rng rng)
    {
        var choice = rng.Below(parts[part].Choices);
        while (!parts[part].MayTake(choice))
            choice--;
        return Choice.OfMedium(part, choice);
    }

    /// <summary>
    /// Follows an action that has its result, or a step of a part, and returns false if the medium's rules forbid it. It marks an access
    /// that is served or a read that is stale. It also gives a step of a part its number, which on a cluster only the merged order tells.
    /// </summary>
    public bool TryFollow(ref Event action)
    {
        if (action.IsOfMedium)
            return TryTake(ref action);
        if (action.Kind == EventKind.Crash && action.Process < parts.Length)
        {
            parts[action.Process].Crash();
            NoteWhetherBusy(action.Process);
        }

        if (medium.PartFor(action) is not { } number)
            return true;
        var part = parts[number];
        var admission = part.AdmissionOf(action);
        if (admission.Waits || (admission.Result ?? action.Value) != action.Value)
            return false;
        if (admission.Result is not null)
        {
            action.Traits |= EventTraits.Served;
            HasFilled |= leftFull.Contains(number) && medium.NeedsRoom(action);
            part.Serve(action);
            NoteWhetherBusy(number);
        }
        else if (action.Kind == EventKind.Read && IsStale(action))
            action.Traits |= EventTraits.Overlapped;
        leftFull = part.IsFull ? leftFull.With(number) : leftFull.Except(ProcessSet.Of(number));
        return true;
    }

    /// <summary>The parts that have a write to this register on its way.</summary>
    public int[] Delaying(int register, int round) =>
        Array.FindAll(Busy.ToArray(), part => parts[part].DelayedFor(register, round) is not null);

    public void Save(List<long> state)
    {
        foreach (var part in parts)
            part.Save(state);
    }

    private static bool IsStep(MediumPart part, long choice, in Event step) =>
        part.MayTake(choice)
        && part.StepOf((int)choice) is var own
        && (own.Kind, own.Id, own.Round, own.Written) == (step.Kind, step.Id, step.Round, step.Written);

    private bool TryTake(ref Event step)
    {
        var part = parts[step.Process];
        for (var choice = 0; !IsStep(part, step.Value, step); choice++)
        {
            if (choice == part.Choices)
                return false;
            step.Value = choice;
        }

        part.Take(step);
        NoteWhetherBusy(step.Process);
        return true;
    }

    private void NoteWhetherBusy(int part) => Busy = parts[part].IsIdle ? Busy.Except(ProcessSet.Of(part)) : Busy.With(part);

    private bool IsStale(in Event read)
    {
        foreach (var part in Busy)
            if (parts[part].DelayedFor(read.Id, read.Round) is { } newer && newer != read.Value)
                return true;
        return false;
    }
}
