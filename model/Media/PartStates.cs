namespace Doorway.Model;

/// <summary>The state of a medium that consists of <see cref="MediumPart"/>s.</summary>
internal sealed class PartStates : MediumState
{
    private readonly Medium medium;
    private readonly MediumPart[] parts;

    /// <summary>The parts that were full after the last action that came to them.</summary>
    private ProcessSet leftFull;

    public PartStates(Medium medium, int processes)
        : base(medium)
    {
        this.medium = medium;
        parts = [.. Enumerable.Range(0, medium.PartsAmong(processes)).Select(medium.NewPart)];

        for (var part = 0; part < parts.Length; part++)
            NoteWhetherBusy(part);
    }

    public override bool IsIdle => Busy.IsEmpty;

    public override IEnumerable<MediumQueue> ReadyQueues =>
        from part in Busy.ToArray()
        from step in parts[part].Steps
        select QueueOf([step]);

    /// <summary>The numbers of the parts that have a step to take.</summary>
    private ProcessSet Busy { get; set; }

    public override Admission AdmissionOf(in Event action) =>
        HasParts && medium.PartFor(action) is { } part ? parts[part].AdmissionOf(action) : Admission.Through;

    public override int? Holding(in Event action) => AdmissionOf(action).Waits ? medium.PartFor(action) : null;

    public override bool MayTake(Choice step) => step.Process < parts.Length && parts[step.Process].MayTake(step.Result);

    public override Choice? AnyStep(Rng rng) => AnyStepOf(Busy.At(rng.Below(Busy.Count)), rng);

    public override Choice AnyStepOf(int part, Rng rng)
    {
        var choice = rng.Below(parts[part].Choices);
        while (!parts[part].MayTake(choice))
            choice--;
        return Choice.OfMedium(part, choice);
    }

    public override Span<Event> Take(Choice step) => new[] { parts[step.Process].StepOf((int)step.Result) };

    public override MediumQueue QueueOf(ReadOnlySpan<Event> step) => new(step[0].Process, parts[step[0].Process].QueueOf(step[0]));

    public override bool TryFollow(Span<Event> step) => TryFollow(ref step[Event.ActionOf(step)]);

    public override int[] Delaying(int register, int round) =>
        Array.FindAll(Busy.ToArray(), part => parts[part].DelayedFor(register, round) is not null);

    public override void Save(List<long> state)
    {
        foreach (var part in parts)
            part.Save(state);
    }

    // It also gives a step of a part its number, which on a cluster only the merged order tells.
    private bool TryFollow(ref Event action)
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
