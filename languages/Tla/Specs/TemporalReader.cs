namespace Doorway.Languages.Tla;

/// <summary>Turns the temporal formulas of a module into those of the model.</summary>
internal sealed class TemporalReader(Formulas formulas, Evaluator evaluator)
{
    /// <summary>As in TLC, what needs no endless execution is judged without one.</summary>
    public FormalProperty PropertyOf(string name, Closure closure)
    {
        var property = new FormalProperty(name);
        foreach (var part in formulas.TemporalConjuncts(closure))
        {
            var site = formulas.Unfolded(part).Expression.Place.Site;
            var always = formulas.Operand(part, "[]");
            if (formulas.Compile(part).Level <= Level.State)
                property.Initially.AddRange(Atoms(part));
            else if (always is { } state && formulas.Compile(state).Level <= Level.State)
                property.Always.AddRange(Atoms(state));
            else if (always is { } step && formulas.Operand(step, Forms.Box) is not null)
                property.Steps.Add(new(site, evaluator.StepTestOf(Compile(step, Level.Action))));
            else
                property.Liveness.Add(new(site, Read(part)));
        }

        return property;
    }

    /// <summary>The conjuncts of a formula about one state. Each reads few cells, and so has few cases to remember.</summary>
    public IEnumerable<Conjunct<StateTest>> Atoms(Closure closure) =>
        formulas
            .Conjuncts(closure)
            .Select(part => new Conjunct<StateTest>(part.Expression.Place.Site, evaluator.TestOf(Compile(part, Level.State))));

    /// <summary>Null for a formula that is no <c>WF</c> or <c>SF</c>. The assertions of its action are judged where that is taken.</summary>
    public FairnessCondition? FairnessOf(Closure closure)
    {
        if (formulas.Unfolded(closure) is not (Application { Name: "WF_" or "SF_" } use, var scope))
            return null;
        var step = use with { Name = Forms.Angle };
        return new(
            evaluator.TestOf(Compile(new(new Application(use.Place, "ENABLED", [step]), scope), Level.State), judgesAssertions: false),
            evaluator.StepTestOf(Compile(new(step, scope), Level.Action), judgesAssertions: false),
            use.Name == "SF_"
        );
    }

    public Temporal Read(Closure closure)
    {
        var term = formulas.Compile(closure);
        Limits.RequireStack(term.Place);
        if (term.Level <= Level.State)
            return Temporal.Of(evaluator.TestOf(term));
        var (expression, scope) = closure = formulas.Unfolded(closure);
        if (term.Level == Level.Action)
            throw expression.Place.Error("in a temporal formula an action can only stand as [][A]_v or <><<A>>_v");
        Temporal Of(Expression part) => Read(new(part, scope));
        Temporal Under(Expression part, string form) =>
            formulas.Operand(new(part, scope), form) is null
                ? Of(part)
                : Temporal.Of(evaluator.StepTestOf(Compile(new(part, scope), Level.Action)));
        Temporal Either(Temporal one, Temporal other) => new(TemporalKind.Any, one, other);
        Temporal Branches(Temporal test, Temporal then, Temporal otherwise) =>
            new(TemporalKind.All, Either(test.Not(), then), Either(test, otherwise));
        Temporal? Junction(TemporalKind kind, string junction, string quantifier) =>
            formulas.Cases(closure, junction, quantifier, Limits.Terms) is { } cases
                ? new(kind, [.. cases.Select(each => Read(each.Closure))])
                : null;
        return expression switch
        {
            Application { Name: "[]", Arguments: [var part] } => new(TemporalKind.Always, Under(part, Forms.Box)),
            Application { Name: "<>", Arguments: [var part] } => new(TemporalKind.Eventually, Under(part, Forms.Angle)),
            Application { Name: "~", Arguments: [var part] } => Of(part).Not(),
            Application { Name: "=>", Arguments: [var one, var other] } => Either(Of(one).Not(), Of(other)),
            Application { Name: "<=>", Arguments: [var one, var other] } => Branches(Of(one), Of(other), Of(other).Not()),
            Application { Name: Forms.If, Arguments: [var test, var then, var otherwise] } => Branches(Of(test), Of(then), Of(otherwise)),
            Application { Name: "~>", Arguments: [var one, var other] } => new(
                TemporalKind.Always,
                Either(Of(one).Not(), new(TemporalKind.Eventually, Of(other)))
            ),
            _ => FairnessOf(closure)?.Formula
                ?? Junction(TemporalKind.All, @"/\", @"\A")
                ?? Junction(TemporalKind.Any, @"\/", @"\E")
                ?? throw expression.Place.Error(
                    expression is Binder { Kind: @"\A" or @"\E" }
                        ? "a quantifier over a temporal formula must range over a constant set"
                        : $"{(expression as Application)?.Name ?? "this"} is not supported around a temporal formula"
                ),
        };
    }

    public Term Compile(Closure closure, Level most) =>
        formulas.Compile(closure) is var term && term.Level <= most
            ? term
            : throw closure.Expression.Place.Error($"this must be a formula about one {(most == Level.State ? "state" : "step")}");
}
