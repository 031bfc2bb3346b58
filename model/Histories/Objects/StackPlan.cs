namespace Doorway.Model;

/// <summary>
/// Guesses the order of the calls on a stack. An item is surely there from its put's return to its take's call. While such intervals overlap
/// the stack is never empty, so one item must be able to lie at the bottom throughout. It is put at the beginning and taken at the end, and
/// the others are ordered in the same way without it.
/// </summary>
internal sealed class StackPlan
{
    /// <summary>An item is looked at once for each one below it, which takes too long on a stack that is very deep.</summary>
    private const long MostSteps = 100_000_000;

    private readonly List<(long Moment, int Call)> steps = [];

    public StackPlan(ItemStays stays, CallOrder order)
    {
        var all = WithBlindTakes(stays, order);
        Nest(all.FindAll(stay => stay.Out.From > stay.In.By));

        // An item that can leave as soon as it has come is in nobody's way.
        foreach (var stay in all.Where(stay => stay.Out.From <= stay.In.By))
            steps.AddRange((Math.Max(stay.In.From, stay.Out.From), stay.Put), (Math.Max(stay.In.From, stay.Out.From), stay.Take));
    }

    public List<int> Calls => [.. steps.OrderBy(step => step.Moment).Select(step => step.Call)];

    /// <summary>The first items that were found to overlap with none that could lie at the bottom.</summary>
    public List<Stay> Tangle { get; private set; } = [];

    /// <summary>The earliest takes of unknown outcome go to the lost items that are soonest in the way, of one below them or of an empty stack.</summary>
    private static List<Stay> WithBlindTakes(ItemStays stays, CallOrder order)
    {
        var lost = stays.All.FindAll(stay => stay.IsLost);
        if (stays.BlindTakes.Count == 0 || (long)lost.Count * stays.All.Count > 10 * MostSteps)
            return stays.All;
        long InTheWayFrom(Stay stay) =>
            stays
                .All.TakeWhile(below => below.In.By < stay.In.From)
                .Where(below => below.Out.From > stay.In.By)
                .Select(below => below.Out.By)
                .Concat(stays.Empties.Where(call => order[call].Begin > stay.In.By).Select(call => order[call].End))
                .Append(CallInterval.Never)
                .Min();
        var takers = lost.OrderBy(InTheWayFrom).Zip(stays.BlindTakes).ToDictionary(each => each.First.Put, each => each.Second);
        return stays.All.ConvertAll(stay =>
            takers.TryGetValue(stay.Put, out var take) ? stay with { Take = take, Out = (order[take].Begin, CallInterval.Never) } : stay
        );
    }

    private void Nest(List<Stay> byArrival)
    {
        // What is left to do, the earliest on top: items to order, or a take to add.
        Stack<(List<Stay>? Items, long Moment, int Take)> agenda = new([(byArrival, 0, -1)]);
        for (var work = 0L; work < MostSteps && agenda.TryPop(out var next); work += next.Items?.Count ?? 0)
        {
            if (next.Items is not { } items)
            {
                steps.Add((next.Moment, next.Take));
                continue;
            }

            var groups = Overlapping(items);
            if (groups is not [var (only, to)])
            {
                Enumerable.Reverse(groups).ToList().ForEach(group => agenda.Push((group.Items, 0, -1)));
                continue;
            }

            var from = only[0].In.By;
            var bottoms = only.FindAll(stay => stay.In.From <= from && stay.Out.By >= to);
            if (bottoms.Count == 0 && Tangle.Count == 0)
                Tangle = [.. ItemStays.Covering(only, from + 1, to).Take(100)];
            foreach (var stay in bottoms.Count == 0 ? [only[0]] : bottoms.OrderByDescending(stay => stay.IsLost).ToList())
            {
                steps.Add((from, stay.Put));
                only.RemoveAt(only.FindIndex(each => each.Put == stay.Put));
                if (!stay.IsLost)
                    agenda.Push((null, Math.Min(to, stay.Out.By), stay.Take));
            }

            agenda.Push((only, 0, -1));
        }
    }

    /// <summary>Splits items where the stack can be empty. Each group has the moment before which it cannot be.</summary>
    private static List<(List<Stay> Items, long To)> Overlapping(List<Stay> byArrival)
    {
        List<(List<Stay> Items, long To)> groups = [];
        foreach (var stay in byArrival)
        {
            if (groups.Count == 0 || stay.In.By >= groups[^1].To)
                groups.Add(([], stay.Out.From));
            groups[^1].Items.Add(stay);
            groups[^1] = (groups[^1].Items, Math.Max(groups[^1].To, stay.Out.From));
        }

        return groups;
    }
}
