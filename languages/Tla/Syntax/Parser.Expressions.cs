namespace Doorway.Languages.Tla;

// Operators, bulleted lists, and the forms that begin with a keyword.
internal sealed partial class Parser
{
    private int nesting;

    /// <summary>As far as it reaches, or up to an operator that binds less tightly than the one on its <paramref name="left"/>.</summary>
    private Expression Expression(Operator? left = null)
    {
        nesting++;
        if (nesting > Limits.Nesting)
            throw Next.Place.Error($"this is nested more than {Limits.Nesting} deep");
        Limits.RequireStack(Next.Place);
        var expression = Operand();
        while (Next.Kind == TokenKind.Symbol && Operators.Infix.TryGetValue(Next.Text, out var infix) && Yields(left, infix))
        {
            var place = Take().Place;
            List<Expression> operands = [expression, Expression(infix)];
            while (infix.Name is @"/\" or @"\/" or @"\X" && Takes(infix.Name))
                operands.Add(Expression(infix));
            expression = new Application(place, infix.Name, [.. operands]);
            if (Next.Kind == TokenKind.Symbol && Operators.Infix.TryGetValue(Next.Text, out var after))
                Yields(infix, after);
        }

        nesting--;
        return expression;
    }

    // Whether the operand between two operators belongs to the right one.
    private bool Yields(Operator? left, Operator right) =>
        left is null || right.Low > left.High ? true
        : right.High < left.Low || left == right && left.Associates ? false
        : throw Next.Place.Error($"'{left.Name}' and '{right.Name}' need parentheses, as neither binds more tightly");

    private Expression Operand()
    {
        var (kind, text, place) = Next;
        if (kind == TokenKind.Name && Ahead(Ahead(1).Is("(") ? Beyond(1) : 1).Is("::"))
        {
            while (!Take().Is("::")) { }
            return Expression();
        }

        if (kind != TokenKind.Symbol)
            return Suffixed(Primary());
        if (Operators.Prefix.TryGetValue(text, out var prefix))
        {
            Take();
            return new Application(place, text == "-" ? Operators.Negate : text, [Expression(prefix)]);
        }

        return text switch
        {
            @"/\" or @"\/" => BulletedList(),
            @"\A" or @"\E" or @"\AA" or @"\EE" or "CHOOSE" => new Binder(place, Take().Text, Bounds(), After(":")),
            "IF" => new Application(place, Forms.If, [After("IF"), After("THEN"), After("ELSE")]),
            "CASE" => Case(),
            "LET" => new Let(Take().Place, LetUnits(), After("IN")),
            "LAMBDA" => new Lambda(Take().Place, List(() => Name().Text), After(":")),
            _ => Suffixed(Primary()),
        };
    }

    private Expression After(string symbol)
    {
        Expect(symbol);
        return Expression();
    }

    private Application BulletedList()
    {
        var (bullet, outer) = (Next, Margin);
        List<Expression> items = [];
        while (Ahead(0).Is(bullet.Text) && Ahead(0).Place.Column == bullet.Place.Column)
        {
            Take();
            Margin = bullet.Place.Column;
            var isSublist = bullet.Is(@"/\") && Next.Is(bullet.Text);
            var item = Expression();
            items.Add(isSublist && item is Application { Name: @"/\" } list ? list with { IsSublist = true } : item);
            Margin = outer;
        }

        return new(bullet.Place, bullet.Text, [.. items]);
    }

    private Application Case()
    {
        var place = Take().Place;
        List<Expression> parts = [];
        do
        {
            if (parts.Count == 0 || !Takes("OTHER"))
                parts.Add(Expression());
            parts.Add(After("->"));
        } while (parts.Count % 2 == 0 && Takes("[]"));
        return new(place, Forms.Case, [.. parts]);
    }

    private Bound[] Bounds() => [.. List(BoundsOfOneSet).SelectMany(each => each)];

    private IEnumerable<Bound> BoundsOfOneSet()
    {
        var isTuple = Takes("<<");
        var names = List(() => Name().Text);
        if (isTuple)
            Expect(">>");
        var set = Takes(@"\in") ? Expression() : null;
        return isTuple ? [new(names, IsTuple: true, set)] : names.Select(name => new Bound([name], IsTuple: false, set));
    }

    private Expression Suffixed(Expression operand)
    {
        for (var (_, text, place) = Next; Next.Kind == TokenKind.Symbol; (_, text, place) = Next)
        {
            if (Operators.Postfix.Contains(text))
                operand = new Application(Take().Place, text, [operand]);
            else if (text is "." or "[")
                operand = new Application(place, Forms.Index, [operand, Selector()]);
            else
                break;
        }

        return operand;
    }

    /// <summary><c>.field</c> or <c>[key]</c>, as the key.</summary>
    private Expression Selector()
    {
        if (Takes("."))
            return Field();
        var place = Next.Place;
        var keys = Bracketed("[", () => List(() => Expression()), "]");
        return keys is [var only] ? only : new Application(place, Forms.Tuple, keys);
    }

    // A keyword will do for a field's name.
    private TextLiteral Field()
    {
        var name = Next is { Kind: TokenKind.Symbol, Text: [>= 'A' and <= 'Z', ..] } ? Take() : Name();
        return new(name.Place, name.Text);
    }
}
