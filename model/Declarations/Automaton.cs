using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>A variable of a process, with the line that best shows how it changes.</summary>
internal sealed record LocalVariable(string Name, Site Site);

/// <summary>
/// One process as the engines see it: it shows its <see cref="Next"/> action, and an engine resumes it with the result. It is
/// deterministic, so the same results always lead to the same steps. A language derives from this to run its code.
/// </summary>
internal abstract class Automaton(Declaration declaration, int id)
{
    [ThreadStatic]
    private static List<long>? stateBuffer;

    /// <summary>A derived class adds its notes and its next action here.</summary>
    private protected EventBuffer steps = new();

    private readonly bool delaysWrites = declaration.Medium.DelaysWrites;
    private bool hasFailed;

    public Declaration Declaration { get; } = declaration;

    public int Id { get; } = id;

    /// <summary>The operation being called, or -1.</summary>
    public int OperationId { get; set; } = -1;

    public Section Section { get; protected set; }

    /// <summary>The label last passed, or -1.</summary>
    public int LabelId { get; private set; } = -1;

    /// <summary>The notes made before the first action.</summary>
    public Event[] Prologue { get; protected set; } = [];

    public bool IsStopped => Section.IsStopped();

    public ref readonly Event Next => ref steps.Last;

    /// <summary>How many results of the next action the process can tell apart.</summary>
    public long Results =>
        Next.Kind switch
        {
            EventKind.Read or EventKind.Update => Declaration.Registers[Next.Id].Rules.Size,
            EventKind.Coin or EventKind.Choose => Next.Alternatives,
            _ => 1,
        };

    /// <summary>The next action and the notes before it.</summary>
    public ReadOnlySpan<Event> Coming => steps.Coming;

    /// <summary>Where the process was last seen.</summary>
    public Site LastSite { get; protected set; }

    public bool CanFault => Faults.CanBegin(Declaration.Fault, Section, hasFailed) && !Next.Kind.ContinuesWrite();

    /// <summary>Whether the next action is a write, a part of one, or an update.</summary>
    public bool IsAboutToWrite => !IsStopped && Next is { OnRegister: true, Kind: not EventKind.Read };

    /// <summary>Null unless the protocol keeps time.</summary>
    public Timers? Timers { get; protected set; } = declaration.Surroundings is { KeepsTime: true } timed ? new(timed.Alarms) : null;

    /// <summary>Its variables that outlive a crash.</summary>
    public Message[] Durables { get; } = [.. declaration.Durables];

    /// <summary>Whether it has crashed, and has not begun again.</summary>
    public bool IsDown { get; protected set; }

    /// <summary>Whether its handlers can run.</summary>
    public bool Listens =>
        !IsDown && Section is not (Section.CutOff or Section.Failed) && Declaration.Surroundings is { HasHandlers: true };

    /// <summary>Whether it is at a wait that reads no register, and that would fail now.</summary>
    public virtual bool IsHeld => false;

    /// <summary>Whether its next action has a condition, on which it may have to wait.</summary>
    public virtual bool MayWait => true;

    /// <summary>The protocol must have surroundings.</summary>
    public Standing Standing
    {
        get
        {
            var around = Declaration.Surroundings!;
            var isActive = !IsStopped || Listens;
            var timers = isActive ? Timers : null;
            return new(
                Listens,
                IsDown,
                MayCrash: isActive || Section == Section.Halted && !IsDown && around.Restarts,
                IsTiming: timers is { IsRunning: true },
                timers?.Due ?? 0,
                MayPause: IsStopped || IsAtRest,
                HoldsClock: around.MaxPause is not null
                    && (Section == Section.CutOff || timers?.Lateness is { } late && !around.MayWait(late))
            );
        }
    }

    /// <summary>Whether its next step begins an attempt or a call.</summary>
    private bool IsAtRest =>
        Section == Section.Noncritical
        && (Declaration.IsLock || Declaration.HasOperations && (Next.Kind == EventKind.Step || Coming[0].Kind == EventKind.Call));

    /// <summary>Where its code is while it computes, as far as another thread can tell.</summary>
    public virtual Site RunningAt => LastSite;

    /// <summary>What has stopped the process, if its code went wrong.</summary>
    public virtual BadInputException? Error => null;

    /// <summary>
    /// Takes the next action with this result, and runs to the one after. The step is valid until the next call. If the code goes
    /// wrong, the step ends with a note of that, and the process stops.
    /// </summary>
    public Span<Event> Take(long result)
    {
        var events = Advance();
        ref var action = ref events[^1];
        action.Value = result;
        switch (action.Kind)
        {
            case EventKind.BeginWrite:
                Continue(action, Declaration.Registers[action.Id].Rules.StoresSeparately ? EventKind.Store : EventKind.EndWrite);
                break;
            case EventKind.Store:
                Continue(action, EventKind.EndWrite);
                break;
            case EventKind.Write when delaysWrites:
                action.Traits |= EventTraits.Served;
                if (Declaration.Fencing.HasFenceAfter(action))
                    steps.Add(isComing: true) = Event.OfChoice(EventKind.Fence, Id, 1, action.Site) with { CompletesWrite = true };
                else
                    Resume(ref action, events.Length - 1);
                break;
            default:
                Resume(ref action, events.Length - 1);
                break;
        }

        return steps.Seal();
    }

    /// <summary>
    /// Takes the pending atomic block, and runs to the action after it. <paramref name="read"/> must know all of the block's registers.
    /// </summary>
    public Span<Event> TakeBlock(long choice, BlockReader read)
    {
        var run = this.Outcome(choice, read);
        var place = Advance().Length - 1;
        var blocked = run.Waits ? EventTraits.Blocked : default;
        foreach (var part in run.Parts)
            steps.Add(isComing: false) = part with { Traits = part.Traits | blocked };
        ref var action = ref steps.Taken[place];
        action.Value = run.Choice;
        action.Traits |= blocked;
        if (run.Waits)
            Continue(action, EventKind.Atomic);
        else
            Resume(ref action, place);
        return steps.Seal();
    }

    /// <summary>Takes a step that another copy of this process has taken.</summary>
    public Span<Event> Repeat(ReadOnlySpan<Event> step) =>
        step[Event.ActionOf(step)] switch
        {
            { Kind: EventKind.Fault } => TakeFault(),
            { Kind: EventKind.Atomic } block => TakeBlock(block.Value, BlockRun.ReaderOf(step)),
            var action => Take(action.Value),
        };

    /// <summary>Begins the scenario's fault in place of the next action.</summary>
    public Span<Event> TakeFault()
    {
        steps.Clear();
        hasFailed |= Declaration.Fault == Fault.Fail;
        BeginFault();
        return steps.Seal();
    }

    /// <summary>Takes a step that befalls it from outside, between two of its own. The step is valid until the next call.</summary>
    public virtual Span<Event> Undergo(Stimulus stimulus) => throw new InvalidOperationException("this process has no surroundings");

    /// <summary>All that the future of this process depends on. Equal states give equal numbers, for a search to compare.</summary>
    public long[] LocalState()
    {
        var state = stateBuffer ??= [];
        state.Clear();
        state.AddRange((long)Section, LabelId, OperationId, hasFailed ? 1 : 0, IsDown ? 1 : 0);
        if (Declaration.Surroundings is { Restarts: true } || !IsStopped || Listens)
            foreach (var durable in Durables)
                durable.Save(state);
        if (IsStopped && !Listens)
            return [.. state];
        Timers?.Save(state);
        if (IsStopped)
            return [.. state, .. SaveVariables()];

        Event.Spell(Coming, state);

        // Equal steps on several lines can share one await, and perhaps only one of those lines has a fence, so the line is part of the
        // state.
        state.Add(Coming[^1].Site.Number);
        return [.. state, .. SaveVariables()];
    }

    /// <summary>
    /// A way back to its present state, or null if there is none but to replay. It gives this very process, so whatever that has done in the
    /// meantime is undone.
    /// </summary>
    public virtual Func<Automaton>? Checkpoint() => null;

    /// <summary>What the pending update would write over <paramref name="old"/>. If its function fails, that is nothing new.</summary>
    public abstract long Updated(long old);

    /// <summary>Whether the pending read or update would go on waiting if its register gave <paramref name="value"/>.</summary>
    public virtual bool WouldWait(long value) => false;

    /// <summary>Runs the pending block without effect. Engines go through <see cref="BlockRule"/>.</summary>
    public virtual BlockRun TryBlock(long choice, BlockReader read) => throw new InvalidOperationException("no block is pending");

    /// <summary>How large each variable is now, so that one which keeps a search growing can be named.</summary>
    public virtual Dictionary<LocalVariable, double> VariableSizes() => [];

    /// <summary>Runs on from an action that has its result, which is at <paramref name="place"/> in the step, to the next action.</summary>
    protected abstract void Resume(ref Event action, int place);

    /// <summary>Drops what the process was doing, notes the fault, and runs on to its first action.</summary>
    protected abstract void BeginFault();

    /// <summary>The variables and the place in the code, as numbers.</summary>
    protected abstract long[] SaveVariables();

    /// <summary>Makes the next action another step of the same access.</summary>
    protected void Continue(in Event action, EventKind kind) =>
        steps.Add(isComing: true) = action with { Kind = kind, Traits = action.Traits & EventTraits.Strong, Value = 0 };

    /// <summary>Lets a note take effect.</summary>
    protected void Commit(in Event note)
    {
        Section = Section.After(note);
        LabelId = note.LabelAfter(LabelId);
    }

    // Makes the coming step the one taken, and lets the notes before its action take effect.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Event> Advance()
    {
        steps.Advance();
        var events = steps.Taken;
        for (var k = 0; k < events.Length - 1; k++)
            Commit(events[k]);
        return events;
    }
}
