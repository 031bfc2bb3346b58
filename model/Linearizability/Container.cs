namespace Doorway.Model;

/// <summary>What a call does to a stack or a queue.</summary>
internal enum ItemRole
{
    Put,
    Take,

    /// <summary>It returns the next item, and leaves it there.</summary>
    Peek,
    FindsEmpty,

    /// <summary>It has no effect, and says nothing of any item: a put that found no room, or a peek of unknown outcome.</summary>
    Idle,
}

/// <summary>A call's role, and the number of its item. A take whose result is unknown has none.</summary>
internal readonly record struct ItemUse(ItemRole Role, int? Item = null)
{
    /// <summary>Whether the call belongs to the part of a history that has only some items.</summary>
    public bool IsKeptWith(IReadOnlySet<int> items) => Item is { } item ? items.Contains(item) : Role != ItemRole.Idle;
}

/// <summary>
/// An object that behaves as a stack or a queue, with what each call of a history does to it. The order of two puts shows only when their
/// items leave, so the orders of a few hundred calls are already too many to rule out. But a history of such an object that has an order still
/// has one if all calls on some items are left out. So the calls on a few items can refute it.
/// </summary>
/// <param name="IsStack">Whether the last item in is the first out.</param>
/// <param name="IsProved">Whether it surely behaves so with any items. If not, it may guide a search, and refutes nothing.</param>
/// <param name="Uses">By call.</param>
internal sealed record Container(bool IsStack, bool IsProved, ItemUse[] Uses)
{
    private const int MostSuspects = 48;

    /// <summary>The groups of items with which to try a refutation, the smallest first.</summary>
    public static IEnumerable<HashSet<int>> Groups(IEnumerable<int> suspects)
    {
        int[] items = [.. suspects.Distinct().Take(MostSuspects)];
        var pairs = items.SelectMany((item, k) => items.Take(k).Select(other => new HashSet<int> { other, item }));
        var firstFew = Enumerable.Range(3, Math.Max(0, items.Length - 2)).Select(count => items[..count].ToHashSet());
        return items.Select(item => new HashSet<int> { item }).Concat(pairs).Concat(firstFew);
    }

    /// <summary>The most items that some calls could leave in it at once, if <paramref name="changes"/> are +1 for a put and -1 for a take.</summary>
    public static int MostHeld(IEnumerable<(long Moment, int Change)> changes) =>
        changes
            .OrderBy(each => (each.Moment, -each.Change))
            .Aggregate((Now: 0, Most: 0), (held, each) => (held.Now + each.Change, Math.Max(held.Most, held.Now + each.Change)))
            .Most;
}
