namespace Doorway.Model;

/// <summary>Judges safety properties of a sequential execution, a step at a time, in bounded memory.</summary>
/// <param name="watches">The kinds of event that it needs to see, as an <see cref="Event.Mask"/>.</param>
internal abstract class PropertyMonitor(int watches)
{
    public int Watches { get; } = watches;

    /// <summary>The monitors for those of <paramref name="properties"/> that are safety properties.</summary>
    public static List<PropertyMonitor> For(Instance instance, IReadOnlyCollection<string> properties, IReadOnlyList<long> registers)
    {
        List<PropertyMonitor> monitors =
        [
            .. properties
                .Select(property =>
                    property switch
                    {
                        Property.Exclusion => new ExclusionMonitor(),
                        Property.Fcfs => new OvertakingMonitor(property, instance.Processes, 0),
                        Property.BoundedWaiting => new OvertakingMonitor(property, instance.Processes, instance.AllowedOvertakes),
                        Property.Linearizability => instance.Specification!.NewMonitor(instance),
                        Property.Fifo => new FifoMonitor(instance),
                        Property.SlotExclusion => new SlotExclusionMonitor(instance),
                        Property.WaitFreedom => new WaitFreedomMonitor(instance),
                        _ => null,
                    }
                )
                .OfType<PropertyMonitor>(),
        ];
        var invariants = instance.Invariants.FindAll(invariant => properties.Contains(invariant.Name));
        if (invariants.Count > 0)
            monitors.Add(new InvariantMonitor(instance, registers, invariants));
        return monitors;
    }

    /// <summary>The first call shows what the processes noted before their first steps.</summary>
    public abstract void Observe(ReadOnlySpan<Event> step, List<Finding> findings);

    /// <summary>Writes all that later findings depend on, the same for equal states. A search makes this part of its state.</summary>
    public abstract void Save(List<long> state);

    public abstract void Load(ref StateReader state);
}

/// <summary>A property is violated or, with <see cref="IsLimit"/>, its monitor had to give up.</summary>
internal sealed record Finding(string Property, string Message, ProcessSet Processes, bool IsLimit = false);
