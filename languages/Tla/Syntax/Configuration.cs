namespace Doorway.Languages.Tla;

/// <summary>
/// <c>Name = Value</c>, or <c>Name &lt;- Replacement</c>, in all modules or in one. A value is a number, a string, a set, or a name
/// that stands for itself.
/// </summary>
internal sealed record Setting(Token Name, Expression? Value, Token? Replacement, string? Module);

/// <summary>A configuration file of TLC.</summary>
internal sealed class Configuration : TokenReader
{
    /// <summary>The keywords whose definitions must exist, and are never evaluated, each with what follows from that.</summary>
    public static readonly Dictionary<string, string> Unused = new()
    {
        ["SYMMETRY"] = "so there can be more states than TLC counts",
        ["ALIAS"] = "as steps show the variables that they change",
        ["POSTCONDITION"] = "so the verdict says nothing of it",
        ["_PERIODIC"] = "so it cannot end the search",
        ["_RL_REWARD"] = "so it does not guide a simulation",
    };

    private static readonly string[] Keywords =
    [
        "CONSTANT",
        "SPECIFICATION",
        "INIT",
        "NEXT",
        "INVARIANT",
        "PROPERTY",
        "_POSSIBLE",
        "CONSTRAINT",
        "ACTION_CONSTRAINT",
        "VIEW",
        "CHECK_DEADLOCK",
        .. Unused.Keys,
    ];

    private readonly List<(string Keyword, Token Name)> entries = [];

    public Configuration(string file, string text)
        : this(new Lexer(file, text).From(0)) { }

    private Configuration(List<Token> tokens)
        : base(tokens)
    {
        Words = tokens.FindAll(token => token.Kind is TokenKind.Name or TokenKind.Text);
        while (Next.Kind != TokenKind.End)
        {
            var keyword = KeywordOf(Next) ?? throw Unexpected("a keyword such as CONSTANT or INVARIANT");
            for (Take(); Next.Kind != TokenKind.End && KeywordOf(Next) is null; )
            {
                if (keyword == "CONSTANT")
                    Settings.Add(Setting());
                else
                    entries.Add((keyword, Name()));
            }
        }

        if (One("CHECK_DEADLOCK") is { Text: not ("TRUE" or "FALSE") } other)
            throw other.Place.Error($"CHECK_DEADLOCK takes TRUE or FALSE, not {other}");
    }

    public List<Setting> Settings { get; } = [];

    /// <summary>Its names and strings, in order.</summary>
    public List<Token> Words { get; }

    public bool ChecksDeadlock => One("CHECK_DEADLOCK")?.Text != "FALSE";

    /// <summary>The names that follow a keyword, which is given in the singular.</summary>
    public List<Token> All(string keyword) => [.. entries.Where(entry => entry.Keyword == keyword).Select(entry => entry.Name)];

    public Token? One(string keyword) =>
        All(keyword) is [_, var second, ..]
            ? throw second.Place.Error($"there can be only one {keyword}, and {second} is another")
            : All(keyword).FirstOrDefault();

    private static string? KeywordOf(Token token) =>
        token.Kind == TokenKind.Text ? null
        : token.Text == "PROPERTIES" ? "PROPERTY"
        : Keywords.FirstOrDefault(keyword => token.Text == keyword || token.Text == $"{keyword}S");

    private Setting Setting()
    {
        var name = Next.Kind == TokenKind.Symbol && (Ahead(1).Is("<-") || Ahead(1).Is("=")) ? Take() : Name();
        if (Next.Is("("))
            throw name.Place.Error($"a value for {name.Text} at single arguments is not supported; replace it by a definition, with <-");
        var isValue = Takes("=");
        if (!isValue && !Takes("<-"))
            throw Unexpected("'=' or '<-'");
        var module = Takes("[") ? Name().Text : null;
        if (module is not null)
            Expect("]");
        return isValue ? new(name, Value(0), null, module) : new(name, null, Name(), module);
    }

    private Expression Value(int nesting)
    {
        var (kind, text, place) = Next;
        if (nesting > Limits.ValueDepth)
            throw place.Error($"this is nested more than {Limits.ValueDepth} deep");
        if (Takes("{"))
        {
            var elements = Next.Is("}") ? [] : List(() => Value(nesting + 1));
            return new Application(Expect("}").Place, Forms.Set, elements);
        }

        return kind switch
        {
            TokenKind.Number => new NumberLiteral(Take().Place, text),
            TokenKind.Text => new TextLiteral(Take().Place, text),
            TokenKind.Name => new Application(Take().Place, text, []),
            _ when Next.Is("-") && Ahead(1).Kind == TokenKind.Number => new NumberLiteral(Take().Place, $"-{Take().Text}"),
            _ => throw Unexpected("a number, a string, a name or a set"),
        };
    }
}
