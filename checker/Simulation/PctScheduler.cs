namespace Doorway.Checker;

/// <summary>
/// PCT for processes that loop and spin. The highest process runs; at a few random steps it is stalled, for as long as any other
/// can do something. A process that spins gives way until someone writes, and one that ends a section may go to the back.
/// </summary>
internal sealed class PctScheduler
{
    private readonly Rng rng;
    private readonly long[] priority;
    private readonly int[] changes;
    private readonly int longestScan;
    private ProcessSet stalled;
    private ProcessSet spinning;
    private long lowest;
    private int current = -1;
    private int step;
    private int nextChange;
    private int reads;

    public PctScheduler(int processes, int steps, int depth, Rng rng)
    {
        this.rng = rng;
        priority = new long[processes];
        changes = new int[depth - 1];
        longestScan = 4 * processes + 8;
        foreach (ref var each in priority.AsSpan())
            each = 1 + rng.Below(long.MaxValue - 1);
        foreach (ref var change in changes.AsSpan())
            change = rng.Below(steps);
        Array.Sort(changes);
    }

    public int Pick(ProcessSet running)
    {
        if (current >= 0 && running.Contains(current))
            return current;
        var able = running.Except(spinning) is { IsEmpty: false } some ? some : running;
        var eligible = able.Except(stalled) is { IsEmpty: false } awake ? awake : able;
        current = -1;
        reads = 0;
        foreach (var p in eligible)
            if (current < 0 || priority[p] > priority[current])
                current = p;
        stalled.Remove(current);
        return current;
    }

    public void Observe(ReadOnlySpan<Event> taken)
    {
        var process = current;
        var givesWay = false;
        foreach (ref readonly var e in taken)
        {
            var isBlocked = e.Has(EventTraits.Blocked);
            if (e.Kind == EventKind.Read && !isBlocked)
                reads++;
            if (isBlocked || e.Kind == EventKind.Read && reads > longestScan)
            {
                spinning.Add(process);
                givesWay = true;
            }
            else if (e.Kind is EventKind.Enter or EventKind.Rest or EventKind.Return)
                givesWay |= rng.OneIn(2);
            else if (e.OnRegister && e.Kind != EventKind.Read || e.IsOfMedium)
                Wake();
        }

        for (; nextChange < changes.Length && changes[nextChange] == step; nextChange++)
        {
            stalled.Add(process);
            givesWay = true;
        }

        step++;
        if (givesWay)
        {
            priority[process] = --lowest;
            current = -1;
        }
    }

    /// <summary>After a write, whoever was spinning may have the higher priority, and something new to read.</summary>
    public void Wake()
    {
        if (!spinning.IsEmpty)
            current = -1;
        spinning = default;
        reads = 0;
    }
}
