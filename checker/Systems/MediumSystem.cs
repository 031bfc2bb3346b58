namespace Doorway.Checker;

/// <summary>
/// Every step of a protocol whose medium has parts. Each of those is a further field of the state. To a process it is a register, and it
/// also moves by itself, with its state for a node. An action that passes through a part looks first at the part and then at its register,
/// in stages, as an atomic block looks at one register after another.
/// </summary>
internal sealed class MediumSystem(SearchTables tables) : WholeSystem(tables)
{
    /// <summary>A guess at how many states a part has.</summary>
    private const int UsualSize = 1 << 8;

    private readonly Medium medium = tables.Declaration.Medium;

    /// <summary>
    /// The stages of this system, each as the base class knows it: a node whose action its part has let through, or a stage of a block.
    /// A stage's <see cref="StageId"/> is made from its place here.
    /// </summary>
    private readonly OrderedDictionary<int, None> stages = [];

    public override int[] Movers => [.. base.Movers, .. Tables.Parts.Select((_, part) => Tables.FieldOfPart(part))];

    public override IEnumerable<long> Sizes => [.. base.Sizes, .. Tables.Parts.Select(table => Math.Max(UsualSize, table.Count))];

    public override Node NodeAt(int process, int node) => base.NodeAt(process, InBase(node));

    public override int[] RegistersAt(int process, int node) =>
        AsPart(process) is { } part ? [.. Tables.Parts[part].StepsFrom(node).Select(RegisterOf).Distinct().DefaultIfEmpty(NoRegister)]
        : DecidingPart(process, node) is { } deciding ? [Tables.Registers.Length + deciding]
        : base.RegistersAt(process, InBase(node));

    public override IEnumerable<Transition> Transitions(int process, int node, int register, int registerState) =>
        AsPart(process) is { } part ? OfPart(part, node, register, registerState)
        : DecidingPart(process, node) is { } deciding ? AtPart(process, Nodes(process)[node], Tables.Parts[deciding], registerState)
        : base.Transitions(process, InBase(node), register, registerState)
            // A fault takes the place of the action, so it has been offered before the action came to any stage.
            .Where(each => !StageId.IsStage(node) || !each.Choice.IsFault)
            .Select(each => each.IsToStage ? ToStage(process, each.Target) : each);

    protected override int[][] Options() => [.. base.Options(), .. Tables.Parts.Select(_ => new[] { PartTable.First })];

    private static int RegisterOf(PartStep step) => step.Step.IsArrival ? step.Step.Id : NoRegister;

    /// <summary>The number of the part that a mover is, or null if it is a process.</summary>
    private int? AsPart(int mover) => mover >= Tables.FieldOfPart(0) ? mover - Tables.FieldOfPart(0) : null;

    /// <summary>The part that has yet to decide on the process's next action, or null.</summary>
    private int? DecidingPart(int process, int node) =>
        !StageId.IsStage(node) && Nodes(process)[node] is { Results: > 0 } at ? medium.PartFor(at.Next) : null;

    private Transition ToStage(int process, int inBase)
    {
        stages.TryAdd(inBase, default, out var place);
        return Transition.ToStage(process, StageId.Of(place));
    }

    private int InBase(int node) => StageId.IsStage(node) ? stages.GetAt(StageId.IndexOf(node)).Key : node;

    private IEnumerable<Transition> OfPart(int part, int state, int register, int registerState) =>
        from each in Tables.Parts[part].StepsFrom(state)
        where RegisterOf(each) == register
        let after = register == NoRegister ? registerState : Tables.Registers[register].After(registerState, each.Step)
        select new Transition(Choice.OfMedium(part, each.Step.Value), [each.Step], each.Target, after, null);

    private IEnumerable<Transition> AtPart(int process, Node from, PartTable table, int state)
    {
        if (from.CanFault)
            yield return Follow(process, from, Node.FaultBegins) with
            {
                RegisterAfter = state,
            };
        var action = from.Next;
        var admission = table.AdmissionOf(state, action);
        if (admission.Waits)
            yield break;
        if (admission.Result is { } result)
            yield return Follow(process, from, result) with
            {
                RegisterAfter = table.AfterServing(state, action with { Value = result }),
            };
        else
            yield return ToStage(process, from.Id);
    }
}
