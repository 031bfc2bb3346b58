namespace Doorway.Checker;

/// <summary>
/// The network, the clock and crashes in a state graph. Fairness is weak, and separate for ticks, for each alarm, for each restart, and for each
/// message. No fault need ever happen.
/// </summary>
internal sealed unsafe class SurroundingsInGraph(StateGraph graph, SurroundingsSystem system) : MediumInGraph
{
    public override int Parts => system.Parts;

    public override ProcessSet Busy(int state)
    {
        var busy = new ProcessSet();
        foreach (var arc in graph.From(state))
            if (arc.Mover.IsPart && !IsFault(arc))
                busy.Add(arc.Mover.Number);
        return busy;
    }

    // The conditions on whole parts follow from the finer ones, but are far cheaper, and rule out nearly all components. For a FIFO channel
    // they are enough.
    public override IEnumerable<CycleCondition<Arc>> Fairness() =>
        [
            .. Enumerable.Range(0, Parts).Where(part => part != SurroundingsSystem.FaultPart).Select(part => new PartMoves(this, part)),
            .. from process in system.Movers from alarm in Enumerable.Range(0, system.Rules.Alarms.Count) select OfAlarm(process, alarm),
            .. system.Rules.Kind == NetworkKind.Unordered ? system.Sent.Select(each => OfMessage(each.Link, each.Message)) : [],
        ];

    public override int? ProcessOf(int part) => system.ProcessOf(part);

    public override bool IsFault(Arc arc) => arc.Mover == Mover.Part(SurroundingsSystem.FaultPart);

    public override bool HasFaulted(int state) =>
        graph.FieldOf(state, system.LossField) + graph.FieldOf(state, system.DuplicateField) + graph.FieldOf(state, system.CrashField) > 0;

    private StepHappens OfAlarm(int process, int alarm) =>
        new(graph, SurroundingsSystem.OwnPart(process), state =>
            (graph.NodeAt(state, process).Standing.DueAlarms >> alarm & 1) != 0 ? new(EventKind.Alarm, process, alarm) : null
        );

    // Of equal messages the oldest goes first, so to be fair to their value is to be fair to each.
    private StepHappens OfMessage(Link link, Message message) =>
        new(graph, link.Part, state =>
            system.Channels[graph.FieldOf(state, link.Field)].PlaceOf(message) is >= 0 and var place
                ? new(EventKind.Receive, link.To, place, link.From)
                : null
        );

    private sealed class PartMoves(SurroundingsInGraph medium, int part) : CycleCondition<Arc>
    {
        public override bool IsEnabled(int node) => medium.Busy(node).Contains(part);

        public override bool IsTaken(int from, Arc arc) => arc.Mover == Mover.Part(part);
    }

    /// <summary>One step of a part, which <paramref name="stepIn"/> gives for each state where it is possible.</summary>
    private sealed class StepHappens(StateGraph graph, int part, Func<int, OutsideStep?> stepIn) : CycleCondition<Arc>
    {
        public override bool IsEnabled(int node) => stepIn(node) is not null;

        // An arc names only its part, so the state is expanded again to see whether this step leads where the arc does.
        public override bool IsTaken(int from, Arc arc) =>
            arc.Mover == Mover.Part(part)
            && stepIn(from) is { } step
            && graph.Search.Space.ChoiceBetween(graph.States[from], graph.States[arc.Target], move =>
                move.Choice.IsOfMedium && OutsideStep.Of(move.Choice) == step
            )
                is not null;
    }
}
