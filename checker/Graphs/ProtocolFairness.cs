namespace Doorway.Checker;

/// <summary>The fairness that a protocol may rely on, as conditions on the cycles of its state graph.</summary>
internal static class ProtocolFairness
{
    /// <summary>Weak fairness for each process and each queue of the medium, and strong fairness for the waits that have it.</summary>
    public static List<CycleCondition<Arc>> Of(StateGraph graph)
    {
        var processes = Enumerable.Range(0, graph.Tables.Processes.Length);
        return
        [
            .. processes.Select(p => new ProcessMoves(graph, p)),
            .. graph.Medium.Fairness(),
            .. graph.Tables.HasStrongWaits ? processes.Select(p => new StrongWaitPasses(graph, p)) : [],
        ];
    }

    /// <summary>The process takes steps without end, and the medium is fair. All other processes may stall.</summary>
    public static List<CycleCondition<Arc>> ToOnly(StateGraph graph, int process) =>
        [new ProcessSpins(process), .. graph.Medium.Fairness()];

    /// <summary>A process takes a step, unless it is in a section where it may stay. Only a step of its own takes it to another section.</summary>
    private sealed class ProcessMoves(StateGraph graph, int process) : CycleCondition<Arc>
    {
        public override bool IsPersistent => true;

        public override bool IsEnabled(int node) => graph.MustMove(node, process);

        public override bool IsTaken(int from, Arc arc) => arc.Mover == Mover.Process(process);
    }

    /// <summary>A process takes a step, wherever it is.</summary>
    private sealed class ProcessSpins(int process) : CycleCondition<Arc>
    {
        public override bool IsPersistent => true;

        public override bool IsEnabled(int node) => true;

        public override bool IsTaken(int from, Arc arc) => arc.Mover == Mover.Process(process);
    }

    /// <summary>A process that is again and again able to pass a strong wait does more than fail it.</summary>
    private sealed class StrongWaitPasses(StateGraph graph, int process) : CycleCondition<Arc>
    {
        public override bool IsStrong => true;

        public override bool IsEnabled(int node) => graph.MustMove(node, process) && graph.CanPassStrongWait(node, process);

        public override bool IsTaken(int from, Arc arc) => arc.Mover == Mover.Process(process) && !arc.Has(MoveTraits.Blocked);
    }
}
