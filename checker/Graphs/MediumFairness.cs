namespace Doorway.Checker;

/// <summary>A queue of one part of the medium.</summary>
internal readonly record struct PartQueue(int Part, long Queue);

/// <summary>Weak fairness for each queue of the medium: one that has a step to take in every state of a loop takes one in it.</summary>
internal sealed unsafe class MediumFairness(StateGraph graph)
{
    private readonly PartTable[] tables = graph.Tables.Parts;
    private readonly BitField[] fields =
    [
        .. graph.Tables.Parts.Select((_, part) => graph.Search.Source.Layout.Fields[graph.Tables.FieldOfPart(part)]),
    ];

    /// <summary>The numbers of the parts that have a step to take.</summary>
    public ProcessSet Busy(int state)
    {
        var busy = new ProcessSet();
        for (var part = 0; part < tables.Length; part++)
            if (StepsOf(part, state).Length > 0)
                busy.Add(part);
        return busy;
    }

    public bool IsIdle(int state) => Busy(state).IsEmpty;

    /// <summary>The queues that have a step to take.</summary>
    public List<PartQueue> Ready(int state) =>
        [.. Busy(state).ToArray().SelectMany(part => StepsOf(part, state).Select(step => new PartQueue(part, step.Queue))).Distinct()];

    /// <summary>Whether a loop with this arc is fair to a queue: the arc is a step of the queue, or leads to where that has none.</summary>
    public bool Satisfies(PartQueue queue, int from, Arc arc)
    {
        var target = StateOf(queue.Part, arc.Target);
        if (arc.Mover == Mover.Part(queue.Part))
            foreach (var step in StepsOf(queue.Part, from))
                if (step.Queue == queue.Queue && step.Target == target)
                    return true;
        foreach (var step in tables[queue.Part].StepsFrom(target))
            if (step.Queue == queue.Queue)
                return false;
        return true;
    }

    /// <summary>Whether an execution can stay in a strongly connected component, and be fair to every queue.</summary>
    public bool IsFair(ReadOnlySpan<int> component, Func<int, Arc, bool> isInner)
    {
        if (IsIdle(component[0]))
            return true;
        if (component.Length == 1 && !HasInnerStep(component[0], isInner))
            return false;
        foreach (var queue in Ready(component[0]))
            if (!IsFairTo(queue, component, isInner))
                return false;
        return true;
    }

    // Most components are single states, which this settles without a list of their queues.
    private bool HasInnerStep(int state, Func<int, Arc, bool> isInner)
    {
        foreach (var arc in graph.From(state))
            if (arc.Mover.IsPart && isInner(state, arc))
                return true;
        return false;
    }

    private bool IsFairTo(PartQueue queue, ReadOnlySpan<int> component, Func<int, Arc, bool> isInner)
    {
        foreach (var state in component)
        foreach (var arc in graph.From(state))
            if (isInner(state, arc) && Satisfies(queue, state, arc))
                return true;
        return false;
    }

    private int StateOf(int part, int state) => fields[part].Read(graph.States[state]);

    private PartStep[] StepsOf(int part, int state) => tables[part].StepsFrom(StateOf(part, state));
}
