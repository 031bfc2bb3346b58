namespace Doorway.Model;

/// <summary>Who may be in a lock's critical section together: up to <paramref name="MostInside"/> in shared mode, and else one.</summary>
/// <param name="Modes">By process, those that it may ask for.</param>
/// <param name="MostInside">The limit for shared mode.</param>
internal sealed record Sharing(LockMode[] Modes, int MostInside)
{
    public static Sharing Exclusive(int processes) => new([.. Enumerable.Repeat(LockMode.Exclusive, processes)], processes);

    /// <summary>Whether those in shared mode only read what the lock guards. Those who share a lock for k write it.</summary>
    public bool HasReaders { get; init; }

    /// <summary>The line that lets the scheduler pick a mode. Finding it takes the assembly's symbols, so that waits for a trace.</summary>
    public Lazy<Site>? ModesAt { get; init; }

    public bool HasModes => !Asking(LockMode.Shared).IsEmpty;

    /// <summary>
    /// Whether more processes may ask for shared mode than may be inside, so that it can take more than two to break the rule.
    /// </summary>
    public bool HasLimit => Asking(LockMode.Shared).Count > MostInside;

    /// <summary>Whether all processes may be inside together, so that no execution could break the rule.</summary>
    public bool AdmitsAll => Asking(LockMode.Exclusive).IsEmpty && !HasLimit;

    public ProcessSet Asking(LockMode mode)
    {
        var asking = new ProcessSet();
        for (var p = 0; p < Modes.Length; p++)
            if ((Modes[p] & mode) != 0)
                asking.Add(p);
        return asking;
    }

    /// <summary>The processes among <paramref name="others"/> that keep a process out, given who is in shared mode.</summary>
    public ProcessSet Against(int process, ProcessSet others, ProcessSet shared) =>
        SharedKeepOut(shared.Contains(process), others.Except(others.Except(shared)).Count, MostInside) ? others : others.Except(shared);

    /// <summary>
    /// The rule of every lock: anyone in exclusive mode keeps all others out, and this says whether so many in shared mode keep one out too.
    /// </summary>
    public static bool SharedKeepOut(bool asksShared, int sharedInside, int mostInside) => sharedInside >= (asksShared ? mostInside : 1);
}
