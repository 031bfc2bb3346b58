namespace Doorway.Model;

/// <summary>
/// Judges what the formulas of a <see cref="FormalModel"/> say of states and steps. A state is what the registers and ghosts hold, and a
/// step is any change of that. So where the model is changed, a formula sees each access, and each arrival of a delayed write, as a step.
/// </summary>
internal sealed class FormalMonitor : PropertyMonitor
{
    private readonly Declaration declaration;
    private readonly FormalModel model;
    private readonly List<FormalProperty> properties;
    private readonly List<(string Property, Site Site, Obligations Obligations)> lasting;
    private readonly StateFollower follower;
    private readonly LocalRegisters locals;
    private readonly long[] codes;
    private readonly bool judgesAssertions;

    /// <summary>The parts of every process's next-state action, or null unless deadlock is judged.</summary>
    private readonly Func<CellReader, ProcessSteps>[]? steps;

    /// <summary>Null unless the model is changed, and something asks what step could follow.</summary>
    private readonly UnfinishedWrites? unfinished;

    /// <summary>One witness is enough, and a search ends at the first, so this is not saved.</summary>
    private readonly HashSet<string> witnessed = [];

    /// <summary>Whether it has ended in any execution. A search loads many states, so this is not saved either.</summary>
    private bool hasEverEnded;
    private bool hasBegun;
    private bool isDecoded;

    public FormalMonitor(Declaration declaration, IReadOnlyList<long> registers, IReadOnlyCollection<string> judged)
        : base(StateFollower.Watches(declaration) | UnfinishedWrites.Watches)
    {
        (this.declaration, model) = (declaration, declaration.Formal!);
        properties = [.. model.Properties.Where(each => judged.Contains(each.Name))];
        lasting =
        [
            .. from property in properties from part in property.Lasting select (property.Name, part.Site, new Obligations(part.Test)),
        ];
        follower = new(declaration, registers);
        locals = new(declaration);
        codes = new long[model.Names.Count];
        judgesAssertions = judged.Contains(Property.Assertions);
        if (judged.Contains(FormalModel.NoDeadlock))
            steps = [.. Enumerable.Range(0, declaration.Processes).SelectMany(p => model.StepsOf(p, judgesAssertions: false))];
        if (!model.IsExact && (steps is not null || properties.Exists(each => each.Possible is { IsOfStep: true })))
            unfinished = new(declaration);
    }

    /// <summary>The value of each cell. A step that changes something makes a new array, so an old one can be kept.</summary>
    public object[] State { get; private set; } = [];

    /// <summary>Whether a state or a step has failed a constraint. The formulas need not make sense after that.</summary>
    public bool HasEnded { get; private set; }

    private bool IsSettled => unfinished?.AreNone != false;

    public override void Observe(ReadOnlySpan<Event> step, List<Finding> findings)
    {
        if (HasEnded)
            return;
        if (hasBegun && !isDecoded)
            Follow();
        var (before, wasSettled) = (hasBegun ? State : null, IsSettled);
        follower.Observe(step);
        if (hasBegun)
        {
            locals.Observe(step);
            unfinished?.Observe(step);
        }
        else
            locals.Begin(follower.Now.Registers);
        hasBegun = true;
        var hasChanged = Follow();
        if (hasChanged)
            JudgeChange(before, findings);
        if (hasChanged || wasSettled != IsSettled)
            JudgeWhatCanFollow(findings);
    }

    /// <summary>What an execution breaks that goes through some states, and then for ever from the one at <paramref name="loop"/> on.</summary>
    public IEnumerable<Finding> OnLoop(List<object[]> states, int loop)
    {
        if (HasEnded || !properties.Exists(property => property.Liveness.Count > 0))
            yield break;
        var (first, last) = (states[loop], states[^1]);
        var isClosed = first.SequenceEqual(last);
        if (!isClosed && (model.View is not { } view || !view(cell => first[cell]).Equals(view(cell => last[cell]))))
            yield break;
        if (!model.Fairness.Select(condition => condition.Formula).Concat(model.Assumed).All(formula => formula.IsTrue(states, loop)))
            yield break;
        var how = loop == states.Count - 1 ? "stays for ever in its last state" : "repeats its loop for ever";
        var leave =
            model.Fairness.Count + model.Assumed.Count == 0
                ? "as it may, since the specification has no fairness"
                : "which the specification's fairness allows";
        var proviso = isClosed ? "" : "; the loop ends in another state than it began in, which the VIEW takes for the same";
        foreach (var property in properties)
            if (property.Liveness.Find(each => !each.Test.IsTrue(states, loop)) is { } part)
                yield return new(
                    property.Name,
                    $"{property.Name} ({part.Site}) is false if the execution {how}, {leave}{proviso}",
                    ProcessSet.All(declaration.Processes)
                );
    }

    public override void AddEvidence(Evidence evidence)
    {
        if (hasEverEnded)
            evidence.Note(Event.OfNote(EventKind.CutOff, process: 0));
    }

    public override void Save(List<long> state)
    {
        state.Add(HasEnded ? 1 : 0);
        if (HasEnded)
            return;
        state.Add(hasBegun ? 1 : 0);
        follower.Save(state);
        locals.Save(state);
        unfinished?.Save(state);
        foreach (var each in lasting)
            each.Obligations.Save(state);
    }

    public override void Load(ref StateReader state)
    {
        HasEnded = state.Next() == 1;
        isDecoded = false;
        if (HasEnded)
            return;
        hasBegun = state.Next() == 1;
        follower.Load(ref state);
        locals.Load(ref state);
        unfinished?.Load(ref state);
        foreach (var each in lasting)
            each.Obligations.Load(ref state);
    }

    private object Now(int cell) => State[cell];

    /// <summary>Judges a new state and the step to it. For the first state, <paramref name="before"/> is null.</summary>
    private void JudgeChange(object[]? before, List<Finding> findings)
    {
        bool Allows(StepTest test) => before is null || test(cell => before[cell], Now);
        foreach (var (_, _, obligations) in lasting)
            obligations.Step(before, State);
        foreach (var property in properties)
        {
            var name = property.Name;
            if (before is null && property.Initially.Find(each => !each.Test(Now)) is { } demand)
                findings.Add(Told(name, $"{name} ({demand.Site}) is false at the start, where", demand.Test));
            else if (property.Always.Find(each => !each.Test(Now)) is { } part)
                findings.Add(Told(name, $"{name} ({part.Site}) is false where", part.Test));
            else if (property.Steps.Find(each => !Allows(each.Test)) is { } rule)
                findings.Add(Told(name, $"{name} ({rule.Site}) does not allow the last step, to"));
            else if (lasting.Find(each => each.Property == name && each.Obligations.IsBroken) is { Property: not null } broken)
                findings.Add(Told(name, $"{name} ({broken.Site}) is false of every execution that begins with these steps, to"));
            else if (property.Possible is { IsOfStep: false } possible)
                Witness(name, possible, $"{name} is true where", findings);
        }

        HasEnded = !model.Constraints.All(test => test(Now)) || !model.StepConstraints.All(Allows);
        hasEverEnded |= HasEnded;
        if (!HasEnded && !findings.Exists(finding => finding.IsViolation))
            model.RequireDefined(Now, judgesAssertions);
    }

    private void JudgeWhatCanFollow(List<Finding> findings)
    {
        if (HasEnded || !IsSettled)
            return;
        foreach (var property in properties)
            if (property.Possible is { IsOfStep: true } possible)
                Witness(property.Name, possible, $"a step that satisfies {property.Name} can be taken where", findings);

        // A step that fails to evaluate is no deadlock. It is reported when its process moves.
        if (steps is not null && Array.TrueForAll(steps, part => part(Now) is { Outcomes: [], Failure: null }) && !model.MayStutter(Now))
            findings.Add(Told(FormalModel.NoDeadlock, "deadlock: no step is possible where"));
    }

    private void Witness(string property, Possibility possible, string what, List<Finding> findings)
    {
        if (witnessed.Contains(property) || !possible.Test(Now))
            return;
        witnessed.Add(property);
        findings.Add(Told(property, what, possible.Test) with { Kind = FindingKind.Witness });
    }

    /// <summary>Brings the state up to date, and tells whether that changed it.</summary>
    private bool Follow()
    {
        var next = isDecoded ? null : new object[codes.Length];
        for (var cell = 0; cell < codes.Length; cell++)
        {
            var code = model.Homes[cell] is { IsRegister: true, Id: var register }
                ? locals.ValueOf(register) ?? follower.Now.Registers[register]
                : follower.Now.Ghosts[model.Homes[cell].Id];
            if (isDecoded && code == codes[cell])
                continue;
            codes[cell] = code;
            next ??= [.. State];
            next[cell] = model.Decode(cell, code);
        }

        (State, isDecoded) = (next ?? State, true);
        return next is not null;
    }

    /// <summary>
    /// A finding that ends with the state. The cells that the <paramref name="culprit"/> reads come first, and other large values are left
    /// out.
    /// </summary>
    private Finding Told(string property, string what, StateTest? culprit = null)
    {
        const int MostFacts = 24;
        const int LongestBystander = 60;
        List<int> read = [];
        culprit?.Invoke(cell =>
        {
            read.Add(cell);
            return State[cell];
        });
        var others = Enumerable.Range(0, State.Length).Where(cell => culprit is null || Format(cell).Length <= LongestBystander);
        var facts = read.Union(others).Take(MostFacts).Select(cell => $"{model.Names[cell]} = {Format(cell)}").ToList();
        return new(
            property,
            $"{what} {string.Join(", ", facts)}{(facts.Count < State.Length ? ", ..." : "")}",
            ProcessSet.All(declaration.Processes)
        );
    }

    private string Format(int cell) =>
        model.Homes[cell] is { IsRegister: true, Id: var register }
            ? declaration.Registers[register].Format(codes[cell])
            : declaration.Ghosts[model.Homes[cell].Id].Domain.Format(codes[cell]);
}
