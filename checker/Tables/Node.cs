namespace Doorway.Checker;

/// <summary>One local state of a process. It remembers how it was first reached, as that is the way to get there again.</summary>
internal sealed class Node(Automaton process, int id, Node? parent, long via, long[] fingerprint)
{
    /// <summary>In place of a result: a fault begins. The inputs below this one stand for stimuli.</summary>
    public const long FaultBegins = -1;

    public int Id { get; private set; } = id;

    /// <summary>What stands for it in the merged table, if there is one.</summary>
    public Node? Merged { get; set; }

    public Node? Parent => parent;

    public long Via => via;

    /// <summary>How many steps lead here from the first node.</summary>
    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    /// <summary>If set, it gives a process in this state, at the cost of the one that it or another gave last.</summary>
    public Func<Automaton>? Checkpoint { get; set; }

    /// <summary>Kept until one replay has been seen to lead here again.</summary>
    public long[]? Unconfirmed { get; set; } = fingerprint;

    public Section Section { get; } = process.Section;

    public int Label { get; } = process.LabelId;

    /// <summary>The operation that the next step belongs to, or -1.</summary>
    public int Operation { get; } = process.OperationId;

    public bool CanFault { get; } = process.CanFault;

    public long Results { get; } = process.IsStopped ? 0 : process.Results;

    public required Event[] Coming { get; init; }

    public ref readonly Event Next => ref Coming[^1];

    /// <summary>The line of its next action, if it has one.</summary>
    public Site Site => Results > 0 ? Next.Site : default;

    /// <summary>It means nothing unless the protocol has surroundings.</summary>
    public Standing Standing { get; } = process.Declaration.Surroundings is null ? default : process.Standing;

    /// <summary>Whether any code of the process can still run.</summary>
    public bool IsAlive => Results > 0 || Standing.Listens;

    public Dictionary<long, Edge> Edges { get; private set; } = [];

    /// <summary>Where the action is an atomic block, an input is a place in this list.</summary>
    public List<BlockInput> BlockInputs => field ??= [];

    public bool IsBlock => Results > 0 && Next.Kind == EventKind.Atomic;

    public bool IsStrongWait => Results > 0 && Next.Has(EventTraits.Strong);

    /// <summary>The same state under another number, as yet without edges.</summary>
    public Node Renumbered(int number)
    {
        var copy = (Node)MemberwiseClone();
        copy.Id = number;
        copy.Edges = [];
        return copy;
    }

    /// <summary>Every result that the code can be given here, whether or not an execution gives it.</summary>
    public IEnumerable<long> Inputs()
    {
        for (var result = CanFault ? FaultBegins : 0; result < Results; result++)
            yield return result;
    }

    /// <summary>The nodes from the first one to this one.</summary>
    public List<Node> Lineage()
    {
        List<Node> nodes = [];
        for (var node = this; node is not null; node = node.Parent)
            nodes.Add(node);
        nodes.Reverse();
        return nodes;
    }
}

/// <summary>
/// What a result leads to: a step and a node, or an error, which matters only if a search gets there. An error in comparing the
/// state has no step.
/// </summary>
internal sealed class Edge(Event[] step, Node? target, BadInputException? error = null)
{
    public Event[] Step => step;

    public ref readonly Event Action => ref step[Event.ActionOf(step)];

    /// <summary>Whether it befalls the process from outside.</summary>
    public bool IsStimulus => OutsideStep.IsKind(step[0].Kind);

    public Node? Target => target;

    public BadInputException? Error => error;

    /// <summary>The last search that took it.</summary>
    public object? TakenBy { get; set; }
}
