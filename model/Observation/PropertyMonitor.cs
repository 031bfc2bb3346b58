namespace Doorway.Model;

/// <summary>Judges safety properties of a sequential execution, a step at a time, in bounded memory.</summary>
/// <param name="watches">The kinds of event that it needs to see.</param>
internal abstract class PropertyMonitor(EventKindSet watches)
{
    /// <summary>The kinds of event that it needs to see. In a sample it may come to need more.</summary>
    public EventKindSet Watches { get; protected set; } = watches;

    /// <summary>Whether its findings are the same whichever register a step accesses, and whatever value it reads or writes.</summary>
    public virtual bool IgnoresValues => !Watches.Overlaps(Event.Accesses);

    /// <summary>All that any of some monitors watch.</summary>
    public static EventKindSet WatchedBy(IEnumerable<PropertyMonitor> monitors) =>
        monitors.Aggregate(new EventKindSet(), (kinds, monitor) => kinds | monitor.Watches);

    /// <summary>
    /// Whether it would find the same if processes changed places, so that a search may swap them. One that can tell only as it goes
    /// says yes, and later throws an <see cref="AsymmetryException"/>.
    /// </summary>
    public virtual bool AgreesToSwaps() => false;

    /// <summary>
    /// The first call shows what the processes noted before their first steps; a search puts before that a write for each register
    /// that may start with any value. A search shows only the kinds that are watched, and a sample the whole step.
    /// </summary>
    public abstract void Observe(ReadOnlySpan<Event> step, List<Finding> findings);

    /// <summary>Observes a step, and turns an error in an invariant or a specification into a finding.</summary>
    public void ObserveCatchingErrors(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        try
        {
            Observe(step, findings);
        }
        catch (ProtocolException error)
        {
            findings.Add(Finding.Of(error));
        }
        catch (MonitorLimitException limit)
        {
            findings.Add(limit.Finding);
        }
    }

    /// <summary>The execution has ended, so a monitor that judges with a delay must judge the rest now.</summary>
    public virtual void Finish(List<Finding> findings) { }

    /// <summary>Adds the evidence that only this monitor has gathered.</summary>
    public virtual void AddEvidence(Evidence evidence) { }

    /// <summary>Writes all that later findings depend on, the same for equal states. A search makes this part of its state.</summary>
    public abstract void Save(List<long> state);

    public abstract void Load(ref StateReader state);
}
