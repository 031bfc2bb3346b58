namespace Doorway.Languages.Tla;

// Literals, names, and the forms in brackets.
internal sealed partial class Parser
{
    private Expression Primary()
    {
        var (kind, text, place) = Next;
        return (kind, text) switch
        {
            (TokenKind.Number, _) => new NumberLiteral(Take().Place, text),
            (TokenKind.Text, _) => new TextLiteral(Take().Place, text),
            (TokenKind.Name, _) => Named(),
            (TokenKind.Symbol, "@") => new Application(Take().Place, text, []),
            (TokenKind.Symbol, "(") => Bracketed("(", () => Expression(), ")"),
            (TokenKind.Symbol, "{") => Bracketed("{", () => InBraces(place), "}"),
            (TokenKind.Symbol, "[") => Subscripted("[", "]", Forms.Box, () => InSquareBrackets(place)),
            (TokenKind.Symbol, "<<") => Subscripted("<<", ">>", Forms.Angle, () => InAngleBrackets(place)),
            (TokenKind.Symbol, "WF_" or "SF_") => Fairness(),
            _ => throw Unexpected("an expression"),
        };
    }

    // Inside brackets nothing can end an outer list, so its bullet's column does not matter there.
    private T Bracketed<T>(string open, Func<T> inside, string? close)
    {
        Expect(open);
        var outer = Margin;
        Margin = 0;
        var result = inside();
        if (close is not null)
            Expect(close);
        Margin = outer;
        return result;
    }

    private Expression Subscripted(string open, string close, string form, Func<Expression> inside)
    {
        var place = Next.Place;
        return Ahead(Beyond(0) - 1).Is($"{close}_")
            ? new Application(place, form, [Bracketed(open, () => Expression(), $"{close}_"), Subscript()])
            : Bracketed(open, inside, close);
    }

    private Application Fairness()
    {
        var (_, text, place) = Take();
        var subscript = Subscript();
        return new(place, text, [Bracketed("(", () => Expression(), ")"), subscript]);
    }

    // Parentheses after its name hold the action of a fairness condition, and no arguments.
    private Expression Subscript()
    {
        if (Next.Kind != TokenKind.Name)
            return Next.Is("WF_") || Next.Is("SF_") ? throw Unexpected("a subscript") : Primary();
        Application? name = null;
        do
        {
            var token = Name();
            name = new(token.Place, token.Text, Next.Is("(") && Ahead(Beyond(0)).Is("!") ? Arguments() : [], name);
        } while (Takes("!"));
        return name;
    }

    private Application Named()
    {
        Application? name = null;
        do
        {
            var token =
                Next.Is("(") ? Next
                : Next.Kind == TokenKind.End ? throw Unexpected("a name")
                : Take();
            var isOperator = Operators.Infix.ContainsKey(token.Text) || token.Is(Operators.Negate);
            var arguments = Next.Is("(") ? Arguments() : [];
            name =
                token.Kind == TokenKind.Name || isOperator
                    ? new(token.Place, token.Text, arguments, name)
                    : new(token.Place, Forms.Subexpression, [new TextLiteral(token.Place, token.Text)], name);
        } while (Takes("!"));
        return name;
    }

    private Expression[] Arguments() => Bracketed("(", () => List(Argument), ")");

    /// <summary>An expression, or an operator on its own, such as the + of <c>Fold(+, 0, f)</c>.</summary>
    private Expression Argument() =>
        Next is { Kind: TokenKind.Symbol, Text: var text }
        && (
            Operators.Infix.ContainsKey(text)
            || Operators.Prefix.ContainsKey(text)
            || Operators.Postfix.Contains(text)
            || text == Operators.Negate
        )
        && (
            Ahead(1).Is(",")
            || Ahead(1).Is(")")
            || Ahead(1).Place.Line > Next.Place.Line && text is not (@"/\" or @"\/") && !Operators.Prefix.ContainsKey(text)
        )
            ? new Application(Take().Place, text, [])
            : Expression();

    private Application InAngleBrackets(Place place) => new(place, Forms.Tuple, Next.Is(">>") ? [] : List(() => Expression()));

    private Expression InBraces(Place place)
    {
        if (Next.Is("}"))
            return new Application(place, Forms.Set, []);
        var mayBind = Next.Kind == TokenKind.Name || Next.Is("<<");
        var first = Expression();
        if (!Takes(":"))
            return new Application(place, Forms.Set, [first, .. Takes(",") ? List(() => Expression()) : []]);
        return
            mayBind
            && first is Application { Name: @"\in", Arguments: [Application pattern, var set] }
            && BoundOf(pattern, set) is { } bound
            ? new Binder(place, Forms.Filter, [bound], Expression())
            : new Binder(place, Forms.Map, Bounds(), first);
    }

    private static Bound? BoundOf(Application pattern, Expression set)
    {
        var names = Array.ConvertAll(pattern.Name == Forms.Tuple ? pattern.Arguments : [pattern], each =>
            each is Application { Arguments: [], Instance: null, Name: [var first, ..] name }
            && (char.IsAsciiLetterOrDigit(first) || first == '_')
                ? name
                : null!
        );
        return names.Length == 0 || names.Contains(null) ? null : new(names, pattern.Name == Forms.Tuple, set);
    }

    private Expression InSquareBrackets(Place place)
    {
        if (Ahead(1) is { Kind: TokenKind.Symbol, Text: "|->" or ":" } sign)
        {
            var fields = List<Expression[]>(() => [Field(), After(sign.Text)]);
            return new Application(place, sign.Text == ":" ? Forms.Records : Forms.Record, [.. fields.SelectMany(pair => pair)]);
        }

        if (Inside(-1).Any(offset => Ahead(offset).Is("|->")))
            return new Binder(place, Forms.Function, Bounds(), After("|->"));
        var first = Expression();
        return Takes("EXCEPT") ? new Except(place, first, List(Update)) : new Application(place, Forms.Functions, [first, After("->")]);
    }

    private (Expression[], Expression) Update()
    {
        Expect("!");
        List<Expression> path = [Selector()];
        while (Next.Is(".") || Next.Is("["))
            path.Add(Selector());
        return ([.. path], After("="));
    }
}
