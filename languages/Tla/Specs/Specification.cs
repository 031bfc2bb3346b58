namespace Doorway.Languages.Tla;

/// <summary>A module under a configuration: its states, its processes and its properties. It never changes, and threads share it.</summary>
internal sealed class Specification
{
    private readonly Linker linker;
    private readonly Numbering numbering;

    public Specification(ModuleFiles files, Configuration configuration, IReadOnlyDictionary<string, int> parameters, Edition edition)
    {
        (Files, Configuration) = (files, configuration);
        numbering = new(new(configuration.Words.Concat(files.Words).Select(word => word.Text)), isStrict: edition != Edition.First);
        Enforce(new ModuleCheck(files, Warnings).Run);
        linker = new(files, numbering);
        var compiler = new Compiler(linker, numbering);
        Formulas = new(compiler, numbering);
        var constants = new Constants(linker, compiler, numbering);
        constants.Set(configuration, parameters);
        Enforce(() => constants.RequireValues(Formulas));
        constants.RequireAssumptions(Formulas);
        Integers = constants.Integers;
        foreach (var name in Configuration.Unused.Keys.SelectMany(configuration.All))
            linker.Find(name);
        Enforce(RequireSymmetryOfModelValues);

        var (init, next, rest) = Parts();
        var steps = Formulas.Disjuncts(next).Select(each => LabelledStep.Of(each, Formulas, isTitled: !files.HasTranslation)).ToList();
        var initial = new InitialStates(init, numbering);
        Starts = initial.Count;
        Layout = new(Formulas, numbering, initial, steps.Select(step => step.Action));
        Evaluator = new(numbering, Layout.Shapes);
        Codes = new(numbering.Words.Mentioned);
        foreach (var value in Layout.InitialValues)
            Codes.Encode(value);
        Cut = new(steps, Layout, files, compiler, Formulas);
        Prints = steps.Exists(step => step.Action.Walk().OfType<Printing>().Any());

        var reader = new TemporalReader(Formulas, Evaluator);
        Properties = new Claims(this, reader, configuration).Read(next);
        ReadFairness(rest, reader);
        Constraints =
        [
            .. configuration
                .All("CONSTRAINT")
                .SelectMany(name => Formulas.Conjuncts(Use(name)))
                .Select(part => reader.Compile(part, Level.State)),
        ];
        StepConstraints = configuration
            .All("ACTION_CONSTRAINT")
            .ConvertAll(name => Evaluator.StepTestOf(reader.Compile(Use(name), Level.Action)));
        View = configuration.One("VIEW") is { } view ? Evaluator.FunctionOf(reader.Compile(Use(view), Level.State)) : null;
        Phrases = [.. numbering.Phrases.Keys];
    }

    public ModuleFiles Files { get; }

    public Configuration Configuration { get; }

    /// <summary>The one part that does change, as evaluations add to it.</summary>
    public Warnings Warnings => numbering.Warnings;

    public Formulas Formulas { get; }

    public Layout Layout { get; }

    public Evaluator Evaluator { get; }

    public ValueCodes Codes { get; }

    public OrderedDictionary<string, int> Integers { get; }

    public int Starts { get; }

    public ProcessCut Cut { get; }

    public List<Actor> Actors => Cut.Actors;

    /// <summary>Whether some step has a <c>Print</c>.</summary>
    public bool Prints { get; }

    /// <summary>By the number that a <see cref="Turn"/> has.</summary>
    public (string Text, Site Site)[] Phrases { get; }

    public List<FairnessCondition> Fairness { get; } = [];

    public List<Temporal> Assumed { get; } = [];

    public List<FormalProperty> Properties { get; }

    public List<Term> Constraints { get; }

    public List<StepTest> StepConstraints { get; }

    public Func<CellReader, object>? View { get; }

    /// <summary>An expression that can see what the root module does.</summary>
    public Closure InRoot(Expression expression) => new(expression, linker.Root);

    public bool Defines(string name) => linker.Root.Names.GetValueOrDefault(name) is Written { Parameters: [] };

    /// <summary>A name in the configuration, as a formula.</summary>
    public Closure Use(Token name)
    {
        linker.Find(name);
        return InRoot(new Application(name.Place, name.Text, []));
    }

    /// <summary>Applies a rule of TLC. A stored trace may be of a module that breaks it and was once accepted, and then has a warning.</summary>
    private void Enforce(Action rule)
    {
        try
        {
            rule();
        }
        catch (TlaException thrown) when (!numbering.IsStrict)
        {
            Warnings.Add(thrown.Place, thrown.Message);
        }
    }

    // The symmetry is not used, so one that is too large to be listed does no harm.
    private void RequireSymmetryOfModelValues()
    {
        static bool IsModelValue(Value value) => value is Word { IsModelValue: true };
        static bool MapsModelValues(Value value) =>
            value is Function function && function.Keys.Elements.Concat(function.Values).All(IsModelValue);
        if (Configuration.One("SYMMETRY") is not { } name)
            return;
        var symmetry = Formulas.Compile(Use(name));
        if (
            symmetry.Level != Level.Constant
            || Formulas.TryValueOf(symmetry) is { } value && !(value is Set set && set.Elements.All(MapsModelValues))
        )
            throw name.Place.Error(
                $"the SYMMETRY {name.Text} must be a constant set of permutations of model values, such as Permutations(Procs) with Procs = {{a, b}}"
            );
    }

    private (Term Init, Closure Next, List<Closure> Others) Parts()
    {
        var place = Files.Root.Place;
        switch (Configuration.One("SPECIFICATION"), Configuration.One("INIT"), Configuration.One("NEXT"))
        {
            case (null, { } init, { } next):
                var start = Formulas.Compile(Use(init));
                return start.Level <= Level.State
                    ? (start, Use(next), [])
                    : throw init.Place.Error("INIT must be a formula about one state");
            case ({ } name, null, null):
                return PartsOf(name);

            // A module without variables has only its assumptions to be judged.
            case (null, null, null) when numbering.Variables.Count == 0:
                return (new Literal(place, Truth.True), InRoot(new Application(place, "TRUE", [])), []);
            default:
                throw (Configuration.Words.FirstOrDefault()?.Place ?? place).Error(
                    "a configuration needs either SPECIFICATION, or both INIT and NEXT"
                );
        }
    }

    private (Term Init, Closure Next, List<Closure> Others) PartsOf(Token name)
    {
        var parts = Formulas.TemporalConjuncts(Use(name)).ToLookup(part => Formulas.Compile(part).Level <= Level.State);
        Closure? ActionOf(Closure part) => Formulas.Operand(part, "[]") is { } inner ? Formulas.Operand(inner, Forms.Box) : null;
        if (!parts[true].Any() || parts[false].Where(part => ActionOf(part) is not null).ToList() is not [var always])
            throw name.Place.Error($@"{name.Text} must have the form Init /\ [][Next]_vars, with any fairness after that");
        WarnOfSubscript(Formulas.Unfolded(Formulas.Operand(always, "[]")!.Value));
        Term[] terms = [.. parts[true].Select(Formulas.Compile)];
        return (
            new Conjunction(terms[0].Core.Place, terms),
            ActionOf(always)!.Value,
            [.. parts[false].Where(part => ActionOf(part) is null)]
        );
    }

    private void WarnOfSubscript(Closure box)
    {
        var subscript = Formulas.Compile(box with { Expression = ((Application)box.Expression).Arguments[1] });
        var missing = numbering.Variables.Except(subscript.Walk().OfType<Variable>().Select(variable => variable.Name)).ToList();
        if (missing.Count > 0 && Configuration.All("PROPERTY").Count > 0)
            Warnings.Add(
                box.Expression.Place,
                $"the subscript of the next-state action lacks {string.Join(", ", missing)}, which is taken to change only by that action"
            );
    }

    // As in TLC, these conjuncts matter to liveness alone, and need not make sense where there is none to judge.
    private void ReadFairness(List<Closure> conjuncts, TemporalReader reader)
    {
        foreach (var part in conjuncts)
        {
            try
            {
                if (reader.FairnessOf(part) is { } condition)
                    Fairness.Add(condition);
                else
                    Assume(reader.Read(part), Formulas.Unfolded(part).Expression.Place);
            }
            catch (TlaException)
                when (!Properties.Exists(property => property.Liveness.Count > 0) && Formulas.Compile(part).Level == Level.Temporal) { }
        }
    }

    private void Assume(Temporal formula, Place place)
    {
        Assumed.Add(formula);
        if (formula.SafetyPart() is not null)
            Warnings.Add(place, "this conjunct of the specification rules out no step here, as in TLC; it counts only for liveness");
    }
}
