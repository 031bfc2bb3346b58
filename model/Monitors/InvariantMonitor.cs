namespace Doorway.Model;

/// <summary>Follows registers, labels and ghost variables, and evaluates a protocol's own invariants after each step.</summary>
internal sealed class InvariantMonitor(
    Instance instance,
    IReadOnlyList<long> registers,
    List<(string Name, Func<State, bool> Holds)> invariants
)
    : PropertyMonitor(
        Event.Mask(
            EventKind.Write,
            EventKind.Update,
            EventKind.Store,
            EventKind.EndWrite,
            EventKind.Label,
            EventKind.Fault,
            EventKind.Crash,
            EventKind.Reset,
            EventKind.GhostSet,
            EventKind.GhostCopy
        )
    )
{
    private readonly State now = new(instance, registers);

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        foreach (ref readonly var e in step)
        {
            now.Labels[e.Process] = e.LabelAfter((int)now.Labels[e.Process]);
            if (e.Kind == EventKind.GhostSet)
                now.Ghosts[e.Id] = e.Value;
            else if (e.Kind == EventKind.GhostCopy)
                now.Ghosts[e.Id] = now.Ghosts[e.Value];
            else if (e.Kind == EventKind.Reset)
                now.Registers[e.Id] = e.Value;
            else if (!e.OnRegister || instance.Slots[e.Id].Family is { IsSeries: true })
                continue;
            else if (e.Kind is EventKind.Write or EventKind.Update or EventKind.Store)
                now.Registers[e.Id] = e.Written;
            else if (e.Kind == EventKind.EndWrite)
                now.Registers[e.Id] = e.Value;
        }

        foreach (var (name, holds) in invariants)
            if (!Evaluate(holds))
                findings.Add(new(name, $"{name} is false where {Describe()}", ProcessSet.All(instance.Processes)));
    }

    public override void Save(List<long> state)
    {
        state.AddRange(now.Registers);
        state.AddRange(now.Ghosts);
        state.AddRange(now.Labels);
    }

    public override void Load(ref StateReader state)
    {
        state.Fill(now.Registers);
        state.Fill(now.Ghosts);
        state.Fill(now.Labels);
    }

    private bool Evaluate(Func<State, bool> invariant)
    {
        try
        {
            using var visit = Seat.For(instance.Protocol);
            return invariant(now);
        }
        catch (Exception thrown)
        {
            throw ProtocolException.From(thrown);
        }
    }

    private string Describe()
    {
        const int MostFacts = 12;
        var facts = now
            .Labels.Select((label, p) => label < 0 ? null : $"process {p} is at {instance.Labels[(int)label]}")
            .OfType<string>()
            .Concat(instance.Ghosts.Select((ghost, id) => $"{ghost.Name} = {ghost.Domain.Format(now.Ghosts[id])}"))
            .Concat(
                instance
                    .Slots.Where(slot => slot.Family is { IsSeries: false, IsScaffolding: false })
                    .Select(slot => $"{slot.Name()} = {slot.Format(now.Registers[slot.Id])}")
            )
            .ToList();
        return string.Join(", ", facts.Take(MostFacts)) + (facts.Count > MostFacts ? ", ..." : "");
    }
}
