namespace Doorway.Languages.Tla;

/// <summary>Reads what a configuration asks to be judged: its invariants, its properties, and what it says is possible.</summary>
internal sealed class Claims(Specification specification, TemporalReader reader, Configuration configuration)
{
    /// <summary>Reports and stored traces know a formula with one of these names by a suffix. A new built-in property is never added.</summary>
    private static readonly string[] Suffixed =
    [
        Property.Exclusion,
        Property.Fcfs,
        Property.Linearizability,
        Property.Fifo,
        Property.Handoff,
        Property.Assertions,
    ];

    private readonly Formulas formulas = specification.Formulas;
    private readonly List<FormalProperty> properties = [];

    public List<FormalProperty> Read(Closure next)
    {
        foreach (var name in configuration.All("INVARIANT").DistinctBy(name => name.Text))
            AddInvariant(name);
        foreach (var name in configuration.All("PROPERTY").DistinctBy(name => name.Text))
            if (!configuration.All("INVARIANT").Exists(invariant => invariant.Text == name.Text))
                AddProperty(name);
        foreach (var name in configuration.All("_POSSIBLE").DistinctBy(name => name.Text))
            AddPossible(name, next);
        return properties;
    }

    // A formula may have the name of a built-in property, or be claimed in two ways. It then goes by a longer name.
    private string FreeName(Token name) =>
        Suffixed.Contains(name.Text) ? $"{name.Text}-formula"
        : properties.Exists(property => property.Name == name.Text) ? $"{name.Text}-possible"
        : name.Text;

    private void AddInvariant(Token name)
    {
        var formula = specification.Use(name);
        properties.Add(new(FreeName(name)));
        properties[^1].Always.AddRange(reader.Atoms(formula));
        if (formulas.Compile(formula).Level == Level.Constant)
            specification.Warnings.Add(name.Place, $"the invariant {name.Text} has no variable in it, so it says nothing of any state");
    }

    private void AddProperty(Token name)
    {
        var formula = specification.Use(name);
        properties.Add(reader.PropertyOf(FreeName(name), formula));
        if (formulas.Compile(formula).Level <= Level.State)
            specification.Warnings.Add(
                name.Place,
                $"the property {name.Text} has no temporal operator, so it speaks of the initial states alone; for all states make it an INVARIANT"
            );
    }

    // An action is possible if some state allows a step of the specification that satisfies it.
    private void AddPossible(Token name, Closure next)
    {
        var claimed = reader.Compile(specification.Use(name), Level.Action);
        var isOfStep = claimed.Level == Level.Action;
        var test = isOfStep
            ? new Enabled(claimed.Place, new Conjunction(claimed.Place, [formulas.Compile(next), claimed]), new())
            : claimed;
        properties.Add(new(FreeName(name)) { Possible = new(specification.Evaluator.TestOf(test, judgesAssertions: !isOfStep), isOfStep) });
    }
}
