namespace Doorway.Model;

/// <summary>
/// Finds a read of a slot that another process is writing. A write lasts from its beginning to its end or, if the medium delays it, until
/// it arrives.
/// </summary>
internal sealed class SlotExclusionMonitor(RegisterFamily slots, IReadOnlyList<DeclaredRegister> registers, bool delaysWrites)
    : PropertyMonitor(
        delaysWrites
            ? EventKindSet.Of(EventKind.Read, EventKind.Write) | Event.Arrivals
            : EventKindSet.Of(EventKind.Read, EventKind.BeginWrite, EventKind.EndWrite)
    )
{
    /// <summary>The writes of slots that are under way, in order of process and slot.</summary>
    private readonly List<(int Process, int Slot)> writing = [];

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            if (e.Id < slots.First || e.Id >= slots.First + slots.Width)
                continue;
            if (e.Kind == EventKind.BeginWrite || e.IsDelayedWrite)
            {
                writing.Add((e.Process, e.Id));
                writing.Sort();
            }
            else if (e.Kind == EventKind.EndWrite || e.IsArrival)
                writing.Remove((e.Process, e.Id));
            else if (e.Kind == EventKind.Read && WriterBeside(e) is { } writer)
                findings.Add(
                    new(
                        Property.SlotExclusion,
                        $"process {e.Process} read {registers[e.Id].Name()} while process {writer} was writing it",
                        ProcessSet.Of(writer).With(e.Process)
                    )
                );
        }
    }

    public override void Save(List<long> state)
    {
        state.Add(writing.Count);
        foreach (var (process, slot) in writing)
            state.AddRange(process, slot);
    }

    public override void Load(ref StateReader state)
    {
        writing.Clear();
        for (var left = state.Next(); left > 0; left--)
            writing.Add(((int)state.Next(), (int)state.Next()));
    }

    private int? WriterBeside(in Event read)
    {
        foreach (var (process, slot) in writing)
            if (slot == read.Id && process != read.Process)
                return process;
        return null;
    }
}
