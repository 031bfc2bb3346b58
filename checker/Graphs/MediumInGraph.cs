namespace Doorway.Checker;

/// <summary>What the searches for cycles and for waits must know of the medium in a state graph. Its parts are the movers that arcs name.</summary>
internal abstract class MediumInGraph
{
    public abstract int Parts { get; }

    /// <summary>The parts of which fairness demands a step in a state.</summary>
    public abstract ProcessSet Busy(int state);

    /// <summary>Weak fairness for each of its queues.</summary>
    public abstract IEnumerable<CycleCondition<Arc>> Fairness();

    /// <summary>The process on whose behalf a part moves, if it is that of one.</summary>
    public virtual int? ProcessOf(int part) => part;

    /// <summary>Whether an arc is a loss, a duplicate or a crash.</summary>
    public virtual bool IsFault(Arc arc) => false;

    /// <summary>Whether one of those lies on the way to a state.</summary>
    public virtual bool HasFaulted(int state) => false;
}

/// <summary>A medium that consists of <see cref="MediumPart"/>s, each of which is a field of the state. Plain memory has none.</summary>
internal sealed class PartsInGraph(StateGraph graph) : MediumInGraph
{
    public override int Parts => graph.Tables.Parts.Length;

    public override ProcessSet Busy(int state)
    {
        var busy = new ProcessSet();
        for (var part = 0; part < Parts; part++)
            if (StepsOf(state, part).Length > 0)
                busy.Add(part);
        return busy;
    }

    public override IEnumerable<CycleCondition<Arc>> Fairness() =>
        graph.Tables.Parts.SelectMany((table, part) => table.Queues.Select(queue => new QueueMoves(this, part, queue)));

    private int StateOf(int state, int part) => graph.FieldOf(state, graph.Tables.FieldOfPart(part));

    private PartStep[] StepsOf(int state, int part) => graph.Tables.Parts[part].StepsFrom(StateOf(state, part));

    /// <summary>A queue takes a step, unless it has none to take.</summary>
    private sealed class QueueMoves(PartsInGraph medium, int part, long queue) : CycleCondition<Arc>
    {
        public override bool IsEnabled(int node)
        {
            foreach (var step in medium.StepsOf(node, part))
                if (step.Queue == queue)
                    return true;
            return false;
        }

        // An arc does not name its queue, so that is told by the state in which it leaves the part.
        public override bool IsTaken(int from, Arc arc)
        {
            if (arc.Mover != Mover.Part(part))
                return false;
            foreach (var step in medium.StepsOf(from, part))
                if (step.Queue == queue && step.Target == medium.StateOf(arc.Target, part))
                    return true;
            return false;
        }
    }
}
