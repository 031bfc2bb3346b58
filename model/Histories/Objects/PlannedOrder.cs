namespace Doorway.Model;

/// <summary>
/// An order of a container's calls that was planned from the whole history, as a search that goes call by call learns of a wrong choice too
/// late. A plan is only a guess, so it is followed step by step with the model itself, as far as it fits.
/// </summary>
internal sealed class PlannedOrder
{
    /// <summary>So many of the last puts are suspects, as the very last ones may overlap the put of the item that is out of place.</summary>
    private const int LastPuts = 16;

    private readonly ObjectModel model;
    private readonly ItemUse[] uses;
    private readonly CallOrder order;
    private readonly List<int> ready = [];
    private readonly List<int> taken = [];
    private readonly List<long> next = [];
    private readonly bool[] isDone;
    private long state;
    private int passed;

    public PlannedOrder(ObjectModel model, Container container, CallOrder order)
    {
        (this.model, this.order, uses, state, isDone) = (model, order, container.Uses, model.Initial, new bool[model.Count]);
        var stays = new ItemStays(container, order);
        var stack = container.IsStack ? new StackPlan(stays, order) : null;
        var plan = Array.ConvertAll(stack is null ? QueuePlan.Of(stays, order) : [stack.Calls], calls => new Queue<int>(calls));
        order.Start(ready);
        while (!IsWhole && (TakeOneWithoutEffect() || Array.Exists(plan, TakeNext))) { }

        Lost = [.. stays.All.Where(stay => stay.IsLost).Select(stay => uses[stay.Put].Item!.Value)];
        if (IsWhole)
            return;
        var due = order.Due(passed);
        var inTheWay = (stack?.Tangle ?? []).Concat(
            uses[due].Role == ItemRole.FindsEmpty ? ItemStays.Covering(stays.All, order[due].Begin, order[due].End + 1) : []
        );
        var calls = stays
            .Strays.Take(1)
            .Concat(inTheWay.Select(stay => stay.Put))
            .Append(due)
            .Concat(plan.SelectMany(left => left.Take(4)))
            .Concat(ready)
            .Concat(taken.Where(call => uses[call].Role == ItemRole.Put).TakeLast(LastPuts));
        Suspects = [.. calls.Select(call => uses[call].Item).OfType<int>()];
    }

    /// <summary>As far as the plan fits.</summary>
    public FittingOrder Order => new(taken, IsWhole ? null : order.Due(passed));

    /// <summary>The items that stood in its way, the likeliest first.</summary>
    public int[] Suspects { get; } = [];

    /// <summary>The items that nobody is known to have taken.</summary>
    public int[] Lost { get; }

    private bool IsWhole => passed == order.Count;

    private bool TakeOneWithoutEffect()
    {
        for (var k = 0; k < ready.Count; k++)
            if (uses[ready[k]].Role is not (ItemRole.Put or ItemRole.Take) && TryTake(ready[k]))
                return true;
        return false;
    }

    private bool TakeNext(Queue<int> planned)
    {
        if (!planned.TryPeek(out var call) || !IsReady(call) || !TryTake(call))
            return false;
        planned.Dequeue();
        return true;
    }

    private bool IsReady(int call) =>
        order[call].IsUnknown
            ? !isDone[call] && order[call].Begin <= order.Deadline(passed) && (order[call].Previous < 0 || isDone[order[call].Previous])
            : ready.Contains(call);

    private bool TryTake(int call)
    {
        next.Clear();
        model.Apply(state, call, next);
        if (next.Count == 0)
            return false;
        (state, isDone[call]) = (next[0], true);
        taken.Add(call);
        if (!order[call].IsUnknown)
            order.Take(call, ref passed, ready);
        return true;
    }
}
