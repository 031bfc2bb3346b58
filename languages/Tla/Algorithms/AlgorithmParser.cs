namespace Doorway.Languages.Tla;

/// <summary>Reads a PlusCal algorithm in either syntax, from its name on. It is lenient, as the translator has the last word.</summary>
internal sealed class AlgorithmParser(List<Token> tokens) : TokenReader(tokens)
{
    private const int MostTokensFromMacros = 1_000_000;

    private static readonly HashSet<string> EndExpression =
    [
        .. "; := || do then begin variable variables end else elsif if either or while with call return goto print assert skip".Split(' '),
        .. "procedure define process fair".Split(' '),
    ];
    private static readonly HashSet<string> EndVariables = [.. "begin { procedure process fair define macro".Split(' ')];
    private static readonly HashSet<string> EndBlock = [.. "} end else elsif or".Split(' ')];

    private readonly Dictionary<string, CodeUnit> macros = [];
    private bool hasBraces;
    private int nesting;
    private long tokensFromMacros;

    /// <summary>The text of the next token, unless that is a string.</summary>
    private string Word => Next.Kind == TokenKind.Text ? "" : Next.Text;

    public Algorithm Algorithm()
    {
        var name = Name();
        hasBraces = Skips("{");
        var variables = Variables();
        var definitions = Skips("define") ? Definitions() : [];
        while (Skips("macro"))
        {
            var macro = Procedure("macro");
            macros[macro.Name.Text] = macro;
        }

        List<CodeUnit> procedures = [];
        while (Skips("procedure"))
            procedures.Add(Procedure("procedure"));
        // An early form of the language has this before the body of a sequential algorithm.
        if (Word == "fair" && Ahead(1).Text is "{" or "begin")
            Take();
        List<CodeUnit> processes = [];
        while (Word is "fair" or "process")
            processes.Add(Process());
        if (processes is [])
            processes.Add(new(name, [], [], Body("algorithm")));
        return new(variables, definitions, procedures, processes);
    }

    private bool Skips(string word)
    {
        if (Word != word)
            return false;
        Take();
        return true;
    }

    private void Require(string word)
    {
        if (!Skips(word))
            throw Unexpected($"'{word}'");
    }

    private void End(string keyword)
    {
        Require(hasBraces ? "}" : "end");
        if (!hasBraces)
            Require(keyword);
        Skips(";");
    }

    private Token[] Definitions()
    {
        Skips("{");
        var definitions = Expression(endsAtComma: false);
        End("define");
        return definitions;
    }

    private List<Introduction> Variables()
    {
        List<Introduction> variables = [];
        if (!Skips("variable") && !Skips("variables"))
            return variables;
        while (!EndVariables.Contains(Word))
            variables.Add(Introduction());
        return variables;
    }

    private Introduction Introduction()
    {
        var name = Name();
        Introduction introduced = Word is "=" or @"\in" ? new(name, Take().Text, Expression()) : new(name, "=", []);
        _ = Skips(",") || Skips(";");
        return introduced;
    }

    private CodeUnit Procedure(string keyword)
    {
        var name = Name();
        Require("(");
        List<Introduction> parameters = [];
        while (!Skips(")"))
            parameters.Add(Introduction());
        return new(name, parameters, Variables(), Body(keyword));
    }

    private CodeUnit Process()
    {
        var fairness =
            !Skips("fair") ? null
            : Skips("+") ? "SF_"
            : "WF_";
        Require("process");
        var self = InParentheses(Introduction);
        return new(self.Name, [], Variables(), Body("process")) { Self = self, Fairness = fairness };
    }

    private T InParentheses<T>(Func<T> inside)
    {
        if (!hasBraces)
            return inside();
        Require("(");
        var result = inside();
        Require(")");
        return result;
    }

    private List<Statement> Body(string keyword)
    {
        Require(hasBraces ? "{" : "begin");
        var body = Statements();
        End(keyword);
        return body;
    }

    private List<Statement> Statements()
    {
        List<Statement> statements = [];
        while (!EndBlock.Contains(Word))
            statements.AddRange(Labelled());
        return statements;
    }

    /// <summary>What a loop or a branch runs, which with braces is one statement.</summary>
    private List<Statement> Block() => hasBraces ? Labelled() : Statements();

    private List<Statement> Labelled()
    {
        nesting++;
        if (nesting > Limits.Nesting)
            throw Next.Place.Error($"this is nested more than {Limits.Nesting} deep");
        var label = Next.Kind == TokenKind.Name && Ahead(1).Is(":") ? Take() : null;
        var hasOwnFairness = label is not null && Skips(":") && (Skips("+") || Skips("-"));
        List<Statement> statements =
            hasBraces && Word == "{" ? Body("")
            : macros.ContainsKey(Word) && Ahead(1).Is("(") ? Expanded(macros[Take().Text], Arguments())
            : [Statement()];
        Skips(";");
        if (label is not null && statements is [var first, ..])
            statements[0] = first with { Label = label, HasOwnFairness = hasOwnFairness };
        nesting--;
        return statements;
    }

    private Statement Statement()
    {
        var (place, keyword) = (Next.Place, Word);
        if (
            keyword
            is not (
                "if"
                or "while"
                or "either"
                or "with"
                or "await"
                or "when"
                or "print"
                or "assert"
                or "goto"
                or "call"
                or "skip"
                or "return"
            )
        )
            return Assignment();
        Take();
        var statement = keyword switch
        {
            "if" => Branch(place),
            "while" => new(place, keyword, [InParentheses(() => Expression())], BlockAfter("do")),
            "either" => Either(place),
            "with" => With(place),
            "call" => new(
                place,
                keyword,
                [
                    [Name()],
                    .. Arguments(),
                ]
            ),
            "goto" => new(
                place,
                keyword,
                [
                    [Take()],
                ]
            ),
            "skip" or "return" => new(place, keyword, []),
            _ => new Statement(place, keyword == "when" ? "await" : keyword, [Expression()]),
        };
        if (!hasBraces && statement.Blocks.Length > 0)
            End(keyword);
        return statement;
    }

    private List<Statement> BlockAfter(string keyword)
    {
        if (!hasBraces)
            Require(keyword);
        return Block();
    }

    private Statement Branch(Place place)
    {
        Limits.RequireStack(place);
        var (test, then) = (InParentheses(() => Expression()), BlockAfter("then"));
        return new(
            place,
            "if",
            [test],
            then,
            Skips("else") ? Block()
                : Word == "elsif" ? [Branch(Take().Place)]
                : []
        );
    }

    private Statement Either(Place place)
    {
        List<List<Statement>> blocks = [Block()];
        while (Skips("or"))
            blocks.Add(Block());
        return new(place, "either", [], [.. blocks]);
    }

    private Statement With(Place place)
    {
        var names = InParentheses(() =>
        {
            List<Introduction> all = [Introduction()];
            while (Word is not (")" or "do") && all.Count < Limits.Nesting)
                all.Add(Introduction());
            return all;
        });
        var body = BlockAfter("do");
        foreach (var (name, sign, value) in Enumerable.Reverse(names))
            body =
            [
                new(
                    place,
                    "with",
                    [
                        [name],
                        [name with { Kind = TokenKind.Symbol, Text = sign }],
                        value,
                    ],
                    body
                ),
            ];
        return body[0];
    }

    private Statement Assignment()
    {
        var place = Next.Place;
        List<Token[]> sides = [];
        do
        {
            sides.Add([Name(), .. Expression()]);
            Require(":=");
            sides.Add(Expression());
        } while (Skips("||"));
        return new(place, ":=", [.. sides]);
    }

    private Token[][] Arguments()
    {
        Require("(");
        var arguments = Word == ")" ? [] : List(() => Expression());
        Require(")");
        return arguments;
    }

    private Token[] Expression(bool endsAtComma = true)
    {
        List<Token> taken = [];
        var (depth, isInQuantifier) = (0, false);
        bool Ends() =>
            Word is ")" or "}"
            || Word == "," && endsAtComma && !isInQuantifier
            || EndExpression.Contains(Word) && taken is not [.., { Text: "." }];
        while (Next.Kind != TokenKind.End && (depth > 0 || !Ends()))
        {
            if (Word is "(" or "[" or "{" or "<<")
                depth++;
            else if (Word is ")" or "]" or "]_" or "}" or ">>" or ">>_")
                depth--;
            else if (depth == 0 && Word is @"\A" or @"\E" or ":")
                isInQuantifier = Word != ":";
            taken.Add(Take());
        }

        return [.. taken];
    }

    private List<Statement> Expanded(CodeUnit macro, Token[][] arguments)
    {
        var meanings = macro
            .Parameters.Select(parameter => parameter.Name.Text)
            .Zip(arguments)
            .DistinctBy(pair => pair.First)
            .ToDictionary();
        void Spend(int count)
        {
            tokensFromMacros += count;
            if (tokensFromMacros > MostTokensFromMacros)
                throw macro.Name.Place.Error("its macros make this algorithm too large");
        }

        Token[] Filled(Token[] expression)
        {
            var filled = Tokens.Substitute(expression, meanings);
            Spend(filled.Length);
            return filled;
        }

        List<Statement> Expand(List<Statement> statements)
        {
            Limits.RequireStack(macro.Name.Place);
            Spend(statements.Count);
            return statements.ConvertAll(each =>
                each with
                {
                    Expressions = Array.ConvertAll(each.Expressions, Filled),
                    Blocks = Array.ConvertAll(each.Blocks, Expand),
                }
            );
        }

        return Expand(macro.Body);
    }
}
