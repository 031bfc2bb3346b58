namespace Doorway.Model;

/// <summary>A recorded execution, from any engine. It holds choices, not seeds, so it replays whatever becomes of the schedulers.</summary>
public sealed class Trace
{
    internal Trace(TraceHeader header, IReadOnlyList<TraceStep> steps, Verdict verdict, string? reason = null) =>
        (Header, Steps, End) = (header, steps, new(steps.Count, verdict, reason));

    private Trace(Func<TraceReader> open)
    {
        using (var reader = open())
            Header = reader.Header;
        Steps = Read(open);
    }

    /// <summary>The name of the protocol that it is a trace of.</summary>
    public string Protocol => Header.Protocol;

    /// <summary>The steps. Those of a file are read as they are enumerated, so a trace may be larger than memory.</summary>
    public IEnumerable<TraceStep> Steps { get; }

    internal TraceHeader Header { get; }

    /// <summary>Known once all steps have been read. It stays null if the writer never finished.</summary>
    internal TraceEnd? End { get; private set; }

    /// <summary>Opens a trace file.</summary>
    /// <exception cref="BadInputException">
    /// It is not a trace of a known format. Damage further down is reported when it is reached.
    /// </exception>
    public static Trace Load(string path) => new(() => new TraceReader(path));

    /// <summary>Writes the trace as JSON Lines.</summary>
    public void Save(Stream stream)
    {
        var writer = new TraceWriter(stream, Header);
        writer.Write(Steps);
        if (End is { } end)
            writer.End(end.Verdict, end.Reason);
    }

    /// <summary>The instance that the trace was recorded on, and how it began.</summary>
    internal (Instance Instance, Start Start) Restore(ProtocolClass protocol)
    {
        if (protocol.Name != Protocol)
            throw new BadInputException($"this is a trace of {Protocol}, not of {protocol.Name}");
        var scenario = new Scenario
        {
            Processes = Header.Processes,
            Parameters = Header.Parameters,
            Properties = Header.Properties,
            Fault = Header.Fault,
        };

        // A register that has since been renamed shows up as the first step that differs.
        var families = new Instance(protocol, scenario, Header.Bounded).AlgorithmFamilies.Select(family => family.Name).ToHashSet();
        var kinds = Header.Registers.Where(pair => families.Contains(pair.Key)).ToDictionary();
        var instance = new Instance(protocol, scenario with { Families = kinds }, Header.Bounded);
        var registers = instance.Defaults;
        foreach (var slot in instance.Slots.Where(slot => Start.IsFree(instance, slot) || slot.Family.StartsByDefault))
        {
            registers[slot.Id] = Header.Initial.GetValueOrDefault(slot.Name(), registers[slot.Id]);
            if (!slot.Rules.Admits(registers[slot.Id]))
                throw new BadInputException($"line 1 of the trace starts {slot.Name()} outside its domain {slot.Family.Domain}");
        }

        var hasAllDetours = Header.Detours?.Length == instance.Processes && !Header.Detours.Contains(null);
        if (instance.Fault == Fault.Transient ? !hasAllDetours : Header.Detours is not null)
            throw new BadInputException(
                "line 1 of the trace is damaged: a transient fault, and nothing else, has a detour for each process"
            );
        return (instance, new(registers, Header.Detours));
    }

    private IEnumerable<TraceStep> Read(Func<TraceReader> open)
    {
        using var reader = open();
        while (reader.Next() is { } step)
            yield return step;
        End = reader.End;
    }
}
