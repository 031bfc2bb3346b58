namespace Doorway.Model;

/// <summary>An item's stay in a container, by the calls that put it and take it. One that nobody is known to take is lost.</summary>
/// <param name="Put">The call that puts it.</param>
/// <param name="Take">The call that takes it, or -1.</param>
/// <param name="In">When it may have come.</param>
/// <param name="Out">When it may have left.</param>
internal sealed record Stay(int Put, int Take, (long From, long By) In, (long From, long By) Out)
{
    public bool IsLost => Take < 0;
}

/// <summary>Pairs the takes of a container's history with puts. Where an item is put more than once, that is a guess.</summary>
internal sealed class ItemStays
{
    private readonly CallOrder order;

    public ItemStays(Container container, CallOrder order)
    {
        this.order = order;
        var calls = Enumerable.Range(0, container.Uses.Length).Where(call => container.Uses[call].Role is ItemRole.Put or ItemRole.Take);
        foreach (var ofItem in calls.GroupBy(call => container.Uses[call].Item))
        {
            if (ofItem.Key is null)
                BlindTakes.AddRange(ofItem.OrderBy(call => order[call].Begin));
            else
                Pair(ofItem.ToLookup(call => container.Uses[call].Role), container.IsStack);
        }

        Empties = [.. Enumerable.Range(0, container.Uses.Length).Where(call => container.Uses[call].Role == ItemRole.FindsEmpty)];
        All.Sort((one, other) => one.In.By.CompareTo(other.In.By));
    }

    /// <summary>By the moment by which they have come.</summary>
    public List<Stay> All { get; } = [];

    /// <summary>The takes whose result is unknown, by their beginnings. They may account for items that are lost.</summary>
    public List<int> BlindTakes { get; } = [];

    /// <summary>The calls that find no item.</summary>
    public List<int> Empties { get; }

    /// <summary>The takes for which there is no put.</summary>
    public List<int> Strays { get; } = [];

    /// <summary>A few stays that surely keep a container from being empty at any moment between two, or as far as there are any.</summary>
    public static IEnumerable<Stay> Covering(List<Stay> byArrival, long from, long to)
    {
        for (var next = 0; ; )
        {
            Stay? longest = null;
            for (; next < byArrival.Count && byArrival[next].In.By < from; next++)
                longest = longest?.Out.From >= byArrival[next].Out.From ? longest : byArrival[next];
            if (longest is null || longest.Out.From <= from)
                yield break;
            yield return longest;
            if (longest.Out.From >= to)
                yield break;
            from = longest.Out.From;
        }
    }

    private void Pair(ILookup<ItemRole, int> calls, bool isStack)
    {
        var coming = new Queue<int>(calls[ItemRole.Put].OrderBy(call => order[call].Begin));
        PriorityQueue<int, (bool IsUnknown, long Turn)> present = new();
        foreach (var take in calls[ItemRole.Take].OrderBy(call => order[call].End))
        {
            while (coming.TryPeek(out var put) && order[put].Begin <= order[take].End)
                present.Enqueue(coming.Dequeue(), (order[put].IsUnknown, isStack ? -order[put].Begin : order[put].End));
            if (present.TryDequeue(out var taken, out _))
                All.Add(
                    new(
                        taken,
                        take,
                        (order[taken].Begin, Math.Min(order[taken].End, order[take].End)),
                        (order[take].Begin, order[take].End)
                    )
                );
            else
                Strays.Add(take);
        }

        foreach (var put in present.UnorderedItems.Select(each => each.Element).Concat(coming).Where(put => !order[put].IsUnknown))
            All.Add(new(put, -1, (order[put].Begin, order[put].End), (CallInterval.Never, CallInterval.Never)));
    }
}
