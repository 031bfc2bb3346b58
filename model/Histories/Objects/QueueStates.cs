namespace Doorway.Model;

/// <summary>
/// Queues of numbers, each of which has a number of its own. A queue is the last few entries of a log of all that was enqueued, and logs
/// share their beginnings. Besides the entry before it, an entry names one further back, as in Myers, "An Applicative Random-Access
/// Stack", so that the front is found in logarithmic time.
/// </summary>
internal sealed class QueueStates : IEqualityComparer<QueueStates.Contents>
{
    public const int Empty = 0;

    private const int BytesEach = 64;

    private readonly List<Entry> entries = [new(Item: -1, Before: 0, Jump: 0, Place: 0)];
    private readonly List<Contents> queues = [];
    private readonly Dictionary<Contents, int> numbers;

    public QueueStates()
    {
        numbers = new(this);
        NumberOf(default);
    }

    public long Bytes => (long)BytesEach * (entries.Count + queues.Count);

    public int Count => queues.Count;

    public int LengthOf(int queue) => queues[queue].Length;

    public int Enqueue(int queue, int item)
    {
        var (last, length, hash) = queues[queue];
        var (before, jumped) = (entries[last], entries[entries[last].Jump]);
        var jump = before.Place - jumped.Place == jumped.Place - entries[jumped.Jump].Place ? jumped.Jump : last;
        entries.Add(new(item, last, jump, before.Place + 1));
        return NumberOf(new(entries.Count - 1, length + 1, hash ^ HashOf(entries[^1])));
    }

    /// <summary>Of a queue that is not empty.</summary>
    public int Dequeue(int queue)
    {
        var (last, length, hash) = queues[queue];
        return NumberOf(new(last, length - 1, hash ^ HashOf(EntryAt(queue, 0))));
    }

    /// <summary>The item at a distance from the front.</summary>
    public int ItemAt(int queue, int index) => EntryAt(queue, index).Item;

    // A queue with the same items at other places in its log counts as another, which can cost time, and nothing else.
    public bool Equals(Contents x, Contents y)
    {
        if ((x.Length, x.Hash) != (y.Length, y.Hash))
            return false;
        for (var (one, other, left) = (x.Last, y.Last, x.Length); left > 0 && one != other; left--)
        {
            if (entries[one].Item != entries[other].Item)
                return false;
            (one, other) = (entries[one].Before, entries[other].Before);
        }

        return true;
    }

    public int GetHashCode(Contents contents) => contents.Hash;

    private static int HashOf(Entry entry) => HashCode.Combine(entry.Item, entry.Place);

    private Entry EntryAt(int queue, int index)
    {
        var entry = entries[queues[queue].Last];
        var place = entry.Place - queues[queue].Length + 1 + index;
        while (entry.Place > place)
            entry = entries[entries[entry.Jump].Place >= place ? entry.Jump : entry.Before];
        return entry;
    }

    private int NumberOf(Contents contents)
    {
        if (numbers.TryGetValue(contents, out var number))
            return number;
        queues.Add(contents);
        return numbers[contents] = queues.Count - 1;
    }

    /// <summary>The last so many entries up to one, and a hash of them.</summary>
    internal readonly record struct Contents(int Last, int Length, int Hash);

    private readonly record struct Entry(int Item, int Before, int Jump, int Place);
}
