namespace Doorway.Model;

/// <summary>Guesses the order in which items went through a queue: of those that no other must precede, the one that can leave first.</summary>
internal static class QueuePlan
{
    /// <summary>The takes and the puts, each in their order. An item that is lost leaves by the next take of unknown outcome.</summary>
    public static List<int>[] Of(ItemStays stays, CallOrder order)
    {
        var byArrival = stays.All;
        var coming = new Queue<Stay>(byArrival.Where(stay => !stay.IsLost).OrderBy(stay => stay.In.From));
        var lost = new Queue<Stay>(byArrival.Where(stay => stay.IsLost));
        var blind = new Queue<int>(stays.BlindTakes);
        PriorityQueue<Stay, (long, long)> free = new();
        HashSet<int> placed = [];
        List<int> takes = [],
            puts = [];
        for (var due = 0; due < byArrival.Count; )
        {
            while (coming.TryPeek(out var stay) && stay.In.From <= byArrival[due].In.By)
                free.Enqueue(coming.Dequeue(), stay.Out);
            var next = free.TryPeek(out var first, out _) ? first : byArrival[due];
            if (
                lost.TryPeek(out var other)
                && other.In.From <= byArrival[due].In.By
                && blind.TryPeek(out var take)
                && order[take].Begin <= next.Out.From
            )
                next = other;
            if (next.IsLost)
                lost.Dequeue();
            else
                free.Dequeue();
            placed.Add(next.Put);
            puts.Add(next.Put);
            if (!next.IsLost || blind.Count > 0)
                takes.Add(next.IsLost ? blind.Dequeue() : next.Take);
            while (due < byArrival.Count && placed.Contains(byArrival[due].Put))
                due++;
        }

        return [takes, puts];
    }
}
