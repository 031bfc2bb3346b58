namespace Doorway.Model;

/// <summary>
/// One thing that a process did. The fields are those of an access to a register. Other kinds keep their own data in the same fields,
/// so that an event stays one small struct, and are made and read through the members in <c>Event.Kinds.cs</c>.
/// </summary>
internal partial struct Event
{
    /// <summary>The kinds that are <see cref="OnRegister"/>.</summary>
    public static readonly EventKindSet Accesses = EventKindSet.Of(
        EventKind.Read,
        EventKind.Write,
        EventKind.BeginWrite,
        EventKind.Store,
        EventKind.EndWrite,
        EventKind.Update
    );

    /// <summary>The kinds that are <see cref="IsArrival"/>.</summary>
    public static readonly EventKindSet Arrivals = EventKindSet.Of(EventKind.Flush);

    public EventKind Kind;
    public EventTraits Traits;
    public byte Process;
    public UpdateForm Form;

    /// <summary>The register's number.</summary>
    public int Id;

    /// <summary>Which register of a series, or else 0.</summary>
    public int Round;
    public Site Site;

    /// <summary>The result of an action: the code that was read, or the alternative that was chosen.</summary>
    public long Value;

    /// <summary>The code that was written.</summary>
    public long Written;

    public readonly bool OnRegister =>
        Kind is EventKind.Read or EventKind.Write or EventKind.BeginWrite or EventKind.Store or EventKind.EndWrite or EventKind.Update;

    public readonly bool TouchesRegisters => OnRegister || Kind == EventKind.Atomic;

    public readonly bool IsAction =>
        OnRegister
        || Kind
            is EventKind.Coin
                or EventKind.Choose
                or EventKind.Skip
                or EventKind.Fault
                or EventKind.Atomic
                or EventKind.Fence
                or EventKind.Step
                or EventKind.Wait
                or EventKind.Sleep
        || IsOfMedium
        || IsPlatforms;

    /// <summary>Whether the medium takes it, and no process's main routine.</summary>
    public readonly bool IsOfMedium => Kind is >= EventKind.Flush and <= EventKind.Tick;

    /// <summary>Whether it is a wait for which no register is read.</summary>
    public readonly bool IsLocalWait => Kind is EventKind.Wait or EventKind.Sleep;

    /// <summary>Whether it is a write that the medium has taken over. Its arrival is a later step.</summary>
    public readonly bool IsDelayedWrite => Kind == EventKind.Write && Has(EventTraits.Served);

    /// <summary>Whether it is the step by which the medium takes a delayed write to its register.</summary>
    public readonly bool IsArrival => Kind == EventKind.Flush;

    public readonly bool IsPlatforms => Kind is EventKind.Crash or EventKind.Reset or EventKind.Restart or EventKind.Lost;

    /// <summary>Ends the process's critical section and its place in the queue, or its call.</summary>
    public readonly bool Withdraws =>
        Kind is EventKind.Leave or EventKind.Fault or EventKind.Crash or EventKind.GiveUp or EventKind.TimeOut;

    /// <summary>True once per read, write or update, however many steps that takes.</summary>
    public readonly bool BeginsAccess => Kind is EventKind.Read or EventKind.Write or EventKind.BeginWrite or EventKind.Update;

    public readonly bool BeginsOperation => Kind is EventKind.BeginDoorway or EventKind.Call;

    public readonly bool CompletesOperation => Kind is EventKind.Enter or EventKind.Return;

    /// <summary>Whether it is more than waiting: it writes, sends, tells invariants something, or leads to an assertion.</summary>
    public readonly bool HasEffect =>
        Kind is EventKind.Write or EventKind.BeginWrite or EventKind.Mark or EventKind.GhostSet or EventKind.GhostCopy or EventKind.Send
        || Kind == EventKind.Update && Written != Value
        || Has(EventTraits.Asserted);

    public readonly bool HasMessage => Kind is EventKind.AssertionFails or EventKind.Error;

    /// <summary>The traits that a search must tell apart. Under weak fairness a wait is like any loop of reads.</summary>
    private readonly EventTraits Telling =>
        Traits
        & (EventTraits.Served | EventTraits.TimedOut | (Has(EventTraits.Strong) ? EventTraits.Strong | EventTraits.Blocked : default));

    /// <summary>A fault takes its process away from any label.</summary>
    public readonly int LabelAfter(int label) =>
        Kind switch
        {
            EventKind.Mark => Label,
            EventKind.Fault or EventKind.Crash => -1,
            _ => label,
        };

    public readonly bool Has(EventTraits trait) => (Traits & trait) != 0;

    /// <summary>The same events, wherever in the code they came from.</summary>
    public static bool AreAlike(ReadOnlySpan<Event> some, ReadOnlySpan<Event> others)
    {
        if (some.Length != others.Length)
            return false;
        for (var k = 0; k < some.Length; k++)
        {
            ref readonly Event a = ref some[k],
                b = ref others[k];
            if (
                a.Kind != b.Kind
                || a.Id != b.Id
                || a.Round != b.Round
                || a.Value != b.Value
                || a.Written != b.Written
                || a.Telling != b.Telling
            )
                return false;
        }

        return true;
    }

    /// <summary>Spells the events so that those that <see cref="AreAlike"/>, and of one process, are spelled the same.</summary>
    public static void Spell(ReadOnlySpan<Event> events, List<long> spelling)
    {
        spelling.Add(events.Length);
        foreach (ref readonly var e in events)
            spelling.AddRange(new EventHead(e.Kind, e.Telling, e.Process, default).Bits, e.Id, e.Round, e.Value, e.Written);
    }

    /// <summary>The position of a step's action.</summary>
    public static int ActionOf(ReadOnlySpan<Event> step)
    {
        var position = 0;
        while (!step[position].IsAction)
            position++;
        return position;
    }

    /// <summary>Takes the first step off steps that were laid end to end.</summary>
    public static Span<Event> TakeStep(scoped ref Span<Event> events)
    {
        var length = 1;
        while (!events[length - 1].Has(EventTraits.EndsStep))
            length++;
        var step = events[..length];
        events = events[length..];
        return step;
    }
}
