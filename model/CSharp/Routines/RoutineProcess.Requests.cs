using System.Runtime.CompilerServices;

namespace Doorway.Model;

// What protocol code asks of its process.
internal sealed partial class RoutineProcess
{
    private const int MostNotes = 10_000;

    private readonly object?[] spares = new object?[4];
    private int nextSpare;

    // The element is wrapped in a struct, because a store into an array of classes checks the element's type.
    private ValueTuple<Frame?>[] idleFrames = [];

    /// <summary>The lowest round still in use, under the first register of each series.</summary>
    private int[]? floors;

    /// <summary>The process whose code this thread is running, if any.</summary>
    public static RoutineProcess? OnThisThread => RunningCode.OnThisThread.Process as RoutineProcess;

    public static RoutineProcess Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => RunningCode.OnThisThread.Process as RoutineProcess ?? throw NoProcess();
    }

    /// <summary>The result of the step that is being resumed.</summary>
    public long Result { get; private set; }

    public int Depth { get; set; }

    /// <summary>Routines that have finished and not been awaited. Their results would be state that no search can see.</summary>
    public int Uncollected { get; set; }

    /// <summary>The routine last called since the last step.</summary>
    public Frame? Entered { get; set; }

    public RoutineProcess AskRead(DeclaredRegister register, int round, Site site)
    {
        AskAccess(EventKind.Read, register, round, site);
        return this;
    }

    public RoutineProcess AskWrite(DeclaredRegister register, int round, long code, Site site)
    {
        AskAccess(register.Rules.Kind == RegisterKind.Atomic ? EventKind.Write : EventKind.BeginWrite, register, round, site).Written =
            code;
        return this;
    }

    public RoutineProcess AskUpdate(DeclaredRegister register, int round, UpdateFunction function, UpdateForm form, Site site)
    {
        if (register.Rules.Kind != RegisterKind.Atomic)
            throw NotAtomic(register, round, site, inBlock: false);
        AskAccess(EventKind.Update, register, round, site).Form = form;
        change = function;
        return this;
    }

    public RoutineProcess AskBlock(BlockBody body, Site site)
    {
        if (!Declaration.Definition.HasBlocks)
            throw Refuse(site, "has an atomic block in code that cannot be seen from its class; call Atomically directly");
        Ask(EventKind.Atomic, 0, site);
        block = body;
        return this;
    }

    /// <summary>Makes a wait of the action that has just been asked for. A block has its own conditions.</summary>
    public RoutineProcess AsWait(WaitCondition? until, Fairness fairness)
    {
        condition = until;
        if (fairness == Fairness.Strong || Declaration.Scenario.Fairness == Fairness.Strong)
            steps.Last.Traits |= EventTraits.Strong;
        return this;
    }

    public RoutineProcess AskChoice(EventKind kind, int alternatives, Site site)
    {
        if (alternatives < 1)
            throw Refuse(site, $"chooses among {alternatives} alternatives");
        Ask(kind, alternatives, site);
        return this;
    }

    /// <summary>Lets the scheduler pick the mode of a lock's next attempt.</summary>
    public RoutineProcess AskMode()
    {
        Ask(EventKind.Choose, 2, default).ChoosesMode = true;
        return this;
    }

    /// <summary>
    /// Awaited before a note that takes the time of the action before it. If the section or call had no action at all, this
    /// gives it an empty one, so that every section can be seen.
    /// </summary>
    public Step Settle()
    {
        if (hasAsked)
            throw NeverAwaited();
        return steps.NothingIsComing ? default : Skip();
    }

    /// <summary>A step in which nothing happens.</summary>
    public Step Skip()
    {
        Ask(EventKind.Skip, 1, default);
        return new(this);
    }

    /// <summary>A step that waits until the process's writes have arrived. Where the medium delays none, it is no step.</summary>
    public Step Fence(Site site)
    {
        if (hasAsked)
            throw NeverAwaited();
        if (!Declaration.Medium.DelaysWrites)
            return default;

        // A doorway that is only the first write takes in that write's fence, as it does one that the scenario adds.
        var endsDoorway =
            !Declaration.MarksDoorway
            && steps.NothingIsComing
            && steps.Taken is [.., { IsDelayedWrite: true }, { Kind: EventKind.EndDoorway }];
        if (endsDoorway)
        {
            steps.DropLast();
            Section = Section.Doorway;
        }

        Ask(EventKind.Fence, 1, site).CompletesWrite = endsDoorway;
        return new(this);
    }

    public void Note(EventKind kind, int id = 0, long value = 0, int round = 0)
    {
        if (hasAsked)
            throw NeverAwaited();

        // Where handlers share its variables, the code after a call has read them already, so the call cannot begin later.
        var early = !steps.NothingIsComing || kind.OpensStep() && !(kind == EventKind.Call && HasHandlers);
        if (steps.Count > MostNotes)
            throw Refuse(LastSite, "goes on from here in a loop that never takes a step");
        ref var note = ref steps.Add(early);
        note = Event.OfNote(kind, Id, id, value) with { Round = round };
        if (!early)
            Commit(note);
    }

    public void Release(RegisterFamily series, int round, Site site)
    {
        floors ??= new int[Declaration.Registers.Length];
        if (round < floors[series.First])
            throw Refuse(site, $"releases {series.Name} below {round}, after releasing it below {floors[series.First]}");
        floors[series.First] = round;
        Note(EventKind.Release, series.First, series.Width, round);
    }

    /// <summary>Links a frame into the stack. Frames suspend from the innermost outwards.</summary>
    public void Suspend(Frame frame)
    {
        if (innermost is null)
            innermost = frame;
        else
            suspended!.Caller = frame;
        suspended = frame;
    }

    /// <summary>Where the process keeps a finished frame of one kind, to use it again.</summary>
    public ref Frame? IdleFrame(int kind)
    {
        if (kind >= idleFrames.Length)
            Array.Resize(ref idleFrames, kind + 8);
        return ref idleFrames[kind].Item1;
    }

    /// <summary>A callback object to fill in. A process waits for one step at a time, so a few serve for ever.</summary>
    public T Spare<T>()
        where T : class, new()
    {
        foreach (var spare in spares)
            if (spare is T found)
                return found;
        return (T)(spares[nextSpare++ % spares.Length] = new T());
    }

    /// <summary>Records a broken rule. The record outlasts any <c>catch</c> in protocol code.</summary>
    public BadInputException Refuse(Site site, string what) => error ??= new ProtocolException(site, $"process {Id} {what}");

    // Messages are built apart from the methods that run at every step, which would otherwise pay to set up for them.
    public BadInputException NotOwned(DeclaredRegister register, int round, Site site) =>
        Refuse(site, $"writes {register.Name(round)}, which belongs to process {register.Owner}");

    public BadInputException NotAtomic(DeclaredRegister register, int round, Site site, bool inBlock) =>
        Refuse(
            site,
            $"{(inBlock ? "has a block that uses" : "updates")} {register.Name(round)}, which is {register.Rules.Kind.Name()}: "
                + $"only atomic registers offer {(inBlock ? "blocks" : "read-modify-write")}; "
                + $"{(Declaration.Scenario is { Registers: null, Families.Count: 0 } ? "declare it RegisterKind.Atomic, or add" : "add")} "
                + $"--registers {register.Family.Name}=atomic"
        );

    public void RefuseForeignAwait(Type awaiter) =>
        error ??= ProtocolException.Here(
            $"awaits a {awaiter.PlainName().Replace("Awaiter", "")}: a routine may await only register accesses, choices and other routines"
        );

    public void RefuseForeignMethod() =>
        error ??= new ProtocolException(
            LastSite,
            "this step is awaited in an async method that returns a Task or void; make it return Routine"
        );

    private static ProtocolException NoProcess() =>
        ProtocolException.Here(
            "steps can be taken only by a process's routines, and messages, timers and durable values used only there or in handlers, not by a constructor, an invariant or another thread"
        );

    private BadInputException NeverAwaited() =>
        isInCallback ? SideEffect(LastSite) : Refuse(LastSite, "never awaits this step, or the routine that takes it");

    private BadInputException Released(DeclaredRegister register, int round, Site site) =>
        Refuse(site, $"touches {register.Name(round)}, {(round < 0 ? "but rounds start at 0" : "which it has released")}");

    private ref Event AskAccess(EventKind kind, DeclaredRegister register, int round, Site site)
    {
        if (kind != EventKind.Read && !register.MayBeWrittenBy(Id))
            throw NotOwned(register, round, site);
        if (round < (floors?[register.Family.First] ?? 0))
            throw Released(register, round, site);
        ref var action = ref Ask(kind, register.Id, site);
        action.Round = round;
        return ref action;
    }

    private ref Event Ask(EventKind kind, int id, Site site)
    {
        if (hasAsked)
            throw NeverAwaited();
        if (Uncollected > 0)
            throw Refuse(site, "takes this step while it holds a routine that it has not awaited; await each routine at once");
        hasAsked = true;
        LastSite = site;
        ref var action = ref steps.Add(isComing: true);
        action = new()
        {
            Kind = kind,
            Process = (byte)Id,
            Id = id,
            Site = site,
        };
        return ref action;
    }
}
