namespace Doorway.Model;

/// <summary>
/// The writes of one process that others cannot see yet, and the only statement of what a store buffer may do. Its steps are flushes,
/// numbered by the position of their writes.
/// </summary>
internal sealed class StoreBuffer(MemoryModel model, int capacity, int process) : MediumPart
{
    /// <summary>Each queue in order. Under <c>pso</c> the queues follow each other, so that equal buffers have equal lists.</summary>
    private readonly List<Event> writes = [];

    public override int Choices => writes.Count;

    public override bool IsFull => writes.Count == capacity;

    /// <summary>Only the oldest write of a queue may go to memory.</summary>
    public override bool MayTake(long choice) =>
        base.MayTake(choice) && (choice == 0 || QueueOf(writes[(int)choice - 1]) != QueueOf(writes[(int)choice]));

    /// <summary>A flush has the line of its write.</summary>
    public override Event StepOf(int choice) =>
        writes[choice] with
        {
            Kind = EventKind.Flush,
            Traits = EventTraits.EndsStep,
            Value = choice,
        };

    public override void Take(in Event step) => writes.RemoveAt((int)step.Value);

    /// <summary>There is one queue under <c>tso</c>, and one for each register under <c>pso</c>.</summary>
    public override long QueueOf(in Event step) => model == MemoryModel.Tso ? 0 : new IntPair(step.Id, step.Round).Packed;

    public override Admission AdmissionOf(in Event action) =>
        action.Kind switch
        {
            EventKind.Write => IsFull ? Admission.Wait : Admission.Served(0),
            EventKind.Read when DelayedFor(action.Id, action.Round) is { } own => Admission.Served(own),
            EventKind.Fence or EventKind.Update or EventKind.Atomic when !IsIdle => Admission.Wait,
            _ => Admission.Through,
        };

    public override void Serve(in Event action)
    {
        if (action.Kind == EventKind.Write)
            Add(action);
    }

    public override long? DelayedFor(int register, int round) =>
        Newest(register, round) is >= 0 and var position ? writes[position].Written : null;

    public override void Crash() => writes.Clear();

    /// <summary>Returns the write's position.</summary>
    public int Add(in Event write)
    {
        var position = writes.Count;
        while (position > 0 && QueueOf(writes[position - 1]) > QueueOf(write))
            position--;
        writes.Insert(position, write);
        return position;
    }

    /// <summary>The position of the newest write to a register, which is what a read returns; or -1.</summary>
    public int Newest(int register, int round)
    {
        var position = writes.Count - 1;
        while (position >= 0 && (writes[position].Id != register || writes[position].Round != round))
            position--;
        return position;
    }

    /// <summary>The same for the oldest, which is the one that a flush of that register takes.</summary>
    public int Oldest(int register, int round) => writes.FindIndex(write => write.Id == register && write.Round == round);

    public override void Save(List<long> state)
    {
        state.Add(writes.Count);
        foreach (var write in writes)
            state.AddRange(write.Id, write.Round, write.Written);
    }

    public override void Load(StateReader state)
    {
        writes.Clear();
        for (var left = state.Next(); left > 0; left--)
        {
            var (register, round, written) = ((int)state.Next(), (int)state.Next(), state.Next());
            writes.Add(Event.OfAccess(EventKind.Write, process, register, written) with { Round = round });
        }
    }
}
