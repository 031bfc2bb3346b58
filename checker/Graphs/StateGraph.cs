using System.Runtime.CompilerServices;

namespace Doorway.Checker;

/// <summary>All reachable states of a protocol's tables, and the arcs from those that may lie on a loop. It knows where each process is.</summary>
internal sealed unsafe class StateGraph : SearchGraph
{
    private readonly Tabulator source;
    private readonly BitField[] fields;

    /// <summary>By process and node, whether fairness demands a step.</summary>
    private readonly bool[][] mustMove;

    /// <summary>The <paramref name="beginnings"/> are the system's, unless given. The state of an <paramref name="observer"/> is part of each.</summary>
    /// <exception cref="ErrorFoundException">The protocol's code goes wrong in some state.</exception>
    public StateGraph(TransitionSystem system, Func<Tabulator, IEnumerable<int[]>>? beginnings = null, TemporalMonitor? observer = null)
        : this(
            Tabulator.Feed(system, observer is null ? [] : [observer], keepsStutter: true, source =>
                (source, Exploration.Run(source, beginnings?.Invoke(source)))
            )
        ) { }

    private StateGraph((Tabulator Source, Exploration Search) done)
        : base(done.Search, [.. done.Source.Tables.Processes.Select((_, p) => done.Source.System.MayLoop(p))])
    {
        source = done.Source;
        fields = source.Layout.Fields;
        mustMove =
        [
            .. Tables.Processes.Select(
                (_, p) => System.Nodes(p).ConvertAll(node => Liveness.MustMove(Tables.Declaration, node.Section)).ToArray()
            ),
        ];
    }

    public TransitionSystem System => source.System;

    public MediumInGraph Medium =>
        field ??= System is SurroundingsSystem around ? new SurroundingsInGraph(this, around) : new PartsInGraph(this);

    public bool HasCutOff => source.SawCutOff;

    public bool HasCoin => source.SawCoin;

    /// <summary>Whether the arrays of one search for components should be freed before the next takes as much again.</summary>
    public bool IsWorthCollecting => Size > 1_000_000;

    /// <summary>Where a process is in a state.</summary>
    public Node NodeAt(int id, int process) => System.Nodes(process)[NodeOf(id, process)];

    /// <summary>The number of that node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NodeOf(int id, int process) => fields[process].Read(States[id]);

    /// <summary>Marks every id that belongs to a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool[] All()
    {
        var marks = new bool[Size];
        for (var id = 0; id < Size; id++)
            marks[id] = States.Exists(id);
        return marks;
    }

    /// <summary>Marks those states of <paramref name="among"/> in which the node of <paramref name="process"/> passes a test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool[] Where(int process, Func<Node, bool> test, bool[] among)
    {
        var passes = System.Nodes(process).Select(test).ToArray();
        if (!passes.Contains(false))
            return among;
        var marks = new bool[Size];
        var field = fields[process];
        for (var id = 0; id < Size; id++)
            marks[id] = among[id] && passes[field.Read(States[id])];
        return marks;
    }

    /// <summary>Marks those states of <paramref name="among"/> in which the observer's property has a pending obligation.</summary>
    public bool[] Pending(bool[] among)
    {
        var observer = source.Layout.Monitors;
        return [.. among.Select((isAmong, id) => isAmong && TemporalMonitor.IsPendingIn(source.Monitors.Saved(observer.Read(States[id]))))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MustMove(int id, int process) => mustMove[process][NodeOf(id, process)];

    public ProcessSet MustMove(int id)
    {
        var processes = new ProcessSet();
        for (var p = 0; p < mustMove.Length; p++)
            if (MustMove(id, p))
                processes.Add(p);
        return processes;
    }

    /// <summary>Whether the process is at a strong wait that cannot fail in this state.</summary>
    public bool CanPassStrongWait(int id, int process)
    {
        foreach (var arc in From(id))
            if (arc.Has(MoveTraits.Blocked) && arc.Mover == Mover.Process(process))
                return false;
        return NodeAt(id, process).IsStrongWait;
    }

    /// <summary>What one field of a state holds.</summary>
    public int FieldOf(int id, int field) => fields[field].Read(States[id]);

    /// <summary>A shortest way to a state, then perhaps a loop from there, and what comes afterwards.</summary>
    public Route RouteTo(int id, List<(int From, Arc Arc)>? loop = null, List<Choice>? afterwards = null)
    {
        var (beginning, prefix) = Search.PathTo(id);
        return System.RouteOf(Search.PartsOf(beginning), prefix, loop is null ? null : StepsOf(loop), afterwards);
    }

    /// <summary>One arc of a channel may be fair to several messages, so a loop is gone round until each of those has had its turn.</summary>
    private List<Choice> StepsOf(List<(int From, Arc Arc)> loop)
    {
        var options = loop.ConvertAll(step => step.Arc.Mover.IsPart ? ChoicesOf(step.From, step.Arc) : [ChoiceOf(step.From, step.Arc)]);
        var turns = options.Select(choices => choices.Count).DefaultIfEmpty().Max();
        return [.. from turn in Enumerable.Range(0, turns) from choices in options select choices[turn % choices.Count]];
    }
}
