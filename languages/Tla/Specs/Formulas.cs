namespace Doorway.Languages.Tla;

/// <summary>A disjunct of the next-state action, with what stands for its process: the value of <c>self</c>, or the name of its action.</summary>
internal sealed record Disjunct(Closure Closure, Value? Key)
{
    /// <summary>The last definition that was put in on the way to it.</summary>
    public Closure? Use { get; init; }

    /// <summary>The values that quantifiers on the way have given their names, but for <c>self</c>.</summary>
    public Turn[] Turns { get; init; } = [];
}

/// <summary>Takes formulas apart, through definitions and through quantifiers over constant sets.</summary>
internal sealed class Formulas(Compiler compiler, Numbering numbering)
{
    /// <summary>A quantifier over more is left whole, unless it is temporal.</summary>
    private const int MostCases = 64;

    /// <summary>Into how many parts quantifiers may multiply one formula, likewise.</summary>
    private const int MostParts = 512;

    public Term Compile(Closure closure) => compiler.Compile(closure);

    /// <summary>The value of a term that depends on nothing.</summary>
    public Value ValueOf(Term term) => term.Eval(new Frame(numbering, []).In(null));

    /// <summary>The same, or null if it has none, or does depend on something.</summary>
    public Value? TryValueOf(Term term)
    {
        try
        {
            return term is Literal literal ? literal.Value
                : term.IsConstant ? ValueOf(term)
                : null;
        }
        catch (TlaException)
        {
            return null;
        }
    }

    public IEnumerable<Closure> Conjuncts(Closure closure) =>
        Parts(new(closure, null), @"/\", @"\A", MostParts).Select(part => part.Closure);

    public IEnumerable<Disjunct> Disjuncts(Closure closure) => Parts(new(closure, null), @"\/", @"\E", MostParts);

    /// <summary>The conjuncts of a temporal formula, with each that is not temporal left whole.</summary>
    public IEnumerable<Closure> TemporalConjuncts(Closure closure)
    {
        Limits.RequireStack(closure.Expression.Place);
        if (Compile(closure).Level < Level.Temporal)
            return [closure];
        var unfolded = Unfolded(closure);
        var parts = Cases(unfolded, @"/\", @"\A", Limits.Terms);
        return parts is null ? [unfolded] : [.. parts.SelectMany(part => TemporalConjuncts(part.Closure))];
    }

    /// <summary>The action that a disjunct is a part of, as a turn to tell of.</summary>
    public Turn? TitleOf(Disjunct disjunct) =>
        disjunct.Use is { Expression: Application use }
            ? new(numbering.Phrase(use.Name, disjunct.Closure.Expression.Place.Site), null)
            : null;

    public Closure Unfolded(Closure closure)
    {
        while (compiler.Unfold(closure) is { } inner)
            closure = inner;
        return closure;
    }

    /// <summary>The operand of an operator with this name, or null if the formula is something else.</summary>
    public Closure? Operand(Closure closure, string name) =>
        Unfolded(closure) is (Application { Instance: null, Arguments: [var first, ..] } use, var scope) && use.Name == name
            ? new(first, scope)
            : null;

    /// <summary>The operands of a junction, or the cases of a quantifier over a constant set. Null for anything else.</summary>
    public List<Disjunct>? Cases(Closure closure, string junction, string quantifier, int most)
    {
        var (expression, scope) = closure;
        if (expression is Application use && use.Name == junction)
            return
            [
                .. use.Arguments.Select(each => new Disjunct(
                    new(each, scope),
                    each is Application { Arguments: [] } name ? numbering.Words.ModelValue(name.Name) : null
                )),
            ];
        if (expression is not Binder { Bounds: [{ Set: { } range } first, .. var others] } binder || binder.Kind != quantifier)
            return null;
        if (TryValueOf(Compile(new(range, scope))) is not Set set || set.Count > most)
            return null;
        var isOfProcesses =
            first.Names is ["self"]
            || binder.Body is Application { Arguments: [Application only] } call
                && only.Name == first.Names[0]
                && char.IsLetter(call.Name[0]);
        var body = others is [] ? binder.Body : binder with { Bounds = others };
        return
        [
            .. set.Elements.Select(each => new Disjunct(
                new(body, Compiler.Bind(first, new Literal(binder.Place, each), scope)),
                isOfProcesses ? each : null
            )
            {
                Turns = quantifier != @"\E" || first.Names is ["self"] ? [] : [new(numbering.Phrase(first.Pattern), each)],
            }),
        ];
    }

    private List<Disjunct> Parts(Disjunct whole, string junction, string quantifier, int room)
    {
        // The definitions of an action must stay with it.
        var closure = whole.Closure;
        while ((closure.Expression is not Let || quantifier == @"\A") && compiler.Unfold(closure) is { } inner)
        {
            whole = closure.Expression is Application { Name: not (@"/\" or @"\/") } ? whole with { Use = closure } : whole;
            closure = inner;
        }

        Limits.RequireStack(closure.Expression.Place);
        if (Cases(closure, junction, quantifier, Math.Min(MostCases, room)) is not { } cases)
            return [whole with { Closure = closure }];
        room = closure.Expression is Binder ? room / Math.Max(1, cases.Count) : room;
        Disjunct Within(Disjunct part) =>
            part with
            {
                Key = whole.Key ?? part.Key,
                Use = whole.Use,
                Turns = [.. whole.Turns, .. part.Turns],
            };
        return [.. cases.SelectMany(each => Parts(Within(each), junction, quantifier, room))];
    }
}
