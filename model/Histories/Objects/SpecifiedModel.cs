namespace Doorway.Model;

/// <summary>An object whose meaning a protocol gives, with <c>setup.Specify</c>. The history's values are read as those of its domains.</summary>
internal sealed class SpecifiedModel : ContainerModel
{
    private readonly Declaration declaration;
    private readonly SpecifiedEffects<CodedCall, long> effects;
    private readonly List<LoggedCall<CodedCall, long>> logged = [];
    private readonly long initial;

    /// <summary>Numbers for the operations, which are others for each caller if the specification tells callers apart.</summary>
    private readonly Dictionary<(int Id, int Caller), int> operations = [];

    public SpecifiedModel(History history, int[] calls, Declaration declaration, bool isNarrowed = false)
        : base(history, isNarrowed)
    {
        this.declaration = declaration;
        var specification = (ICodedSpecification)declaration.SequentialSpecification!;
        var (states, first) = specification.NewStates();
        string[] names = [.. declaration.OperationsById.Where((_, id) => specification.Covers(id)).Select(operation => operation.Name)];
        var words = new Vocabulary(history, declaration.Definition.Name, names);
        foreach (var (call, name) in words.Relevant(calls))
            AddCall(
                call,
                declaration.OperationsById.Select(operation => operation.Name).ToList().IndexOf(name),
                states.Standing(history.NumberOf(history[call].Process)),
                words
            );
        effects = new(states, logged);
        initial = effects.NumberOf(first);
        using var scope = RunningCode.Enter(declaration.Definition);
        Container = isNarrowed ? null : specification.AsContainer(logged, IntervalsUnder(history.Skew));
    }

    public override string Noun => IsNarrowed ? "of the items that matter, the object" : "the object";

    public override long Initial => initial;

    public override long Work => effects.Work;

    public override long Bytes => effects.Bytes;

    protected override Container? Container { get; }

    public override void Apply(long state, int call, List<long> next)
    {
        using var scope = RunningCode.Enter(declaration.Definition);
        effects.Apply(state, call, next);
    }

    public override string Show(long state, List<OrderStep> order)
    {
        using var scope = RunningCode.Enter(declaration.Definition);
        return ValueTable.Shorten(JsonValues.Show(effects[state].Value));
    }

    protected override ObjectModel Narrowed(int[] calls, HashSet<int> items) =>
        new SpecifiedModel(History, calls, declaration, isNarrowed: true);

    private void AddCall(int call, int id, int caller, Vocabulary words)
    {
        var operation = declaration.OperationsById[id];
        var (hasResult, isOk) = (operation.Result != Domain.None, History[call].Outcome == CallOutcome.Ok);
        if (
            isOk
            && !hasResult
            && operation.Argument == Domain.None
            && History[call].Result is not (ValueTable.Null or ValueTable.True) and var result
            && result != History[call].Argument
            && !words.IsAcknowledgement(result)
        )
            throw History.Refusal(
                call,
                $"{operation.Name} returns {Values.Show(result)}, but has no result in {declaration.Definition.Name}; write type fail if it had no effect",
                atReturn: true
            );
        var argument = CodeIn(operation.Argument, hasResult ? History[call].Argument : words.ArgumentOf(call), call, atReturn: false);
        var entry = new LoggedCall<CodedCall, long>(caller, new(id, argument), firstReturn: 0);
        if (isOk)
            entry.Return(CodeIn(operation.Result, History[call].Result, call, atReturn: true), number: 0, time: 0);
        logged.Add(entry);
        Add(call, new(operations.NumberOf((id, caller)), argument, isOk ? entry.Result : -1), isChecked: hasResult);
    }

    private long CodeIn(Domain domain, int value, int call, bool atReturn)
    {
        using var scope = RunningCode.Enter(declaration.Definition);
        return domain == Domain.None ? 0
            : domain.CodeOfJson(Values[value]) is >= 0 and var code ? code
            : throw History.Refusal(
                call,
                $"{Values.Show(value)} is not in {domain}, the domain that {declaration.Definition.Name} gives the {(atReturn ? "result" : "argument")} of {History.OperationOf(call)}",
                atReturn
            );
    }
}
