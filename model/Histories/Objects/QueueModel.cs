namespace Doorway.Model;

/// <summary>
/// A first-in first-out queue, whose <c>dequeue</c> returns null if it is empty.
/// <para>
/// The order of two enqueues shows only when their items leave, which may be thousands of calls later, and all the choices in between
/// would be tried first. So the model looks ahead: an item may not be enqueued behind one that surely leaves after it.
/// </para>
/// </summary>
internal sealed class QueueModel : ContainerModel
{
    // A meaning has the code of the item.
    private const int Enqueue = 0,
        Dequeue = 1,
        DequeueAny = 2;
    private const int MostShown = 6;

    private readonly Vocabulary words;
    private readonly int[] first;
    private readonly QueueStates states = new();

    /// <summary>By item, the calls of the history that enqueue it and those that dequeue it. Under null are the dequeues that have none.</summary>
    private readonly Dictionary<int, List<int>> enqueues = [],
        dequeues = [];

    /// <summary>By state, an item in it that cannot leave until late, or -1.</summary>
    private readonly List<int> laggards = [-1];
    private readonly List<int> unknownDequeues = [];
    private readonly long initial;

    public QueueModel(History history, int[] calls, Vocabulary words, int[] first, bool isNarrowed = false)
        : base(history, isNarrowed)
    {
        (this.words, this.first) = (words, first);
        var relevant = words.Relevant(calls).ToList();
        relevant.ForEach(each => Index(each.Call, each.Operation == "enqueue"));
        unknownDequeues.Sort((one, other) => history[one].Begin.CompareTo(history[other].Begin));
        foreach (var (call, operation) in relevant)
        {
            if (operation == "enqueue")
                AddEnqueue(call, words.ArgumentOf(call));
            else
                Add(call, history[call].Outcome == CallOutcome.Ok ? new(Dequeue, history[call].Result) : new(DequeueAny), isChecked: true);
        }

        initial = first.Aggregate(QueueStates.Empty, Enqueued);
    }

    public override string Noun => IsNarrowed ? "of the items that matter, the queue" : "the queue";

    public override long Initial => initial;

    public override long Bytes => states.Bytes;

    protected override Container? Container =>
        field ??= !IsNarrowed
            ? new(IsStack: false, IsProved: true, [.. Enumerable.Range(0, Count).Select(call => UseOf(MeaningOf(call)))])
            : null;

    public override void Apply(long state, int call, List<long> next)
    {
        var ((operation, item, _), queue) = (MeaningOf(call), (int)state);
        if (operation == Enqueue && !WouldLeaveTooSoon((int)item, queue))
            next.Add(Enqueued(queue, (int)item));
        else if (operation == Dequeue && item == ValueTable.Null && states.LengthOf(queue) == 0)
            next.Add(queue);
        else if (operation != Enqueue && states.LengthOf(queue) > 0 && (operation == DequeueAny || states.ItemAt(queue, 0) == item))
            next.Add(Noted(states.Dequeue(queue), states.ItemAt(queue, 0) == laggards[queue] ? -1 : laggards[queue]));
    }

    public override bool TryAtOnce(ref long state, int call) =>
        MeaningOf(call) is (Dequeue, ValueTable.Null, _) && states.LengthOf((int)state) == 0;

    public override bool IsDoomed(long state, List<int> ready)
    {
        foreach (var call in ready)
            if (MeaningOf(call) is (Enqueue, var item, _) && WouldLeaveTooSoon((int)item, (int)state))
                return true;
        return false;
    }

    // A dequeue of unknown outcome can wait until an item is in the way of a ready one.
    public override void AddWorthTrying(CallOrder order, long state, int passed, List<int> ready, List<int> kinds)
    {
        var isWanted = ready.Exists(call => MeaningOf(call).Operation == Dequeue);
        kinds.AddRange(order.UnknownKinds.Where(kind => isWanted || MeaningOfKind(kind).Operation == Enqueue));
    }

    public override string Show(long state, List<OrderStep> order)
    {
        var length = states.LengthOf((int)state);
        var shown = Enumerable.Range(0, Math.Min(length, MostShown)).Select(index => Values.Show(states.ItemAt((int)state, index)));
        return $"[{string.Join(',', shown)}{(length > MostShown ? $", and {length - MostShown:N0} more" : "")}]";
    }

    public override IEnumerable<(int Call, string Role)> BearingOn(int call, IReadOnlyList<long> met)
    {
        if (IsNarrowed)
            return base.BearingOn(call, met);
        var fronts = met.Where(state => states.LengthOf((int)state) > 0).Select(state => (long)states.ItemAt((int)state, 0));
        return from item in fronts.Prepend(MeaningOf(call).Argument).Where(item => item != ValueTable.Null).Distinct().Take(3)
            from operation in new[] { Enqueue, Dequeue }
            from cited in Nearest(call, other => other == new Meaning(operation, item), "")
            select cited;
    }

    protected override ObjectModel Narrowed(int[] calls, HashSet<int> items) =>
        new QueueModel(History, calls, words, Array.FindAll(first, items.Contains), isNarrowed: true);

    protected override IEnumerable<int> ItemsAtEnds(long state)
    {
        const int AtEachEnd = 4;
        var length = states.LengthOf((int)state);
        var indexes = Enumerable.Range(0, Math.Min(length, AtEachEnd));
        var items = indexes.Concat(indexes.Select(index => length - 1 - index)).Select(index => states.ItemAt((int)state, index));
        return laggards[(int)state] < 0 ? items : items.Prepend(laggards[(int)state]);
    }

    private static ItemUse UseOf(Meaning meaning) =>
        meaning switch
        {
            (Enqueue, var item, _) => new(ItemRole.Put, (int)item),
            (DequeueAny, _, _) => new(ItemRole.Take),
            (_, ValueTable.Null, _) => new(ItemRole.FindsEmpty),
            _ => new(ItemRole.Take, (int)meaning.Argument),
        };

    private void Index(int call, bool isEnqueue)
    {
        if (!isEnqueue && History[call].Outcome == CallOutcome.Unknown)
        {
            unknownDequeues.Add(call);
            return;
        }

        var (index, item) = isEnqueue ? (enqueues, words.ArgumentOf(call)) : (dequeues, History[call].Result);
        if (isEnqueue && item == ValueTable.Null)
            throw History.Refusal(call, "enqueue needs a value, and not null, which is what an empty queue returns");
        if (!index.TryGetValue(item, out var calls))
            index[item] = calls = [];
        calls.Add(call);
    }

    // An enqueue of unknown outcome is of no use if nobody dequeues its item, and has surely taken effect if that can come from nowhere else.
    private void AddEnqueue(int call, int item)
    {
        if (History[call].Outcome == CallOutcome.Ok || dequeues.ContainsKey(item) && !IsUnique(item))
            Add(call, new(Enqueue, item));
        else if (dequeues.TryGetValue(item, out var takers))
            Add(call, new(Enqueue, item), History[call].Begin, Math.Max(History[call].Begin, History[takers[0]].End), isFollowed: false);
    }

    private bool IsUnique(int item) => enqueues.GetValueOrDefault(item) is [_] && !first.Contains(item);

    /// <summary>The first moment at which an item could leave.</summary>
    private long FirstExit(int item)
    {
        var takers = dequeues.GetValueOrDefault(item);
        if (takers is [var only] && IsUnique(item))
            return History[only].Begin;
        return takers is not null ? long.MinValue
            : unknownDequeues is [var earliest, ..] ? History[earliest].Begin
            : long.MaxValue;
    }

    private bool WouldLeaveTooSoon(int item, int queue) =>
        !IsNarrowed
        && laggards[queue] >= 0
        && dequeues.GetValueOrDefault(item) is [var taker]
        && IsUnique(item)
        && History[taker].End + History.Skew < FirstExit(laggards[queue]);

    private int Enqueued(int queue, int item) =>
        Noted(states.Enqueue(queue, item), laggards[queue] >= 0 && FirstExit(laggards[queue]) > FirstExit(item) ? laggards[queue] : item);

    // Queues with the same items are one state, wherever they occur in the history, so a state can vouch only for an item that it still has.
    private int Noted(int queue, int laggard)
    {
        if (queue == laggards.Count)
            laggards.Add(laggard);
        return queue;
    }
}
