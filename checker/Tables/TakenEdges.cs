namespace Doorway.Checker;

/// <summary>One edge of a process's own table, before any merging.</summary>
internal readonly record struct TakenEdge(int Process, Node From, long Input, Edge Edge)
{
    public bool IsCutOff => Edge.Target?.Section == Section.CutOff;

    /// <summary>Whether the step is one of a call, and does not end it.</summary>
    public bool IsInCall =>
        From.Operation >= 0 && !Edge.IsStimulus && !Array.Exists(Edge.Step, e => e.CompletesOperation || e.Kind == EventKind.TimeOut);
}

/// <summary>
/// The edges that searches have taken, followed back into the code's own states. A merged node stands for several of those, so this may
/// have too many, but only such as behave like one that was taken.
/// </summary>
internal sealed class TakenEdges
{
    private readonly SearchTables tables;

    /// <summary>
    /// Collects the edges that any search has taken so far, unless another test says which edges of the searched tables count.
    /// </summary>
    public TakenEdges(SearchTables tables, Predicate<Edge>? counts = null)
    {
        this.tables = tables;
        for (var p = 0; p < tables.Processes.Length; p++)
        {
            var table = tables.Processes[p].Unmerged;
            var isMerged = tables.Processes[p] != tables.Processes[p].Unmerged;
            List<Node> nodes = tables.Declaration.Fault == Fault.Transient ? [.. table.Nodes] : [table.First];
            var seen = nodes.ToHashSet();
            var steps = new Dictionary<Edge, Event[]>();
            for (var k = 0; k < nodes.Count; k++)
            {
                foreach (var (input, edge) in nodes[k].Edges)
                {
                    var searched = isMerged ? nodes[k].Merged!.Edges[input] : edge;
                    if (!(counts?.Invoke(searched) ?? searched.TakenBy is not null))
                        continue;
                    All.Add(new(p, nodes[k], input, edge));
                    if (isMerged && !steps.TryAdd(searched, edge.Step))
                        AreExact &= CoverAlike(steps[searched], edge.Step);
                    if (edge.Target is { } target && seen.Add(target))
                        nodes.Add(target);
                }
            }
        }
    }

    public List<TakenEdge> All { get; } = [];

    /// <summary>Whether every line and label in them has surely been reached.</summary>
    public bool AreExact { get; } = true;

    /// <summary>An entry or a return counts only in a step that <paramref name="mayComplete"/>, if that is given.</summary>
    public Evidence Evidence(Predicate<TakenEdge>? mayComplete = null)
    {
        var evidence = new Evidence(tables.Processes.Length) { FilledMedium = Array.Exists(tables.Parts, table => table.HasFilled) };
        foreach (var table in tables.Processes)
            evidence.Observe(table.Prologue);
        foreach (var edge in All)
            evidence.Observe(
                mayComplete?.Invoke(edge) == false ? Array.FindAll(edge.Edge.Step, e => !e.CompletesOperation) : edge.Edge.Step
            );
        return evidence;
    }

    /// <summary>Whether a process can go round for ever on the edges that pass a test.</summary>
    public bool Loop(Predicate<TakenEdge> test) => AfterCycles(Moves(All.FindAll(test))).Count > 0;

    /// <summary>Whether a process can change a register as it goes round on such edges, and so keep a count there.</summary>
    public bool LoopWrites(Predicate<TakenEdge> test)
    {
        var edges = All.FindAll(each => each.Edge.Target is not null && test(each));
        var isInLoop = InLoops(edges);
        return edges.Exists(each => isInLoop(each) && Array.Exists(each.Edge.Step, e => e.OnRegister && e.HasEffect));
    }

    /// <summary>Whether a process comes back to a line by such edges, as it does to retry.</summary>
    public bool RepeatLine(Predicate<TakenEdge> test) =>
        AfterCycles(Moves(All.FindAll(each => each.Edge.Target?.Results > 0 && test(each)), LineOf)).Count > 0;

    /// <summary>Whether a process comes back to a line and to the same register there, which a scan does not.</summary>
    public bool RepeatAccess(Predicate<TakenEdge> test) =>
        AfterCycles(Moves(All.FindAll(each => each.Edge.Target?.Results > 0 && test(each)), PlaceOf)).Count > 0;

    /// <summary>
    /// Whether a process comes back to a line by such edges, in a new state each time, and is then cut off: it counts the turns of a
    /// loop that might have no end. A scan does that too, unless it must come back to the <paramref name="sameRegister"/>.
    /// </summary>
    public bool CountToCutOff(Predicate<TakenEdge> test, bool sameRegister)
    {
        var edges = All.FindAll(each => each.Edge.Target is not null && test(each));
        if (!edges.Exists(each => each.IsCutOff))
            return false;
        Func<int, Node, object> placeOf = sameRegister ? PlaceOf : LineOf;
        var isInLoop = InLoops(edges);
        var counting = AfterCycles(
            Moves(edges.FindAll(each => !each.IsCutOff && each.Edge.Target!.Results > 0 && !isInLoop(each)), placeOf)
        );
        return edges.Exists(each => each.IsCutOff && counting.Contains(placeOf(each.Process, each.From)));
    }

    /// <summary>Tells the edges that lie on a cycle of local states, or on the way from one such cycle to another.</summary>
    private static Predicate<TakenEdge> InLoops(List<TakenEdge> edges)
    {
        var moves = Moves(edges);
        var after = AfterCycles(moves);
        var before = AfterCycles(moves.ConvertAll(move => (move.To, move.From)));
        return each => after.Contains(each.From) && before.Contains(each.Edge.Target!);
    }

    private static object PlaceOf(int process, Node node) => (process, Line.Of(node), node.Results > 0 ? node.Next.Id : 0);

    private static object LineOf(int process, Node node) => (process, Line.Of(node));

    private static List<(object From, object To)> Moves(List<TakenEdge> edges, Func<int, Node, object> placeOf) =>
        edges.ConvertAll(each => (placeOf(each.Process, each.From), placeOf(each.Process, each.Edge.Target!)));

    private static List<(object From, object To)> Moves(List<TakenEdge> edges) =>
        edges.FindAll(each => each.Edge.Target is not null).ConvertAll(each => ((object)each.From, (object)each.Edge.Target!));

    /// <summary>The places on a cycle or behind one: those that are left when places with no way in are peeled off.</summary>
    private static HashSet<object> AfterCycles(List<(object From, object To)> moves)
    {
        Dictionary<object, List<object>> onward = [];
        Dictionary<object, int> waysIn = [];
        foreach (var (from, to) in moves)
        {
            if (!onward.TryAdd(from, [to]))
                onward[from].Add(to);
            waysIn[to] = waysIn.GetValueOrDefault(to) + 1;
        }

        for (var peeled = new Stack<object>(onward.Keys.Where(place => !waysIn.ContainsKey(place))); peeled.TryPop(out var place); )
        {
            waysIn.Remove(place);
            foreach (var to in onward.GetValueOrDefault(place) ?? [])
            {
                waysIn[to]--;
                if (waysIn[to] == 0)
                    peeled.Push(to);
            }
        }

        return [.. waysIn.Keys];
    }

    private static bool CoverAlike(Event[] step, Event[] other)
    {
        if (step.Length != other.Length)
            return false;
        for (var k = 0; k < step.Length; k++)
            if (step[k].Kind != other[k].Kind || step[k].Id != other[k].Id || step[k].Site != other[k].Site)
                return false;
        return true;
    }
}
