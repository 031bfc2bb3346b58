namespace Doorway.Checker;

/// <summary>A process's automaton, (local state, result) to (step, local state), filled in by replaying its code.</summary>
internal sealed class ProcessTable
{
    /// <summary>What one edge costs besides its replay, in replayed steps.</summary>
    private const int EdgeCost = 200;
    private const int ErrorCost = 2000;

    /// <summary>How many words of a local state, or ticks of the guard, cost as much as a replayed step.</summary>
    private const int SmallThingsPerStep = 16;

    /// <summary>Of the nodes on a path that is longer than <see cref="ShortPath"/>, one in so many gets a checkpoint.</summary>
    private const int CheckpointStride = 4;

    private const int ShortPath = 12;

    private readonly Declaration declaration;
    private readonly IPurityWatch purity;
    private readonly Budget budget;
    private readonly int id;

    private readonly Dictionary<long[], Node> known = new(ContentComparer.Comparer);
    private readonly OrderedDictionary<Stimulus, None> stimuli = [];

    /// <summary>Null unless the protocol has handlers, which make a table so large that its size decides the time.</summary>
    private readonly (StepPool Steps, StateDeltas States)? savings;

    private bool takesCheckpoints;

    public ProcessTable(Declaration declaration, int id, IPurityWatch purity, Budget budget)
    {
        this.declaration = declaration;
        this.id = id;
        this.purity = purity;
        this.budget = budget;
        takesCheckpoints = declaration.Surroundings is { HasHandlers: true };
        savings = takesCheckpoints ? (new(), new()) : null;
        var process = declaration.Spawn(id);
        Prologue = process.Prologue;
        Unmerged = this;
        Intern(process, null, 0);
    }

    public Event[] Prologue { get; }

    public Node First => Nodes[0];

    public List<Node> Nodes { get; private set; } = [];

    /// <summary>The table that this one was merged from, or else this one.</summary>
    public ProcessTable Unmerged { get; }

    public BlockTable Blocks => field ??= new(this);

    /// <summary>Whether it has every edge.</summary>
    public bool IsClosed { get; private set; }

    /// <summary>What it has cost so far, in replayed steps.</summary>
    public long Work { get; private set; }

    /// <summary>Tries every result in every state, for as long as it <paramref name="mayGoOn"/>.</summary>
    public bool Close(Func<bool> mayGoOn)
    {
        for (var k = 0; k < Nodes.Count; k++)
        {
            foreach (var input in Nodes[k].Inputs())
            {
                Follow(Nodes[k], input);
                if (!mayGoOn())
                    return false;
            }
        }

        IsClosed = true;
        return true;
    }

    /// <summary>A closed table, with one node for all that behave alike.</summary>
    public ProcessTable Merge(EventKindSet? observed)
    {
        var merged = (ProcessTable)MemberwiseClone();
        merged.Nodes = Minimizer.Minimize(Nodes, observed);
        return merged;
    }

    /// <summary>The input that stands for a stimulus.</summary>
    public long InputOf(Stimulus stimulus)
    {
        stimuli.TryAdd(stimulus, default, out var place);
        return Node.FaultBegins - 1 - place;
    }

    public Edge Follow(Node node, long result)
    {
        // Only a read, an update and a choice tell the process anything.
        if (result >= 0 && node is { Results: 1, IsBlock: false })
            result = 0;
        if (node.Edges.TryGetValue(result, out var edge))
            return edge;
        budget.Check();
        var ticks = RunningCode.OnThisThread.Ticks;
        var process = takesCheckpoints ? ResumeAt(node) : ReplayTo(node);
        try
        {
            var step = Keep(Take(process, node, result));
            edge = new(step, process.Error is null ? Intern(process, node, result) : null, process.Error);
        }
        catch (BadInputException error)
        {
            edge = new([], null, error);
        }

        Work += (edge.Error is null ? EdgeCost : ErrorCost) + (RunningCode.OnThisThread.Ticks - ticks) / SmallThingsPerStep;
        purity.AfterStep();
        return node.Edges[result] = edge;
    }

    public Span<Event> Take(Automaton process, Node from, long input) =>
        input < Node.FaultBegins ? process.Undergo(stimuli.GetAt((int)(Node.FaultBegins - 1 - input)).Key)
        : input == Node.FaultBegins ? process.TakeFault()
        : from.IsBlock ? process.TakeBlock(from.BlockInputs[(int)input].Choice, from.BlockInputs[(int)input].Read)
        : process.Take(input);

    public Automaton ReplayTo(Node goal)
    {
        var process = declaration.Spawn(id);
        foreach (var node in goal.Lineage())
            Advance(process, node);
        Confirm(process, goal);
        return process;
    }

    /// <summary>Replays from the last checkpoint on the way. The process is valid until the next call.</summary>
    private Automaton ResumeAt(Node goal)
    {
        if (goal.Checkpoint is { } restore)
            return restore();
        if (goal.Depth < ShortPath)
            return ReplayTo(goal);
        var process = ResumeAt(goal.Parent!);
        Advance(process, goal);
        Confirm(process, goal);
        if (takesCheckpoints && goal.Depth % CheckpointStride == 0)
        {
            goal.Checkpoint = process.Checkpoint();
            takesCheckpoints = goal.Checkpoint is not null;
        }

        return process;
    }

    /// <summary>Takes the step by which a node was first reached.</summary>
    private void Advance(Automaton process, Node node)
    {
        Work++;
        if (node.Parent is not null)
            Take(process, node.Parent, node.Via);
        if (process.IsStopped ? node.Results > 0 : !Event.AreAlike(process.Coming, node.Coming))
            throw Rehearsal.NotRepeatable(node.Site, id);
    }

    private void Confirm(Automaton process, Node node)
    {
        if (node.Unconfirmed is { } expected && !ContentComparer.Comparer.Equals(expected, Keep(process.LocalState())))
            throw Rehearsal.NotRepeatable(node.Site, id);
        node.Unconfirmed = null;
    }

    private Event[] Keep(ReadOnlySpan<Event> step) => savings?.Steps.Of(step) ?? step.ToArray();

    private long[] Keep(long[] state) => savings?.States.Of(state) ?? state;

    private Node Intern(Automaton process, Node? parent, long via)
    {
        var state = process.LocalState();
        Work += state.Length / SmallThingsPerStep;
        state = Keep(state);
        if (known.TryGetValue(state, out var node))
            return node;
        node = new(process, Nodes.Count, parent, via, state) { Coming = process.IsStopped ? [] : Keep(process.Coming) };
        known[state] = node;
        Nodes.Add(node);
        return node;
    }
}
