namespace Doorway.Model;

/// <summary>An object that may be a <see cref="Model.Container"/>, so that its order can be planned, and the calls on a few items can refute it.</summary>
internal abstract class ContainerModel(History history, bool isNarrowed) : ObjectModel(history)
{
    private PlannedOrder? planned;

    /// <summary>Whether it has only the calls on some items.</summary>
    protected bool IsNarrowed => isNarrowed;

    /// <summary>Null if it is none, or if it <see cref="IsNarrowed"/> already.</summary>
    protected abstract Container? Container { get; }

    public override FittingOrder? Plan()
    {
        if (planned is null && Container is { } container)
        {
            // Clocks are mostly better than the skew allows, and a plan that keeps to them keeps each process's calls in their order.
            planned = new(this, container, OrderUnder(skew: 0));
            if (planned.Order.StuckAt is not null && History.Skew > 0)
                planned = new(this, container, OrderUnder(History.Skew));
        }

        return planned?.Order;
    }

    public override IEnumerable<ObjectModel> Narrowings(IEnumerable<(long State, int[] Ready)> stuck)
    {
        Plan();
        if (Container is not { IsProved: true, Uses: var uses })
            return [];
        var positions = stuck.ToList();
        var met = positions.SelectMany(position => position.Ready).Select(call => uses[call].Item).OfType<int>();
        var groups = Model
            .Container.Groups(planned!.Suspects)
            .Concat(Model.Container.Groups(met.Concat(positions.SelectMany(position => ItemsAtEnds(position.State)))));

        // It may take all the lost items to show that the takes of unknown outcome are too few.
        var withLost = Array.Exists(uses, use => use is { Role: ItemRole.Take, Item: null }) ? planned.Suspects.Take(4) : [];
        var byItem = Enumerable.Range(0, Count).Where(call => uses[call].Role != ItemRole.Idle).ToLookup(call => uses[call].Item);
        return groups
            .Concat(withLost.Select(item => planned.Lost.Append(item).ToHashSet()))
            .Select(items => Narrowed([.. items.SelectMany(item => byItem[item]).Concat(byItem[null]).Order().Select(SourceOf)], items));
    }

    // Where only the calls on a few items are left, those are what a reader wants to see.
    public override IEnumerable<(int Call, string Role)> BearingOn(int call, IReadOnlyList<long> states)
    {
        var all = Enumerable.Range(0, isNarrowed ? Count : 0);
        var items = all.Select(other => History[SourceOf(other)].Argument).Where(item => item != ValueTable.Null).ToHashSet();
        return from other in all
            where items.Contains(History[SourceOf(other)].Argument) || items.Contains(History[SourceOf(other)].Result)
            orderby Math.Abs(other - call)
            select (other, "");
    }

    /// <summary>The model of some calls of the history, which are all those on some items, and those on none.</summary>
    protected abstract ObjectModel Narrowed(int[] calls, HashSet<int> items);

    /// <summary>The items of a state that are likeliest to be in the way.</summary>
    protected virtual IEnumerable<int> ItemsAtEnds(long state) => [];
}
