namespace Doorway.Model;

/// <summary>Follows what a protocol's own properties can see: registers, labels, ghost variables and sections.</summary>
internal sealed class StateFollower(Declaration declaration, IReadOnlyList<long> registers)
{
    private static readonly EventKindSet Changes =
        Event.Arrivals
        | EventKindSet.Of(
            EventKind.Write,
            EventKind.Update,
            EventKind.Store,
            EventKind.EndWrite,
            EventKind.Mark,
            EventKind.Fault,
            EventKind.Crash,
            EventKind.Reset,
            EventKind.Lost,
            EventKind.GhostSet,
            EventKind.GhostCopy
        );

    private static readonly EventKindSet Moves = EventKindSet.Of(
        EventKind.BeginDoorway,
        EventKind.EndDoorway,
        EventKind.Enter,
        EventKind.Leave,
        EventKind.Rest,
        EventKind.Call,
        EventKind.Return,
        EventKind.TimeOut,
        EventKind.Halt,
        EventKind.Restart
    );

    private readonly Valuation now = new(declaration, registers);

    /// <summary>Open writes that have stored their values, in that order, unless one that stored later has ended.</summary>
    private readonly List<(int Id, int Process)> stored = [];

    public Valuation Now => now;

    public static EventKindSet Watches(Declaration declaration) => declaration.Definition.AsksSections ? Changes | Moves : Changes;

    public void Observe(ReadOnlySpan<Event> step)
    {
        foreach (ref readonly var e in step)
        {
            // Unless the scenario allows crashes, a crashed process of an object has only stood still, as far as its invariants know.
            if (e.Kind != EventKind.Crash || declaration.IsLock || declaration.Surroundings is not null)
                Move(e);
            if (e.Kind == EventKind.GhostSet)
                now.Ghosts[e.Ghost] = e.Value;
            else if (e.Kind == EventKind.GhostCopy)
                now.Ghosts[e.Ghost] = now.Ghosts[e.SourceGhost];
            else if (e.Kind is EventKind.Reset or EventKind.Lost)
                Show(e.Id, e.Value, stored.Count);
            else if (!(e.OnRegister || e.IsArrival) || e.IsDelayedWrite || declaration.Registers[e.Id].Family is { IsSeries: true })
                continue;
            else if (e.Kind is EventKind.Write or EventKind.Update || e.IsArrival)
                now.Registers[e.Id] = e.Written;
            else if (e.Kind == EventKind.Store)
                stored.Add((e.Id, e.Process));
            else if (e.Kind == EventKind.EndWrite && !declaration.Registers[e.Id].Rules.StoresSeparately)
                now.Registers[e.Id] = e.Value;
            else if (e.Kind == EventKind.EndWrite && stored.IndexOf((e.Id, e.Process)) is >= 0 and var position)
                Show(e.Id, e.Written, position + 1);
        }
    }

    /// <summary>
    /// A process's section after an event, as a property sees it. To a property, a process that is cut off is still where it was.
    /// </summary>
    public long SectionAfter(long before, in Event e)
    {
        var section = e.Kind is EventKind.CutOff or EventKind.Error ? (Section)before : ((Section)before).After(e);

        // A doorway that the lock does not mark ends at its first write, and a process may wait for ever before that.
        return (long)(section == Section.Doorway && !declaration.MarksDoorway ? Section.Waiting : section);
    }

    /// <summary>Evaluates a test on the present state, and records in <paramref name="asked"/> the labels that it asks about.</summary>
    public bool Evaluate(Func<Valuation, bool> test, ProcessSet[] asked)
    {
        try
        {
            using var scope = RunningCode.Enter(declaration.Definition);
            now.Asked = asked;
            return test(now);
        }
        catch (Exception thrown)
        {
            throw ProtocolException.From(thrown);
        }
    }

    public void Save(List<long> state)
    {
        state.AddRange(now.Registers);
        state.AddRange(now.Ghosts);
        state.AddRange(now.Labels);
        state.AddRange(now.Sections);
        state.AddRange((long)now.Shared.Bits, stored.Count);
        foreach (var (register, process) in stored.OrderBy(write => write.Id))
            state.AddRange(register, process);
    }

    public void Load(ref StateReader state)
    {
        state.Fill(now.Registers);
        state.Fill(now.Ghosts);
        state.Fill(now.Labels);
        state.Fill(now.Sections);
        now.Shared = new((ulong)state.Next());
        stored.Clear();
        for (var left = state.Next(); left > 0; left--)
            stored.Add(((int)state.Next(), (int)state.Next()));
    }

    public string Describe()
    {
        const int MostFacts = 12;
        var facts = now
            .Labels.Select((label, p) => label < 0 ? null : $"process {p} is at {declaration.Labels[(int)label]}")
            .OfType<string>()
            .Concat(
                now.Sections.Select(
                    (section, p) => $"process {p} is {((Section)section).NameIn(declaration.IsLock, now.Shared.Contains(p))}"
                )
            )
            .Concat(declaration.Ghosts.Select((ghost, id) => $"{ghost.Name} = {ghost.Domain.Format(now.Ghosts[id])}"))
            .Concat(
                declaration
                    .Registers.Where(register => register.Family is { IsSeries: false, IsScaffolding: false })
                    .Select(register => $"{register.Name()} = {register.Format(now.Registers[register.Id])}")
            )
            .ToList();
        return string.Join(", ", facts.Take(MostFacts)) + (facts.Count > MostFacts ? ", ..." : "");
    }

    private void Move(in Event e)
    {
        int p = e.Process;
        now.Labels[p] = e.LabelAfter((int)now.Labels[p]);
        if (now.Sections.Length == 0)
            return;
        now.Sections[p] = SectionAfter(now.Sections[p], e);
        if (e.IsShared)
            now.Shared = now.Shared.With(p);
        else if (e.Kind is EventKind.Rest or EventKind.Fault or EventKind.Crash)
            now.Shared = now.Shared.Except(ProcessSet.Of(p));
    }

    // The value replaces those that the first few of the open writes have stored in the register.
    private void Show(int register, long value, int replaced)
    {
        now.Registers[register] = value;
        for (var k = replaced - 1; k >= 0; k--)
            if (stored[k].Id == register)
                stored.RemoveAt(k);
    }
}
