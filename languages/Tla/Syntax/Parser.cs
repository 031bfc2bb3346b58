using System.Text.RegularExpressions;

namespace Doorway.Languages.Tla;

/// <summary>Reads a TLA+ module. This part reads its units, and passes over its proofs.</summary>
internal sealed partial class Parser(List<Token> tokens) : TokenReader(tokens)
{
    private readonly List<Token> instantiated = [];

    /// <summary>The first module of a text, whose lines must end with a line feed alone.</summary>
    public static Module Parse(string file, string text) =>
        Header().Match(text) is { Success: true } header
            ? ParseAt(file, text, header.Index)
            : throw new Place(file, 1, 1).Error("this is no TLA+ module, as it has no line such as ---- MODULE Name ----");

    /// <summary>The module of this name among those that follow the first in one file, or null if there is none.</summary>
    public static Module? ParseLater(string file, string text, string name) =>
        Header().Matches(text).Skip(1).FirstOrDefault(header => header.Groups[1].Value == name) is { } found
            ? ParseAt(file, text, found.Index)
            : null;

    /// <summary>One expression, as in an option.</summary>
    public static Expression ParseExpression(string source, string text)
    {
        var parser = new Parser(new Lexer(source, text).From(0));
        var expression = parser.Expression();
        return parser.Next.Kind == TokenKind.End ? expression : throw parser.Unexpected("the end");
    }

    [GeneratedRegex(@"(?<!-)-{4,}\s*MODULE\b\s*(\w*)")]
    private static partial Regex Header();

    private static bool BeginsProof(Token token) =>
        token is { Kind: TokenKind.Symbol, Text: "THEOREM" or "LEMMA" or "PROPOSITION" or "COROLLARY" or "AXIOM" or "USE" or "HIDE" };

    private static Module ParseAt(string file, string text, int offset)
    {
        var tokens = new Lexer(file, text).From(offset);
        var parser = new Parser(tokens);
        parser.Expect(Token.Rule);
        var module = parser.Module(tokens.FindAll(token => token.Kind is TokenKind.Name or TokenKind.Text));
        return parser.Next.Text.EndsWith("module", StringComparison.Ordinal)
            ? module
            : throw parser.Next.Place.Error($"the module {module.Name} does not end with a line such as ====");
    }

    private Module Module(List<Token> words)
    {
        Limits.RequireStack(Expect("MODULE").Place);
        var name = Name();
        Expect(Token.Rule);
        List<Token> extends = [];
        List<Unit> units = [];
        while (Next.Kind != TokenKind.End && !Next.Is(Token.Footer))
        {
            if (Next.Is("MODULE"))
                units.Add(Submodule());
            else if (BeginsProof(Next))
                units.AddRange(Theorem());
            else if (Takes("EXTENDS"))
                extends.AddRange(List(Name));
            else if (!Takes(Token.Rule))
                units.AddRange(Units());
        }

        instantiated.RemoveAll(used => units.Exists(unit => unit.Name == Tla.Submodule.NameFor(used.Text)));
        return new(name.Place, name.Text, extends, units, words, instantiated);
    }

    private Submodule Submodule()
    {
        var module = Module([]);
        Expect(Token.Footer);
        instantiated.AddRange(module.Extends);
        return new(module);
    }

    // The statement is read, as its name can stand for it. USE and HIDE have none.
    private IEnumerable<Unit> Theorem()
    {
        var start = Position;
        var keyword = Take();
        var name = Ahead(1).Is("==") ? Take().Text : "";
        Takes("==");
        var isStatement = keyword.Text is not ("USE" or "HIDE");
        var body = isStatement && !Next.Is("ASSUME") ? Expression() : null;
        Position = start;
        SkipProof();
        return isStatement ? [new Theorem(keyword.Place, name, body)] : [];
    }

    private IEnumerable<Unit> Units()
    {
        var (kind, text, place) = Next;
        switch (kind == TokenKind.Symbol ? text : "")
        {
            case "CONSTANT" or "CONSTANTS" or "VARIABLE" or "VARIABLES" or "RECURSIVE":
                Take();
                return List(Signature).Select(each => new Declared(each.Name.Place, each.Name.Text, text.TrimEnd('S'), each.Arity));
            case "ASSUME" or "ASSUMPTION":
                Take();
                var name = Ahead(1).Is("==") ? Name() : null;
                var body = name is null ? Expression() : After("==");
                return [new Assumption(place, body), .. name is null ? [] : new[] { new Definition(place, name.Text, [], body) }];
            default:
                var isLocal = Takes("LOCAL");
                return [(Next.Is("INSTANCE") ? Instance("", []) : Definition()) with { IsLocal = isLocal }];
        }
    }

    private List<Unit> LetUnits()
    {
        List<Unit> units = [];
        do
        {
            units.AddRange(Next.Is("RECURSIVE") ? Units() : [Definition()]);
        } while (!Next.Is("IN"));
        return units;
    }

    /// <summary>A name, <c>F(_, _)</c>, <c>_ + _</c>, <c>-. _</c> or <c>_ ^+</c>.</summary>
    private (Token Name, int Arity) Signature()
    {
        if (Next.Kind == TokenKind.Name)
            return (Take(), Next.Is("(") ? Bracketed("(", () => List(() => Expect("_")), ")").Length : 0);
        var before = Takes("_") ? 1 : 0;
        var symbol = Next.Kind == TokenKind.Symbol && (before == 1 || Ahead(1).Is("_")) ? Take() : throw Unexpected("a name");
        return (symbol, before + (Takes("_") ? 1 : 0));
    }

    private bool SeesDefinition() =>
        Next.Kind == TokenKind.Name
            ? Ahead(Ahead(1).Is("(") || Ahead(1).Is("[") ? Beyond(1) : 1).Is("==")
                || Ahead(1).Kind == TokenKind.Symbol && Operators.Postfix.Contains(Ahead(1).Text) && Ahead(2).Is("==")
                || Ahead(1).Kind == TokenKind.Symbol
                    && Operators.Infix.ContainsKey(Ahead(1).Text)
                    && Ahead(2).Kind == TokenKind.Name
                    && Ahead(3).Is("==")
            : Next.Is(Operators.Negate) && Ahead(2).Is("==");

    private Unit Definition()
    {
        if (!SeesDefinition())
            throw Unexpected("a definition");
        var first = Take();
        if (Next.Is("["))
        {
            var bounds = Bracketed("[", Bounds, "]");
            return new Definition(
                first.Place,
                first.Text,
                [],
                new Binder(first.Place, Forms.Function, bounds, After("==")),
                IsFunction: true
            );
        }

        var signatures = Next.Is("(") && first.Kind == TokenKind.Name ? Bracketed("(", () => List(Signature), ")") : [];
        var (name, parameters) =
            first.Kind == TokenKind.Symbol ? (first.Text, [Name().Text])
            : Next.Is("==") ? (first.Text, Array.ConvertAll(signatures, each => each.Name.Text))
            : (Take().Text, Next.Is("==") ? [first.Text] : new[] { first.Text, Name().Text });
        Expect("==");
        return Next.Is("INSTANCE")
            ? Instance(name, parameters)
            : new Definition(first.Place, name, parameters, Expression()) { Arities = Array.ConvertAll(signatures, each => each.Arity) };
    }

    private Instance Instance(string name, string[] parameters)
    {
        var (place, module) = (Take().Place, Name());
        instantiated.Add(module);
        Dictionary<string, Expression> with = [];
        foreach (var (target, value) in Takes("WITH") ? List(Substitution) : [])
            if (!with.TryAdd(target.Text, value))
                throw target.Place.Error($"{target.Text} is substituted twice");
        return new(place, name, parameters, module, with);
    }

    private (Token, Expression) Substitution()
    {
        var target = Take();
        Expect("<-");
        return (target, Argument());
    }

    // Proofs are not read. One lasts until a unit begins that is not inside a LET, an ASSUME ... PROVE, or a step that defines.
    private void SkipProof()
    {
        var column = Take().Place.Column;
        Position += Ahead(1).Is("==") ? 2 : 0;
        var (lets, assumes, defines) = (0, 0, false);
        for (; Next.Kind != TokenKind.End && !Next.Is(Token.Rule) && !Next.Is(Token.Footer); Take())
        {
            var (before, keyword) = (Ahead(-1), Next.Kind == TokenKind.Symbol ? Next.Text : "");
            var isInStep = before.Kind == TokenKind.Step && before.Place.Line == Next.Place.Line;
            if (Next.Kind == TokenKind.Step && before.Place.Line < Next.Place.Line)
                defines = false;
            defines |= keyword == "DEFINE" || isInStep && SeesDefinition();
            lets +=
                keyword == "LET" ? 1
                : keyword == "IN" ? -1
                : 0;
            if (
                keyword == "ASSUME"
                && (
                    assumes > 0
                    || before.Kind == TokenKind.Step && SeesProve()
                    || BeginsProof(before)
                    || before.Is("==")
                    || before.Is("SUFFICES")
                )
            )
                assumes++;
            assumes -= keyword == "PROVE" ? 1 : 0;
            if (lets > 0 || assumes > 0 || isInStep || defines && Next.Place.Column > column)
                continue;
            if (
                SeesDefinition() && before.Place.Line < Next.Place.Line
                || keyword
                    is "ASSUME"
                        or "ASSUMPTION"
                        or "LOCAL"
                        or "RECURSIVE"
                        or "INSTANCE"
                        or "CONSTANT"
                        or "CONSTANTS"
                        or "VARIABLE"
                        or "VARIABLES"
                || BeginsProof(Next) && keyword is not ("USE" or "HIDE")
            )
                return;
        }
    }

    // An ASSUME after a step's number begins that step, unless the number only ended a BY.
    private bool SeesProve()
    {
        var offset = 1;
        while (Ahead(offset).Kind is not (TokenKind.End or TokenKind.Step) && !Ahead(offset).Is("PROVE") && !BeginsProof(Ahead(offset)))
            offset++;
        return Ahead(offset).Is("PROVE");
    }
}
