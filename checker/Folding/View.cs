namespace Doorway.Checker;

/// <summary>
/// What one search can see of a protocol: which processes move, which registers are part of its states, and which events matter.
/// A step that shows nothing commutes with all steps of the others, and is folded into the next one that does.
/// </summary>
/// <param name="Tables">The protocol.</param>
/// <param name="Use">Who reads and writes what.</param>
/// <param name="Movers">The processes of the search. What any other writes reads as anything.</param>
/// <param name="Observed">The kinds of event that monitors watch.</param>
internal sealed record View(SearchTables Tables, RegisterUse Use, ProcessSet Movers, EventKindSet Observed)
{
    /// <summary>These events are never hidden, because evidence rests on them or the search stops at them.</summary>
    private static readonly EventKindSet AlwaysShown = EventKindSet.Of(
        EventKind.Enter,
        EventKind.Call,
        EventKind.Return,
        EventKind.Halt,
        EventKind.CutOff,
        EventKind.Fault,
        EventKind.Error
    );

    /// <summary>
    /// Whether the view is for liveness, which must see changes of section, and a process that takes hidden steps for ever.
    /// </summary>
    public bool KeepsSections { get; init; }

    /// <summary>Whether a process remembers what it has written where nobody else writes, so that reading it there is no step.</summary>
    public bool Remembers { get; init; } = true;

    /// <summary>
    /// The milestones that no execution has been seen to reach. Steps that reach one stay visible, so that the search can tell.
    /// </summary>
    public List<Milestone> Watched { get; init; } = [];

    public Declaration Declaration => Tables.Declaration;

    public bool ObservesRegisters => Observed.Overlaps(Event.Accesses);

    /// <summary>Whether the process knows the register's value without looking.</summary>
    public bool Knows(int process, int register) =>
        Remembers
        // A malfunction forgets what the process knew, and sets only the registers that it owns.
        && (Declaration.Fault != Fault.Fail || Declaration.Registers[register].Owner == process)
        && Use.Writers[register] == ProcessSet.Of(process)
        && Use.Readers[register].Contains(process);

    /// <summary>Whether the register is part of the search's states. It is not if it reads as anything, or nobody needs to look at it.</summary>
    public bool Keeps(int register)
    {
        var writers = Use.Writers[register];
        if (ObservesRegisters || !writers.Except(Movers).IsEmpty)
            return ObservesRegisters;
        if (writers.IsEmpty && Use.Values[register].Count == 1)
            return false;
        foreach (var reader in new ProcessSet(Use.Readers[register].Bits & Movers.Bits))
            if (!Knows(reader, register))
                return true;
        return false;
    }

    /// <summary>Whether an action is one on a register of the search's states.</summary>
    public bool IsShared(in Event action) =>
        action.OnRegister && !(action.Kind == EventKind.Read && Knows(action.Process, action.Id)) && Keeps(action.Id);

    public bool Shows(in Event e) =>
        (Observed | AlwaysShown).Contains(e.Kind) || IsShared(e) || !Declaration.IsLock && e.HasEffect || PlaceAmongWatched(e) >= 0;

    /// <summary>
    /// Whether liveness must see a step between these sections. One into a section that needs progress may go unseen, as every loop
    /// through it also passes the section before.
    /// </summary>
    public bool Shows(Section from, Section to) => KindOf(from) != KindOf(to) && (!to.NeedsProgress() || from.SuspendsLiveness());

    /// <summary>Sections that the search need not tell apart are of one kind.</summary>
    public SectionKind KindOf(Section section) =>
        !KeepsSections
            ? SectionKind.None
            : (section.NeedsProgress() ? SectionKind.NeedsProgress : SectionKind.None)
                | (section.SuspendsLiveness() ? SectionKind.SuspendsLiveness : SectionKind.None)
                | (Liveness.MustMove(Declaration, section) ? SectionKind.MustMove : SectionKind.None);

    public int PlaceAmongWatched(in Event e) => Watched.Count > 0 && Milestone.Of(e) is { } milestone ? Watched.IndexOf(milestone) : -1;
}
