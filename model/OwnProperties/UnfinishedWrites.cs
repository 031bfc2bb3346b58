namespace Doorway.Model;

/// <summary>
/// Tells when the registers and ghosts of a specification whose steps are split, flicker or are delayed show all that has been done: no
/// write is on its way, and no process has written in a step that it has yet to finish. A process may have read, but that has changed
/// nothing, so the same state is also reached with every process between two steps.
/// </summary>
internal sealed class UnfinishedWrites(Declaration declaration)
{
    public static readonly EventKindSet Watches =
        EventKindSet.Of(EventKind.Write, EventKind.BeginWrite, EventKind.GhostSet) | Event.Arrivals;

    private ProcessSet writers;
    private long delayed;

    public bool AreNone => writers.IsEmpty && delayed == 0;

    public void Observe(ReadOnlySpan<Event> step)
    {
        foreach (ref readonly var e in step)
        {
            if (e.Kind == EventKind.GhostSet && declaration.Ghosts[e.Ghost].Carries == Remark.Ended)
                writers = writers.Except(ProcessSet.Of(e.Process));
            else if (e.Kind is not (EventKind.Write or EventKind.BeginWrite) && !e.IsArrival || e.Id == declaration.HiddenWord?.Id)
                continue;
            else if (e.IsArrival)
                delayed--;
            else
            {
                writers = writers.With(e.Process);
                delayed += e.IsDelayedWrite ? 1 : 0;
            }
        }
    }

    public void Save(List<long> state) => state.AddRange((long)writers.Bits, delayed);

    public void Load(ref StateReader state) => (writers, delayed) = (new((ulong)state.Next()), state.Next());
}
