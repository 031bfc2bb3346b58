using System.Runtime.InteropServices;

namespace Doorway.Model;

/// <summary>The held or the waiting spans of one key, each once, by their ends. That is nearly the order in which they come.</summary>
internal sealed class SpanTimeline
{
    private readonly List<LockSpan> spans = [];
    private readonly List<LockSpan> arrivals = [];

    /// <summary>How many at the front of the list have been forgotten, and not yet removed.</summary>
    private int forgotten;

    public Span<LockSpan> All => CollectionsMarshal.AsSpan(spans)[forgotten..];

    public int Count => spans.Count - forgotten + arrivals.Count;

    public void Add(in LockSpan span) => arrivals.Add(span);

    /// <summary>Sorts in those that have come since the last time. Returns the earliest end among them, and how many had come before.</summary>
    public (long? FirstEnd, int Repeats) Merge()
    {
        if (arrivals.Count == 0)
            return (null, 0);
        var firstEnd = arrivals.Min(span => span.End);
        var from = forgotten + CountEndingBefore(firstEnd);
        spans.AddRange(arrivals);
        arrivals.Clear();
        var tail = CollectionsMarshal.AsSpan(spans)[from..];

        // A repeat has the same end and ids as the first copy, so it is sorted just behind that.
        var places = new (long End, ulong SpanId, int Round)[tail.Length];
        for (var k = 0; k < tail.Length; k++)
            places[k] = (tail[k].End, tail[k].SpanId, tail[k].Round);
        places.AsSpan().Sort(tail);
        var kept = 0;
        foreach (ref var span in tail)
            if (kept == 0 || !span.IsSameAs(tail[kept - 1]))
                tail[kept++] = span;
        spans.RemoveRange(from + kept, tail.Length - kept);
        return (firstEnd, tail.Length - kept);
    }

    /// <summary>The place in <see cref="All"/> of the first span that ends at this time or later.</summary>
    public int CountEndingBefore(long time) => SortedTimes.CountWhile(spans.Count - forgotten, k => spans[forgotten + k].End < time);

    /// <summary>Forgets the first so many.</summary>
    public void Forget(int count)
    {
        forgotten += count;
        if (forgotten <= spans.Count / 8)
            return;
        spans.RemoveRange(0, forgotten);
        forgotten = 0;
        if (spans.Capacity > 4 * spans.Count)
        {
            spans.TrimExcess();
            arrivals.TrimExcess();
        }
    }
}
