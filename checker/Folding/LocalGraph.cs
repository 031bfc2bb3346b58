namespace Doorway.Checker;

/// <summary>
/// A step between two places, and the number of what a view shows of it. One that leaves a malfunction has many <paramref name="Inputs"/>.
/// </summary>
internal readonly record struct LocalStep(long Input, int Target, int Shown, long[]? Inputs = null)
{
    public const int Hidden = -1;
}

/// <summary>
/// One process under a view, with every step still apart. A place is a node of its table together with the values that it knows, so a
/// read of one of those has a single outcome.
/// </summary>
internal sealed class LocalGraph
{
    private const int MostPlaces = 200_000;

    /// <summary>Stands for the known values while the process malfunctions, as it then knows none.</summary>
    private static readonly Valuation Malfunctioning = new(-1);

    private readonly View view;
    private readonly Func<Node, Malfunction?> malfunctionFrom;
    private readonly Dictionary<(int Node, Valuation Values), int> numbers = [];
    private readonly List<(Node Node, Valuation Values)> places = [];
    private readonly Dictionary<long[], int> spellings = new(ContentComparer.Comparer);
    private readonly Dictionary<Edge, int[]> shown = [];

    private LocalGraph(View view, int process, Func<Node, Malfunction?> malfunctionFrom)
    {
        this.view = view;
        this.malfunctionFrom = malfunctionFrom;
        Known = new(view, process);
    }

    public KnownValues Known { get; }

    /// <summary>By the known values, the place where the process begins.</summary>
    public Dictionary<Valuation, int> Firsts { get; } = [];

    /// <summary>By place, the steps that leave it.</summary>
    public List<LocalStep[]> Steps { get; } = [];

    public List<VisibleStep> Visible { get; } = [];

    /// <summary>Builds the graph of a process. Returns null if it would be too large.</summary>
    public static LocalGraph? Of(View view, int process, Func<Node, Malfunction?> malfunctionFrom)
    {
        var graph = new LocalGraph(view, process, malfunctionFrom);
        if (!graph.Known.AreFew)
            return null;
        foreach (var values in graph.Known.Beginnings())
            graph.Firsts[values] = graph.PlaceOf(view.Tables.Processes[process].First, values);
        for (List<LocalStep> steps = []; graph.Steps.Count < graph.places.Count; steps.Clear())
        {
            if (graph.places.Count > MostPlaces)
                return null;
            var (node, values) = graph.places[graph.Steps.Count];
            if (values == Malfunctioning)
                graph.AddExits(node, steps);
            else
                graph.AddSteps(node, values, steps);
            graph.Steps.Add([.. steps]);
        }

        if (view.KeepsSections)
            graph.ShowLoops();
        return graph;
    }

    public Node NodeAt(int place) => places[place].Node;

    public Malfunction? MalfunctionAt(int place) => places[place].Values == Malfunctioning ? malfunctionFrom(NodeAt(place)) : null;

    /// <summary>Null if the process shows no such step.</summary>
    public int? NumberOf(VisibleStep step) => spellings.TryGetValue(step.Spell(view), out var number) ? number : null;

    private void AddSteps(Node node, Valuation values, List<LocalStep> steps)
    {
        var known = node is { Results: > 0, Next: { Kind: EventKind.Read or EventKind.Update, Id: var read } }
            ? Known.Read(values, read)
            : null;
        foreach (var input in view.Use.Inputs(node))
        {
            if (input != Node.FaultBegins && input != (known ?? input))
                continue;
            var edge = node.Edges[input];
            var target = edge.Target ?? node;
            if (input == Node.FaultBegins && !view.ObservesRegisters && malfunctionFrom(target) is { } malfunction)
            {
                steps.Add(new(input, PlaceOf(target, Malfunctioning), Setting(edge, malfunction, null)));
                continue;
            }

            var after = edge.Action is { OnRegister: true, Kind: not EventKind.Read } write
                ? Known.With(values, write.Id, write.Written)
                : values;
            if (!shown.ContainsKey(edge))
                shown[edge] = Show(node, edge);
            foreach (var number in shown[edge])
                steps.Add(new(input, PlaceOf(target, after), number));
        }
    }

    private void AddExits(Node node, List<LocalStep> steps)
    {
        var malfunction = malfunctionFrom(node)!;
        foreach (var (inputs, last, values) in malfunction.Exits)
        {
            var known = Known.Of(register => values[Array.FindIndex(malfunction.Owned, each => each.Id == register)]);
            steps.Add(new(0, PlaceOf(last.Target!, known), Setting(last, malfunction, values), inputs));
        }
    }

    private int Setting(Edge edge, Malfunction malfunction, long[]? values) =>
        Intern(
            new(
                Array.FindAll(edge.Step, e => !e.OnRegister && view.Shows(e)),
                TransitionSystem.NoRegister,
                [.. malfunction.Owned.Select((register, k) => (register.Id, values?[k])).Where(each => view.Keeps(each.Id))]
            )
        );

    // The end of a write may leave any of several values, and is then as many steps.
    private int[] Show(Node from, Edge edge)
    {
        var events = Array.FindAll(edge.Step, e => view.Shows(e));
        if (events.Length == 0 && !view.Shows(from.Section, edge.Target!.Section))
            return [LocalStep.Hidden];
        var action = edge.Action;
        if (!view.IsShared(action))
            return [Intern(new(events, TransitionSystem.NoRegister, []))];
        var results =
            action.Kind != EventKind.EndWrite ? [action.Value]
            : view.Declaration.Registers[action.Id].Rules.SeveralWriters ? view.Use.Values[action.Id]
            : [action.Written];
        return
        [
            .. results.Select(result =>
                Intern(new(Array.ConvertAll(events, e => e.IsAction ? e with { Value = result } : e), action.Id, []))
            ),
        ];
    }

    // Shows one step of every loop that has only hidden ones: the step that closes it in a depth-first walk.
    private void ShowLoops()
    {
        var nextStep = new int[places.Count];
        var isOpen = new bool[places.Count];
        var path = new Stack<int>();
        for (var root = 0; root < places.Count; root++)
        {
            for (path.Push(root); path.TryPeek(out var place); )
            {
                isOpen[place] = nextStep[place] < Steps[place].Length;
                if (!isOpen[place])
                {
                    path.Pop();
                    continue;
                }

                ref var step = ref Steps[place][nextStep[place]];
                nextStep[place]++;
                if (step.Shown != LocalStep.Hidden)
                    continue;
                if (isOpen[step.Target])
                    step = step with { Shown = Intern(new([], TransitionSystem.NoRegister, [])) };
                else
                    path.Push(step.Target);
            }
        }
    }

    private int Intern(VisibleStep step)
    {
        var spelling = step.Spell(view);
        if (spellings.TryAdd(spelling, Visible.Count))
            Visible.Add(step);
        return spellings[spelling];
    }

    private int PlaceOf(Node node, Valuation values)
    {
        if (numbers.TryAdd((node.Id, values), places.Count))
            places.Add((node, values));
        return numbers[(node.Id, values)];
    }
}
