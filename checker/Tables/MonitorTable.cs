namespace Doorway.Checker;

/// <summary>The monitors of one search, together, as an automaton over what they watch.</summary>
internal sealed class MonitorTable
{
    /// <summary>The state before the first step, and before the prologue.</summary>
    public const int Blank = 0;

    private readonly List<PropertyMonitor> monitors;
    private readonly EventKindSet watched = EventKindSet.Of(EventKind.Error);
    private readonly Numbering states = new();
    private readonly Dictionary<long[], ObservedStep> observedSteps = new(ContentComparer.Comparer);
    private readonly List<long> saved = [];

    /// <summary>By state after the blank one, how it was first reached.</summary>
    private readonly List<(int From, ObservedStep Step)> origins = [];
    private readonly Dictionary<(int State, ProcessSwap Swap), int> swapped = [];

    public MonitorTable(List<PropertyMonitor> monitors)
    {
        this.monitors = monitors;
        foreach (var monitor in monitors)
            watched |= monitor.Watches;
        Save();
    }

    public bool IsEmpty => monitors.Count == 0;

    public int Count => states.Count;

    public ReadOnlySpan<long> Saved(int state) => states[state];

    /// <summary>What the monitors see of a step, or null if nothing.</summary>
    public ObservedStep? Observe(Event[] step, bool evenIfNothing = false)
    {
        var seen = Array.FindAll(step, e => watched.Contains(e.Kind));
        if (seen.Length == 0 && !evenIfNothing)
            return null;
        saved.Clear();
        Event.Spell(seen, saved);
        var key = saved.ToArray();
        return observedSteps.TryGetValue(key, out var observed) ? observed : observedSteps[key] = new(seen);
    }

    public Reaction React(int state, ObservedStep observed)
    {
        if (observed.Reactions.Find(state) is { } known)
            return known;
        var reader = new StateReader(states[state]);
        List<Finding> findings = [];
        foreach (var monitor in monitors)
        {
            monitor.Load(ref reader);
            monitor.ObserveCatchingErrors(observed.Events, findings);
        }

        foreach (var e in observed.Events)
            if (e.Kind == EventKind.Error)
                findings.Add(Finding.Error(e.Message));
        var reaction = findings.Count > 0 ? new Reaction(state, findings) : new(Save(), null);
        if (reaction.Next > origins.Count)
            origins.Add((state, observed));
        return observed.Reactions.Add(state, reaction);
    }

    /// <summary>The state after the steps that first led to <paramref name="state"/>, had two processes changed places in them.</summary>
    /// <exception cref="AsymmetryException">The monitors find something in those steps.</exception>
    public int Swapped(int state, ProcessSwap swap)
    {
        var later = new Stack<int>();
        var image = Blank;
        for (; state != Blank && !swapped.TryGetValue((state, swap), out image); state = origins[state - 1].From)
            later.Push(state);
        foreach (var each in later)
        {
            var step = Array.ConvertAll(origins[each - 1].Step.Events, e => e with { Process = (byte)swap.ImageOf(e.Process) });
            var reaction = React(image, Observe(step, evenIfNothing: true)!);
            image = reaction.Findings is null ? reaction.Next : throw new AsymmetryException();
            swapped[(each, swap)] = image;
        }

        return image;
    }

    private int Save()
    {
        saved.Clear();
        foreach (var monitor in monitors)
            monitor.Save(saved);
        return states.Of(saved);
    }
}

/// <summary>What monitors see of a step, with their reactions to it by state.</summary>
internal sealed class ObservedStep(Event[] events)
{
    public Memo<Reaction> Reactions = new();

    public Event[] Events => events;
}

internal sealed record Reaction(int Next, List<Finding>? Findings);
