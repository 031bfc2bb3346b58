namespace Doorway.Checker;

/// <summary>Decides lock-freedom, obstruction-freedom, and wait-freedom without a bound, by the cycles in which a call goes on.</summary>
internal sealed class NonblockingCheck(Searches searches, Verdicts verdicts, StepBoundCheck stepBounds)
{
    private readonly Declaration declaration = searches.Tables.Declaration;

    public void Decide()
    {
        foreach (var property in declaration.Judged.Where(property => property.Kind == PropertyKind.Nonblocking))
            Decide(searches.Graph, property.Name);
    }

    /// <summary>Where a call of the process stays open, by the steps that the property lets a counterexample have.</summary>
    private static Subgraph Open(StateGraph graph, string property, int process, Predicate<int>? surelyReturns = null)
    {
        var othersMay = graph.Tables.Declaration.Describe(property).Others;
        var others = ProcessSet.All(graph.Tables.Processes.Length).Except(ProcessSet.Of(process));
        var open = graph.Where(process, node => node.Operation >= 0 && surelyReturns?.Invoke(node.Operation) != true, graph.All());
        return new(graph, open, MoveTraits.Completes | MoveTraits.Fault)
        {
            Only = othersMay == OthersMay.Complete ? process : null,
            Disabled = othersMay == OthersMay.StandStill ? [.. Enumerable.Repeat(others, graph.Size)] : null,
        };
    }

    /// <summary>Whether the process's step from one of their states lies on one of these cycles.</summary>
    private static bool StepsOn(FairCycles<Subgraph, Arc> cycles, int state, int process)
    {
        foreach (var arc in cycles.Graph.From(state))
            if (arc.Mover == Mover.Process(process) && cycles.IsOnCycle(state, arc))
                return true;
        return false;
    }

    /// <summary>How often each process can come back to a line within one open call, if such a call can <paramref name="meetBounds"/>.</summary>
    private static Waits WaitsOf(StateGraph graph, string property, Predicate<int> surelyReturns, bool meetBounds)
    {
        var loops = graph.Tables.Loops();
        var waits = new Waits(graph.States.Count);
        for (var p = 0; p < graph.Tables.Processes.Length && waits.Failure is null; p++)
        {
            var spins = Open(graph, property, p, surelyReturns).FairCycles(ProtocolFairness.ToOnly(graph, p), keepsAll: meetBounds);
            if (spins.Nodes.Count > 0)
                waits.Failure = "a call can go on for ever";
            else if (meetBounds)
                new LapCounter(graph, spins.AllComponents!, loops, p, Laps.OwnSteps).AddTo(waits);
        }

        // A cut-off at a constant is common in a workload, and hides nothing unless it stops a call, or a call has a loop.
        var taken = new TakenEdges(graph.Tables);
        bool MayNotReturn(TakenEdge step) => step.IsInCall && !surelyReturns(step.From.Operation);
        waits.BehindFixedCutOff =
            taken.RepeatLine(MayNotReturn) || taken.All.Exists(step => step.IsCutOff && MayNotReturn(step)) ? "a call may go on" : null;
        return waits;
    }

    private void Decide(StateGraph graph, string property)
    {
        for (var p = 0; p < declaration.Processes; p++)
        {
            var spins = Open(graph, property, p).FairCycles(ProtocolFairness.ToOnly(graph, p));
            if (spins.Nodes.Count == 0)
                continue;
            var entry = spins.Nodes.Where(state => StepsOn(spins, state, p)).MinBy(graph.States.DepthOf);
            verdicts.Confirm(property, graph.RouteTo(entry, spins.LoopFrom(entry)));
            return;
        }

        var taken = new TakenEdges(graph.Tables);
        var evidence = taken.Evidence();
        var verdict = verdicts.Unrefuted(property, evidence, graph.States.Count, "");
        var hasLoop = taken.RepeatLine(step => step.IsInCall);

        // A call may be overtaken for only as long as the others have work, and nothing shows whether they could have more.
        var mayEnd = !evidence.Halted.IsEmpty || declaration.Parameters.Any(parameter => parameter.Role == ParameterRole.Workload);
        if (
            verdict.Verdict == Verdict.Holds
            && declaration.Describe(property).Others == OthersMay.Complete
            && (hasLoop && mayEnd || taken.RepeatAccess(step => step.IsInCall))
        )
            verdict = new(
                Verdict.Inconclusive,
                "a call has a loop, which may end only because the others' work does; declare its mostSteps"
            );
        verdicts.Set(property, verdict);
        verdicts.Earn(property, "a call that never returns", graph.Tables, () => Climb(graph, property));
    }

    private Climb Climb(StateGraph graph, string property)
    {
        if (!Rescaling.HasBounds(graph.Tables))
            return new();
        var surelyReturns = stepBounds.SurelyReturns();
        var rescaling = new Rescaling(graph.Tables);
        var meetBounds = declaration.Describe(property).Others == OthersMay.Complete || !rescaling.ShowOnlyAtCompletions(graph.Tables);

        // A higher rung may have a cut-off that the first does not reach.
        Waits Measure(StateGraph rung) =>
            WaitsOf(rung, property, surelyReturns, meetBounds || rung != graph && !rescaling.ShowOnlyAtCompletions(rung.Tables));
        return BoundLadder.OnGraphs(graph.Tables, Measure).Climb(() => Measure(graph));
    }
}
