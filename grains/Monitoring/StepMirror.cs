namespace Doorway.Grains;

/// <summary>
/// What the monitor needs besides the steps, to judge a protocol with <see cref="Surroundings"/>. Only its code tells which timers run and whether a
/// process could move, so the judge's own copy of each process takes every step again. The ticks are put in between, by the stamps.
/// </summary>
internal sealed class StepMirror(RunPlan plan, Declaration declaration, Judge judge, IReadOnlyList<Automaton> copies)
{
    private readonly Surroundings rules = declaration.Surroundings!;
    private readonly SurroundingsState state = (SurroundingsState)judge.Medium;
    private readonly int[] allowed = new int[Enum.GetValues<Allowance>().Length];

    /// <summary>Null unless ticks take real time.</summary>
    private TickScale? scale;

    private long ticks;

    /// <summary>The latest stamp when the processes were first told to stop.</summary>
    public long? StoppedAt { get; set; }

    /// <summary>Set if the processes stood still for too long only because they had been told to stop. No more steps are then judged.</summary>
    public bool IsPastTheEnd { get; private set; }

    /// <summary>Whether it was a tick that went beyond the scenario.</summary>
    public bool HasOverstayed { get; private set; }

    /// <summary>Null under a script, whose crashed processes lose nothing that they have sent.</summary>
    public MessagesInFlight? InFlight { get; } = plan.Options.IsScripted ? null : new(declaration);

    public void Start(long epoch) => scale ??= rules.KeepsTime && !plan.Options.IsScripted ? new(epoch, plan.Options.Tick) : null;

    public bool Allow(Allowance fault)
    {
        var most = fault switch
        {
            Allowance.Loss => rules.Losses,
            Allowance.Duplicate => rules.Duplicates,
            _ => rules.Crashes,
        };
        return allowed[(int)fault] < most && ++allowed[(int)fault] <= most;
    }

    /// <summary>The bytes of a process's durable variables, after its last step that has been judged.</summary>
    public byte[][] DurablesOf(int process) => Array.ConvertAll(copies[process].Durables, value => value.Bytes);

    /// <summary>The stamp of the next tick that must be judged before a step with this one, or null if there is none.</summary>
    public long? NextTickBefore(long stamp)
    {
        if (scale is not { } real || IsPastTheEnd || ticks >= real.Before(stamp))
            return null;
        if (!state.IsClockRunning)
        {
            ticks = real.Before(stamp);
            return null;
        }

        var next = real.StampOf(++ticks);
        if (state.Excess is null && !state.MayTake(new OutsideStep(EventKind.Tick).Choice))
            (IsPastTheEnd, HasOverstayed) = (next > StoppedAt, !(next > StoppedAt));
        return IsPastTheEnd ? null : next;
    }

    /// <summary>The step as it is to be judged, or nothing if it is not to be.</summary>
    public Span<Event> Of(Span<Event> step, long stamp)
    {
        // A message may be lost just as its receiver crashes, and has then vanished already.
        if (IsPastTheEnd || step[0].Kind == EventKind.Lose && state.Traffic.Crashes > 0 && InFlight?.Has(step[0]) == false)
            return [];
        var mirrored = state.Mirror(step);
        if (mirrored.IsEmpty)
            judge.Reject(step);
        else
            InFlight?.Follow(mirrored, stamp, step[0].Value);
        return mirrored;
    }
}
