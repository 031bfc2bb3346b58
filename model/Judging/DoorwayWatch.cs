namespace Doorway.Model;

/// <summary>
/// Notices from a log alone that a doorway waits: it fails an <c>Until</c>, or it reads registers again, and how often keeps
/// changing, as it does in a spin loop.
/// </summary>
internal sealed class DoorwayWatch(Declaration declaration, Evidence evidence)
{
    /// <summary>By process and register, the number of the doorway that last read it.</summary>
    private readonly int[]?[] lastRead = new int[declaration.Processes][];
    private readonly (int Number, int Repeats)[] doorways = new (int, int)[declaration.Processes];

    public void Access(in Event access)
    {
        if (access.Has(EventTraits.Blocked))
            evidence.WaitedInDoorway = evidence.WaitedInDoorway.With(access.Process);
        if (access.Kind is not (EventKind.Read or EventKind.Update) || access.Round != 0)
            return;
        ref var doorway = ref doorways[access.Process];
        ref var last = ref (lastRead[access.Process] ??= new int[declaration.Registers.Length])[access.Id];
        if (last == doorway.Number + 1)
            doorway.Repeats++;
        last = doorway.Number + 1;
    }

    public void Note(in Event note)
    {
        ref var doorway = ref doorways[note.Process];
        if (note.Kind == EventKind.BeginDoorway)
            doorway = (doorway.Number + 1, 0);
        else if (note.Kind == EventKind.EndDoorway)
            evidence.EndDoorway(note.Process, doorway.Repeats);
    }

    /// <summary>A sample never takes such a wait while it would fail, so that it is there at all must count.</summary>
    public void WaitLocally(int process) => evidence.WaitedInDoorway = evidence.WaitedInDoorway.With(process);
}
