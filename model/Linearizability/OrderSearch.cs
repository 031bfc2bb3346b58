namespace Doorway.Model;

internal enum OrderOutcome
{
    Found,
    None,

    /// <summary>The search has used up its moves, and can be run again to go on.</summary>
    GaveUp,
}

/// <summary>Where an order can begin: a state, and those of the first calls that have taken effect already.</summary>
internal sealed record OrderRoot(long State, int[] Done);

/// <summary>A call in an order, with the state that it leaves, and how many ends have been passed by then.</summary>
internal readonly record struct OrderStep(int Call, long State, int Passed);

/// <summary>
/// Looks for an order of a history's calls that explains their results. The method is that of Wing and Gong, "Testing and Verifying
/// Concurrent Objects", with the memory of positions that Lowe adds in "Testing for Linearizability": from each position it lets one ready
/// call take effect, and it never goes on from the same position twice. So it finds an order if there is one.
/// <para>
/// Calls of unknown outcome would make the positions exponentially many. Three facts keep them few. Calls that are alike are
/// interchangeable, so only their number counts. A position that has spent fewer of each kind is never worse. And a history that has no
/// order even if each may take effect again and again has none at all, which a search that <paramref name="reusesUnknown"/> shows
/// without counting.
/// </para>
/// <para>
/// The search goes on from the position that has got furthest, as a depth-first one would. But each call of unknown outcome sets a
/// position back by some calls, so that other orders of the last few are tried before one is spent.
/// </para>
/// </summary>
internal sealed class OrderSearch(CallOrder order, CallEffects effects, IReadOnlyList<OrderRoot> roots, bool reusesUnknown = false)
{
    private const int PriceOfUnknown = 32;

    private readonly Positions positions = new(comparesSpending: !reusesUnknown);
    private readonly PriorityQueue<int, long> agenda = new();
    private readonly List<int> ready = [];
    private readonly List<long> outcomes = [];
    private readonly List<int> kinds = [];
    private bool hasBegun;
    private long moves;

    /// <summary>How many ends an order must pass. By default, all.</summary>
    public int Goal { get; init; } = order.Count;

    /// <summary>The position that has passed the most ends, or -1 if no root could be used.</summary>
    public int Best { get; private set; } = -1;

    /// <summary>How many ends that one has passed.</summary>
    public int Furthest => Best < 0 ? 0 : positions[Best].Passed;

    public long Bytes => positions.Bytes;

    public long Moves => moves + positions.Work + effects.Work;

    /// <summary>Goes on for about so many moves.</summary>
    public OrderOutcome Run(long mostMoves)
    {
        var limit = Moves + mostMoves;
        if (!hasBegun)
            Begin();
        while (Best < 0 || Furthest < Goal)
        {
            if (Moves >= limit)
                return OrderOutcome.GaveUp;
            if (!agenda.TryPeek(out var number, out _))
                return OrderOutcome.None;
            Expand(number);
        }

        return OrderOutcome.Found;
    }

    /// <summary>The order that leads to a position, and the root that it begins at.</summary>
    public (OrderRoot Root, List<OrderStep> Steps) OrderTo(int number)
    {
        Stack<int> path = [];
        for (; positions[number].Parent >= 0; number = positions[number].Parent)
            path.Push(number);
        var root = roots[positions[number].Call];
        List<OrderStep> steps = [];
        var at = StartAt(root);
        Settle(ref at, steps);
        foreach (var next in path)
        {
            Step(ref at, positions[next].Call, positions[next].StateAfterCall, steps);
            Settle(ref at, steps);
        }

        return (root, steps);
    }

    /// <summary>The positions at which a call is ready, those that have got furthest first. Each has its state, and its ready calls.</summary>
    public IEnumerable<(int Number, long State, int[] Ready)> WhereReady(int call) =>
        Enumerable
            .Range(0, positions.Count)
            .Where(number => positions.ReadyAt(number).Contains(call))
            .OrderByDescending(number => (positions[number].Passed, -positions.Spendings[positions[number].Spending].Total))
            .Select(number => (number, positions[number].State, positions.ReadyAt(number).ToArray()));

    private void Begin()
    {
        hasBegun = true;

        // Among equals the latest position goes first, and so should the first root.
        for (var k = roots.Count - 1; k >= 0; k--)
            Reach(StartAt(roots[k]) with { Call = k }, Spending.Nothing);
    }

    private Position StartAt(OrderRoot root)
    {
        var at = new Position { Parent = -1, State = root.State };
        order.Start(ready);
        foreach (var call in root.Done)
            Step(ref at, call, root.State);
        return at;
    }

    /// <summary>Tries the position's next ready call or, after all of those, the calls of unknown outcome.</summary>
    private void Expand(int number)
    {
        var from = positions[number];
        var candidates = positions.ReadyAt(number);
        positions[number].Tried++;
        moves++;
        if (from.Tried >= candidates.Length - 1)
            agenda.Dequeue();
        if (from.Tried == candidates.Length)
        {
            TryUnknown(number);
            return;
        }

        if (from.Tried == candidates.Length - 1 && order.UnknownKinds.Length > 0)
            Schedule(number, further: 1);
        var call = candidates[from.Tried];
        foreach (var other in candidates)
            if (other != call && order.CanStandIn(other, call))
                return;
        Try(number, call, positions.Spendings[from.Spending]);
    }

    private void TryUnknown(int number)
    {
        var from = positions[number];
        var spent = positions.Spendings[from.Spending];
        kinds.Clear();
        Load(number);
        effects.AddWorthTrying(order, from.State, from.Passed, ready, kinds);
        for (var k = kinds.Count - 1; k >= 0; k--)
        {
            moves++;
            Load(number);
            var available = order.Available(kinds[k], from.Passed, ready);
            if (available == 0)
                continue;
            var alike = order.UnknownOf(kinds[k]);
            var used = reusesUnknown ? 0 : spent.CountOf(kinds[k], order[alike[0]].Begin);
            if (used < available)
                Try(number, alike[used], spent.With(kinds[k], used + 1, order.Deadline(from.Passed)));
        }
    }

    private void Try(int number, int call, Spending spending)
    {
        outcomes.Clear();
        effects.Apply(positions[number].State, call, outcomes);
        if (effects.MayHaveHappened(call) && call == order.Due(positions[number].Passed))
            outcomes.Add(positions[number].State);
        foreach (var state in outcomes)
        {
            var at = positions[number] with { Parent = number, Call = call, StateAfterCall = state, Tried = 0 };
            Load(number);
            Step(ref at, call, state);
            Reach(at, spending);
        }
    }

    private void Reach(Position at, Spending spending)
    {
        Settle(ref at);
        if (!positions.TryAdd(at, spending, ready))
            return;
        var number = positions.Count - 1;
        if (Best < 0 || at.Passed > Furthest)
            Best = number;
        if (ready.Count > 0 && !effects.IsDoomed(at.State, ready))
            Schedule(number, further: 0);
    }

    /// <summary>Puts a position on the agenda, as if it had spent some <paramref name="further"/> calls of unknown outcome.</summary>
    private void Schedule(int number, int further)
    {
        ref var at = ref positions[number];
        var progress = at.Depth - (long)PriceOfUnknown * (positions.Spendings[at.Spending].Total + further);
        agenda.Enqueue(number, -((progress << 32) + number));
    }

    private void Load(int number)
    {
        ready.Clear();
        ready.AddRange(positions.ReadyAt(number));
    }

    private void Step(ref Position at, int call, long state, List<OrderStep>? steps = null)
    {
        at.State = state;
        if (!order[call].IsUnknown)
        {
            order.Take(call, ref at.Passed, ready);
            at.Depth++;
        }

        steps?.Add(new(call, state, at.Passed));
    }

    /// <summary>Takes all the calls that are best taken at once.</summary>
    private void Settle(ref Position at, List<OrderStep>? steps = null)
    {
        for (var k = 0; k < ready.Count && at.Passed < Goal; k++)
        {
            var state = at.State;
            if (!effects.TryAtOnce(ref state, ready[k]))
                continue;
            moves++;
            Step(ref at, ready[k], state, steps);
            k = -1;
        }
    }
}
