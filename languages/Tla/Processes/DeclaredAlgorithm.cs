namespace Doorway.Languages.Tla;

/// <summary>A specification within one declaration: the registers, ghosts, labels and claims that it has there.</summary>
internal sealed class DeclaredAlgorithm : FormalModel
{
    private readonly Specification specification;
    private readonly CellHome[] homes;
    private readonly ValueDomain[] domains;
    private readonly List<string> notes;
    private readonly bool isExact;
    private readonly List<FormalProperty> properties;
    private readonly List<string> unjudged = [];
    private readonly int firstRemark;

    public DeclaredAlgorithm(Plan plan, DeclarationBuilder builder, IEnumerable<string> notes)
    {
        (Plan, specification, this.notes) = (plan, plan.Specification, [.. notes]);
        Reading = builder.Scenario.Reading ?? new();
        (homes, domains) = (new CellHome[plan.Cells.Count], new ValueDomain[plan.Cells.Count]);
        Names = [.. plan.Cells.Select(cell => cell.Name)];
        builder.Labels.AddRange(plan.Labels);
        foreach (var (name, value) in specification.Integers)
            builder.Parameter(new(name, ParameterRole.Plain, value, int.MinValue, int.MaxValue, "a constant of the module"));
        if (builder.Scenario.Edition != Edition.First)
            RequireCut(builder);
        var shared = plan.Cells.Where((_, cell) => !plan.IsPrivate[cell]).Select(cell => cell.Variable).Distinct().ToList();
        if (new FlickerDomains(specification, Reading.Domains).Named.Except(shared).FirstOrDefault() is { } unknown)
            throw BadInputException.Unknown("shared variable for --domain", unknown, shared);
        foreach (var variable in Enumerable.Range(0, homes.Length).GroupBy(cell => plan.Cells[cell].Variable))
            Declare(builder, variable.Key, [.. variable]);
        firstRemark = builder.Ghosts.Count;
        foreach (var remark in Enum.GetValues<Remark>())
            builder.Ghosts.Add(new(remark.Name(), new ValueDomain(specification.Codes), 0) { IsCounter = true, Carries = remark });
        isExact = !Reading.Split && !builder.Medium.HasParts && builder.Families.TrueForAll(family => family.Kind == RegisterKind.Atomic);
        if (!isExact && !Reading.Split && plan.WideStep.Value is var (site, complaint))
            throw new ProtocolException(site, complaint);
        Lock = DeclareLock(builder);
        properties = isExact ? AsWritten(builder) : WithoutLiveness(builder);
        DeclareClaims(builder);
        RequireFitConstraints(builder);
        if (ProcessNames.Count > 1 && ProcessNames.Index().Any(each => each.Item != $"{each.Index}"))
            this.notes.Add(
                $"in JSON, in traces and in options, the processes {string.Join(", ", ProcessNames)} have the numbers 0 to {ProcessNames.Count - 1}"
            );
    }

    public Plan Plan { get; }

    public ModuleReading Reading { get; }

    /// <summary>Null unless it is a lock.</summary>
    public LockLabels? Lock { get; }

    /// <summary>Whether processes stop by themselves at the constraint, as a search that goes by their tables needs.</summary>
    public bool CutsOff => !isExact || Lock is not null;

    public override IReadOnlyList<string> Names { get; }

    public override IReadOnlyList<CellHome> Homes => homes;

    public override bool IsExact => isExact;

    public override bool IsAlgorithm => specification.Files.HasTranslation;

    public override IReadOnlyList<string> ProcessNames => Plan.ProcessNames;

    public override ProcessSet Servers => Lock?.Servers ?? default;

    public override IReadOnlyList<FormalProperty> Properties => properties;

    public override IReadOnlyList<string> Unjudged => unjudged;

    public override IReadOnlyList<StepTest> StepConstraints => specification.StepConstraints;

    public override Func<CellReader, object>? View => isExact ? specification.View : null;

    public override IReadOnlyList<StateTest> Constraints => field ??= Plan.Constraints.ConvertAll(each => each.Test);

    public override IEnumerable<int> ConstrainedCells =>
        StepConstraints.Count > 0 ? Enumerable.Range(0, Names.Count) : Plan.Constraints.SelectMany(each => each.Cells);

    public override IReadOnlyList<FairnessCondition> Fairness => specification.Fairness;

    public override IReadOnlyList<Temporal> Assumed => specification.Assumed;

    public override int Starts => specification.Starts;

    public override bool HasStartWithin => Plan.HasStartWithin.Value;

    public override bool HasStartOutside => Plan.HasStartOutside.Value;

    public override IEnumerable<string> Notes => specification.Warnings.Notes.Concat(notes);

    public override object[] StartAt(int number) => specification.Layout.StartAt(number);

    public override IReadOnlyList<Func<CellReader, ProcessSteps>> StepsOf(int process, bool judgesAssertions)
    {
        var options = new StepOptions(judgesAssertions) { Prints = isExact };
        return Plan.HasLabels(process)
            ? [now => specification.Evaluator.StepsOf(ActionOf(process, now), now, options)]
            : specification
                .Actors[process]
                .Steps.ConvertAll<Func<CellReader, ProcessSteps>>(step =>
                    now => specification.Evaluator.StepsOf(step.Action, now, options)
                );
    }

    // Once the model is changed a process may see other values than memory holds, so what it prints is not known here.
    public override void RequireDefined(CellReader now, bool judgesAssertions)
    {
        MayStutter(now);
        for (var p = 0; isExact && specification.Prints && p < specification.Actors.Count; p++)
        {
            Finding? FailureIf(bool prints) =>
                specification.Evaluator.StepsOf(ActionOf(p, now), now, new(judgesAssertions) { Prints = prints }).Failure;
            if (FailureIf(prints: true) is { } failure && failure.Message != FailureIf(prints: false)?.Message)
                throw new ProtocolException(failure.Message);
        }
    }

    public override bool MayStutter(CellReader now)
    {
        var (outcomes, failure) = specification.Evaluator.StepsOf(
            specification.Cut.Stuttering,
            now,
            new(JudgesAssertions: false) { Prints = true }
        );
        return failure is null ? outcomes.Length > 0 : throw new ProtocolException(failure.Message);
    }

    public override int LabelOf(int cell, object value) =>
        Plan.Cells[cell].Variable == LabelledStep.Counter && value is Word word ? Plan.Labels.IndexOf(word.Text) : -1;

    public override long Variety(object value) => ((Value)value).Depth > 0 ? 1 << 16 : 1 << 8;

    public override double MagnitudeOf(object value) => ((Value)value).Magnitude;

    public override double LengthOf(object value) => ((Value)value).LongestSequence;

    public override long Encode(int cell, object value) =>
        TlaException.Translating(() => domains[cell].Encode((Value)value)) is >= 0 and var code
            ? code
            : throw new ProtocolException(
                $"{Names[cell]} is given {((Value)value).Quoted}, outside its domain {domains[cell]}; widen that with --domain"
            );

    public override object Decode(int cell, long code) => domains[cell].Decode(code);

    public override string Phrase(int number, long? code) =>
        code is { } chosen
            ? $"{specification.Phrases[number].Text} = {new ValueDomain(specification.Codes).Format(chosen)}"
            : specification.Phrases[number].Text;

    public override string? Change(int cell, long oldCode, long newCode) =>
        (domains[cell].Find(oldCode), domains[cell].Find(newCode)) is ({ } old, { } now) ? Difference.Between(Names[cell], old, now) : null;

    /// <summary>The ghost that carries remarks of one kind.</summary>
    public int GhostFor(Remark remark) => firstRemark + (int)remark;

    public int CellOf(int register) => Array.IndexOf(homes, CellHome.Register(register));

    private Term ActionOf(int process, CellReader now) =>
        Plan.At(process, Plan.HasLabels(process) ? (Value)now(specification.Actors[process].Counter) : null).Action;

    // This goes by what was asked for, as a specification that cannot be cut may have no shared register to show for it.
    private void RequireCut(DeclarationBuilder builder)
    {
        var scenario = builder.Scenario;
        var flickers = scenario
            .Families.Keys.Concat(Plan.Cells.Select(cell => cell.Variable))
            .Any(name => scenario.KindOf(name, RegisterKind.Atomic) != RegisterKind.Atomic);
        var change =
            builder.Medium.HasParts ? builder.Medium.Description
            : flickers ? "a register that flickers"
            : Reading.Split ? "--split"
            : null;
        if ((change ?? (builder.IsLock ? "a lock" : null)) is { } purpose)
            Granularity.RequireProcesses(Plan, purpose);
        else if (specification.Cut.Obstacle is not null && specification.Files.HasTranslation)
            notes.Add(
                "not every process of the algorithm could be told from the others, so some go as one here; its steps and states are the same"
            );
        if (change is null)
            return;
        Granularity.RequireRegisters(Plan);
        notes.AddRange(Granularity.Notes(Plan));
    }

    private void RequireFitConstraints(DeclarationBuilder builder)
    {
        if (!CutsOff)
            return;
        if (specification.View is not null)
            notes.Add(isExact ? "VIEW is not used for the properties of a lock" : "VIEW is not used once the model is changed");
        if ((builder.IsExhaustive || !isExact) && specification.Configuration.All("ACTION_CONSTRAINT") is [var name, ..])
            throw name.Place.Error(
                "where the model is changed, or is a lock, no process can keep to an ACTION_CONSTRAINT; bound the variables with a CONSTRAINT"
            );
        if (builder.IsExhaustive && Plan.Constraints.Find(each => each.Cells.Count > 1) is { Test: not null } wide)
            throw new ProtocolException(
                wide.Site,
                "this part of the constraint reads several variables or elements; where the model is changed, or is a lock, check needs each conjunct to bound one"
            );
    }

    private void Declare(DeclarationBuilder builder, string variable, List<int> cells)
    {
        var any = new ValueDomain(specification.Codes);
        foreach (var cell in cells.Where(cell => Plan.IsLocal[cell]))
        {
            (homes[cell], domains[cell]) = (CellHome.Ghost(builder.Ghosts.Count), any);
            builder.Ghosts.Add(
                new(Names[cell], any, Encode(cell, Plan.Cells[cell].Initial!)) { IsCounter = variable == LabelledStep.Counter }
            );
        }

        cells.RemoveAll(cell => Plan.IsLocal[cell]);
        if (cells.Count == 0)
            return;
        var isPrivate = Plan.IsPrivate[cells[0]];
        var kind = isPrivate ? RegisterKind.Atomic : builder.Scenario.KindOf(variable, RegisterKind.Atomic);
        var own = kind == RegisterKind.Safe ? FlickerDomainsOf(variable, cells, builder.Scenario.Edition) : cells.ConvertAll(_ => any);
        var family = new RegisterFamily(variable, own[0], kind, builder.Registers.Count, cells.Count) { IsScaffolding = isPrivate };
        builder.Families.Add(family);
        foreach (var (cell, domain) in cells.Zip(own))
        {
            // The fields of a record are one family to the options, and may each have a domain of their own.
            (homes[cell], domains[cell]) = (CellHome.Register(builder.Registers.Count), domain);
            var initial = Plan.Cells[cell].Initial is { } value ? Encode(cell, value) : (long?)null;
            builder.Registers.Add(
                new(
                    homes[cell].Id,
                    domain == family.Domain ? family : family with { Domain = domain },
                    Plan.Cells[cell].Index,
                    Plan.Owners[cell]
                )
                {
                    Initial = initial,
                }
            );
        }
    }

    private List<ValueDomain> FlickerDomainsOf(string variable, List<int> cells, Edition edition)
    {
        var (values, sources) = Plan.FlickerOf(cells.ConvertAll(cell => Plan.Cells[cell]), Reading.Domains);
        if (edition == Edition.First)
            values = [.. Enumerable.Repeat(values.Aggregate((all, more) => all.Union(more)), values.Count)];
        var distinct = values.Distinct().ToDictionary(set => set, set => new ValueDomain(specification.Codes, set));
        foreach (var (set, domain) in distinct)
        {
            var some = cells.Where((_, k) => values[k].Equals(set)).Select(cell => Names[cell]);
            var source = string.Join(" and ", sources.Where((_, k) => values[k].Equals(set)).Distinct());
            notes.Add($"{(distinct.Count == 1 ? variable : string.Join(" and ", some))} flickers over {domain}, from {source}");
        }

        return values.ConvertAll(set => distinct[set]);
    }

    private LockLabels? DeclareLock(DeclarationBuilder builder)
    {
        if (builder.Scenario.Fault != Fault.None)
            throw new BadInputException("a specification says itself how its processes can fail; leave out --fault");
        if (!builder.IsLock)
            return Reading is { Noncritical: null, Doorway: null }
                ? null
                : throw new BadInputException("--noncritical and --doorway are for a lock; name its critical label too, with --critical");
        var labels = new LockLabels(Reading, Plan, builder.Scenario.Edition);
        notes.AddRange(labels.Remarks());
        builder.MarksDoorway = labels.MarksDoorway;
        return labels;
    }

    // Where a specification demands more than fairness, steps that break a formula need not begin any execution that it allows.
    private List<FormalProperty> AsWritten(DeclarationBuilder builder) =>
        builder.Scenario.Edition == Edition.First || specification.Assumed.Count > 0
            ? specification.Properties
            : specification.Properties.ConvertAll(property => property.WithLasting());

    // The fairness of a specification is that of its own steps, and says nothing of single accesses or of a medium.
    private List<FormalProperty> WithoutLiveness(DeclarationBuilder builder)
    {
        List<FormalProperty> judged = [];
        foreach (var property in specification.Properties)
        {
            var safety = property.WithoutLiveness();
            if (safety.Name != property.Name)
                unjudged.Add(property.Name);
            if (safety.Name == property.Name || safety.HasSafety)
                judged.Add(safety);
        }

        if (unjudged.Count > 0 && builder.Scenario.Properties.Count == 0)
            notes.Add(
                $"not judged, as the specification's fairness does not speak of the steps here: the liveness of {string.Join(", ", unjudged)}"
            );
        return judged;
    }

    private void DeclareClaims(DeclarationBuilder builder)
    {
        void Claim(string name, ClaimKind kind) => builder.StateClaims.Add(new(name, null!, kind));
        foreach (var property in properties)
            Claim(
                property.Name,
                property.Possible is not null ? ClaimKind.Reachable
                    : property.Liveness.Count > 0 ? ClaimKind.EndlessFormula
                    : ClaimKind.Formula
            );
        if (specification.Configuration.ChecksDeadlock && Names.Count > 0)
            Claim(NoDeadlock, ClaimKind.Formula);
        if (builder.StateClaims.Count > 0 || builder.IsLock || builder.Definition.HasAssertions)
            return;
        if (unjudged.Count > 0)
            throw new BadInputException(
                $"{string.Join(", ", unjudged)} cannot be judged once steps are split, flicker or are delayed, and the configuration has nothing else; "
                    + "add an INVARIANT, or make it a lock with --critical"
            );
        Claim(NoError, ClaimKind.Formula);
    }
}
