namespace Doorway.Model;

/// <summary>Where the processes of a sample keep looking, once some have finished and no more operations complete.</summary>
internal sealed class RecentLookouts(Declaration declaration)
{
    /// <summary>By process, the number of the last step at each of its lookouts.</summary>
    private readonly Dictionary<Lookout, long>?[] visits = new Dictionary<Lookout, long>[declaration.Processes];
    private long steps;
    private long lastProgress;

    public void Observe(ReadOnlySpan<Event> step)
    {
        steps++;
        ref readonly var action = ref step[Event.ActionOf(step)];
        if (Lookout.Of(declaration, action) is { } lookout)
            (visits[action.Process] ??= [])[lookout] = steps;
        foreach (ref readonly var e in step)
            if (e.CompletesOperation || e.Kind == EventKind.Halt)
                lastProgress = steps;
    }

    /// <summary>
    /// The process's lookouts in the later half of the steps since the last progress. In the earlier half it may still have been at work.
    /// </summary>
    public IEnumerable<Lookout> Of(int process) =>
        from visit in visits[process] ?? []
        where visit.Value > (lastProgress + steps) / 2
        select visit.Key;
}
