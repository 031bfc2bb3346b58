using System.Runtime.InteropServices;

namespace Doorway.Model;

/// <summary>
/// Proves a deadlock from a log alone: some process needs progress, and each process that may not rest has just failed a
/// wait on values that its registers still hold. If those that rest go on resting, nothing changes ever again.
/// </summary>
internal sealed class DeadlockWatch
{
    private readonly Declaration declaration;
    private readonly Memory memory;
    private readonly MediumState medium;
    private readonly Section[] sections;

    /// <summary>They are looked at only where the medium keeps them in step.</summary>
    private readonly IReadOnlyList<Automaton> processes;

    private readonly Event[] waits;

    /// <summary>By process, what it read, if its wait is an atomic block.</summary>
    private readonly List<Event>?[] blockReads;
    private ProcessSet blocked;
    private ProcessSet busy;

    public DeadlockWatch(Declaration declaration, Memory memory, MediumState medium, Section[] sections, IReadOnlyList<Automaton> processes)
    {
        this.processes = processes;
        this.declaration = declaration;
        this.memory = memory;
        this.medium = medium;
        this.sections = sections;
        waits = new Event[sections.Length];
        blockReads = new List<Event>[sections.Length];
        for (var p = 0; p < sections.Length; p++)
            Moved(p);
    }

    public ProcessSet Blocked => new(blocked.Bits | medium.Waiting.Bits);

    /// <summary>The wait that a process has just failed, or null if its last step was another.</summary>
    public Event? WaitOf(int process) => blocked.Contains(process) ? waits[process] : null;

    /// <summary>Notes an access or a block, and tells whether it left its process blocked.</summary>
    public bool Observe(in Event access)
    {
        if (!access.Has(EventTraits.Blocked))
        {
            blocked.Remove(access.Process);
            return false;
        }

        blocked.Add(access.Process);
        if (access.Has(EventTraits.InBlock))
            blockReads[access.Process]!.Add(access);
        else
            waits[access.Process] = access;
        if (access.Kind == EventKind.Atomic)
            (blockReads[access.Process] ??= []).Clear();
        return true;
    }

    /// <summary>Notes that a process may have changed section.</summary>
    public void Moved(int process)
    {
        blocked.Remove(process);
        if (declaration.MayRest(sections[process]))
            busy.Remove(process);
        else
            busy.Add(process);
    }

    /// <summary>Notes a step of the medium that may end a wait with no change in a register: a handler's, or a tick.</summary>
    public void Disturb(in Event action) =>
        blocked = action.Kind == EventKind.Tick ? default : blocked.Except(ProcessSet.Of(action.Process));

    /// <summary>Whether each process that may not rest is blocked for as long as the others do nothing.</summary>
    public bool IsStill()
    {
        if (!busy.Except(Blocked).IsEmpty || !medium.IsIdle)
            return false;
        foreach (var p in busy.Except(medium.Waiting))
        foreach (ref readonly var read in ReadsOf(p))
            if (memory[read.Id, read.Round] is var registerState && (registerState.IsBeingWritten || registerState.Stored != read.Value))
                return false;
        return true;
    }

    public string? Prove() => IsStill() && SomeoneStarves() && !ResetIsComing() ? Describe() : null;

    private ReadOnlySpan<Event> ReadsOf(int process) =>
        waits[process].Kind == EventKind.Atomic ? CollectionsMarshal.AsSpan(blockReads[process]) : waits.AsSpan(process, 1);

    private bool SomeoneStarves()
    {
        foreach (var p in busy)
            if (sections[p].NeedsProgress())
                return true;
        return false;
    }

    // After a transient fault, a process that rests still resets its registers.
    private bool ResetIsComing() =>
        declaration.Fault == Fault.Transient
        && declaration.Registers.Any(register =>
            register is { Owner: { } owner, Initial: { } initial }
            && !busy.Contains(owner)
            && (memory[register.Id, 0].IsBeingWritten || memory[register.Id, 0].Stored != initial)
        );

    private string Describe()
    {
        var waiting = busy.ToArray()
            .Select(p =>
            {
                if (medium.Waiting.Contains(p))
                    return $"process {declaration.NameOf(p)} waits with no message on its way ({processes[p].Next.Site})";
                var changes =
                    from read in ReadsOf(p).ToArray().DistinctBy(read => read.Id)
                    let register = declaration.Registers[read.Id]
                    select $"{register.Name(read.Round)} to change from {register.Format(read.Value)}";
                return $"process {declaration.NameOf(p)} waits for {string.Join(" or ", changes.DefaultIfEmpty("nothing that can change"))} ({waits[p].Site})";
            });
        var resting =
            ProcessSet.All(sections.Length).Except(busy).IsEmpty ? ""
            : declaration.IsLock ? "; the others may stay outside for ever"
            : "; the others have finished";
        return $"deadlock: {string.Join("; ", waiting)}{resting}";
    }
}
