namespace Doorway.Model;

/// <summary>A mutual exclusion algorithm. Each process repeats: noncritical section, doorway, entry, critical section, exit.</summary>
/// <param name="setup">Where the lock declares its registers.</param>
public abstract class LockProtocol(Setup setup) : Protocol(setup)
{
    private bool isShared;

    /// <summary>They are counted only where they are limited, as a count would keep a search from ending.</summary>
    private int attempts;

    /// <summary>
    /// How many may be inside together in shared mode; null for any number. A lock that overrides only this has all its processes in
    /// that mode.
    /// </summary>
    protected virtual int? MostInside => null;

    /// <summary>The mode of this process's attempt, in <see cref="Doorway"/>, <see cref="Enter"/> and <see cref="Exit"/>.</summary>
    protected LockMode ModeOfAttempt => isShared ? LockMode.Shared : LockMode.Exclusive;

    /// <summary>Takes this lock from inside another protocol.</summary>
    public async Routine Acquire(int i)
    {
        isShared = ModesOf(i) == LockMode.Shared;
        await Doorway(i);
        await Enter(i);
    }

    /// <summary>The same, in shared or exclusive mode, for a lock whose processes may ask for either.</summary>
    public async Routine Acquire(int i, LockMode mode)
    {
        if (mode == LockMode.Either || (ModesOf(i) & mode) == 0)
            throw ProtocolException.Here($"this lock cannot be acquired by its process {i} in the mode {mode}");
        isShared = mode == LockMode.Shared;
        await Doorway(i);
        await Enter(i);
    }

    /// <summary>Gives it back.</summary>
    public Routine Release(int i) => Exit(i);

    /// <summary>The modes in which process <paramref name="i"/> asks for the lock. Readers are shared, and writers exclusive.</summary>
    protected virtual LockMode ModesOf(int i) => MostInside is null ? LockMode.Exclusive : LockMode.Shared;

    /// <summary>How often process <paramref name="i"/> tries to enter at most; null for no end. With 0 it only runs its handlers.</summary>
    protected virtual int? MostAttemptsOf(int i) => null;

    /// <summary>The part of trying that never waits, and that fixes the order for FCFS. Left out, the first write is the doorway.</summary>
    protected virtual Routine Doorway(int i) => default;

    /// <summary>
    /// Returns when process <paramref name="i"/> may enter its critical section. To give up the attempt, it undoes what it must and throws a
    /// <see cref="TimeoutException"/>.
    /// </summary>
    protected abstract Routine Enter(int i);

    /// <summary>The steps that process <paramref name="i"/> takes while it is inside. By default there are none.</summary>
    protected virtual Routine CriticalSection(int i) => default;

    /// <summary>What process <paramref name="i"/> does on leaving its critical section.</summary>
    protected abstract Routine Exit(int i);

    internal bool MarksDoorway => ((Func<int, Routine>)Doorway).Method.DeclaringType != typeof(LockProtocol);

    internal ProcessSet Servers() => ProcessSet.All(N).Where(p => MostAttemptsOf(p) <= 0);

    internal Sharing Sharing()
    {
        LockMode[] modes = [.. Enumerable.Range(0, N).Select(ModesOf)];
        if (Array.FindIndex(modes, mode => !Enum.IsDefined(mode)) is >= 0 and var process)
            throw new ProtocolException($"ModesOf({process}) is {modes[process]}; it must be Exclusive, Shared or Either");
        if (MostInside < 1)
            throw new ProtocolException($"MostInside is {MostInside}; it must be at least 1");
        var isForSeveral = MostInside is not null && Array.TrueForAll(modes, mode => mode == LockMode.Shared);
        var modesOf = ((Func<int, LockMode>)ModesOf).Method;
        return new(modes, MostInside ?? N)
        {
            HasReaders = !isForSeveral && Array.Exists(modes, mode => mode != LockMode.Exclusive),
            ModesAt = new(() => CompiledCode.SiteOf(modesOf, 0)),
        };
    }

    internal sealed override async Routine Live(RoutineProcess process, Fault fault)
    {
        if (fault != Fault.None)
        {
            await FaultRoutines.Suffer(process, fault);
            if (fault == Fault.Shutdown)
                return;
            process.Note(EventKind.Rest);
        }

        // Fields outlive a fault, so one must be able to strike before the next section's code has changed any.
        var mayRestart = process.Declaration.Fault is Fault.Abort or Fault.Fail;
        while (MayTry(process.Id))
        {
            if (process.Declaration.Fault == Fault.Fail)
                await process.Skip();
            if (process.Declaration.Fault == Fault.Transient)
                await FaultRoutines.Idle(process);
            isShared =
                process.Declaration.Sharing.Modes[process.Id] == LockMode.Either
                    ? await new Step<bool>(process.AskMode(), Domain.Bool)
                    : process.Declaration.Sharing.Modes[process.Id] == LockMode.Shared;
            process.Note(EventKind.BeginDoorway, value: isShared ? 1 : 0);
            if (process.HasHandlers)
                await process.OwnStep();
            var givesUp = false;
            try
            {
                if (process.Declaration.MarksDoorway)
                {
                    await Doorway(process.Id);
                    await process.Settle();
                    process.Note(EventKind.EndDoorway);
                }

                await Enter(process.Id);
            }
            catch (TimeoutException)
            {
                givesUp = true;
            }

            await process.Settle();
            if (givesUp)
            {
                process.Note(EventKind.GiveUp);
                process.Note(EventKind.Rest);
                continue;
            }

            if (process.Section == Section.Doorway)
                process.Note(EventKind.EndDoorway);
            process.Note(EventKind.Enter, value: isShared ? 1 : 0);
            if (mayRestart)
                await process.Skip();
            await CriticalSection(process.Id);
            if (process.Declaration.HiddenWord is { } guarded && (!isShared || process.Declaration.SharersWrite))
                await new Step(process.AskWrite(guarded, 0, 0, default));
            process.Note(EventKind.Leave);

            // Time can pass, and messages can come, between leaving and the first step of the exit.
            if (process.Declaration.Surroundings is { IsReactive: true })
                await process.OwnStep();
            if (process.HasHandlers)
                await process.OwnStep();
            await Exit(process.Id);
            await process.Settle();
            process.Note(EventKind.Rest);
        }
    }

    private bool MayTry(int i)
    {
        if (MostAttemptsOf(i) is not { } most)
            return true;
        if (attempts >= most)
            return false;
        attempts++;
        return true;
    }
}
