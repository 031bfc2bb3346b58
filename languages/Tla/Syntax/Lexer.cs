using System.Text;

namespace Doorway.Languages.Tla;

internal enum TokenKind
{
    Name,
    Number,
    Text,

    /// <summary>An operator, a bracket or a keyword.</summary>
    Symbol,

    /// <summary>The number of a step in a proof.</summary>
    Step,
    End,
}

internal sealed record Token(TokenKind Kind, string Text, Place Place)
{
    public const string Rule = "----";

    /// <summary>The end of a module that lies inside another.</summary>
    public const string Footer = "====";

    public bool Is(string symbol) => Kind == TokenKind.Symbol && Text == symbol;

    public override string ToString() => Kind == TokenKind.End ? Text : $"'{Text}'";
}

/// <summary>Cuts a module, or a configuration, into tokens. It stops at the line that ends a module, so any text may follow that.</summary>
internal sealed class Lexer(string file, string text)
{
    private const int TabWidth = 8;
    private const int LongestSymbol = 4;

    private static readonly HashSet<string> Keywords =
    [
        .. "MODULE EXTENDS CONSTANT CONSTANTS VARIABLE VARIABLES ASSUME ASSUMPTION AXIOM THEOREM LEMMA PROPOSITION COROLLARY".Split(' '),
        .. "INSTANCE WITH LOCAL RECURSIVE LET IN IF THEN ELSE CASE OTHER CHOOSE EXCEPT LAMBDA ENABLED UNCHANGED SUBSET UNION".Split(' '),
        .. "DOMAIN USE HIDE PROVE SUFFICES DEFINE".Split(' '),
    ];

    private readonly List<Token> tokens = [];
    private int at;
    private int line = 1;
    private int column = 1;
    private int openModules;

    private Place Here => new(file, line, column);

    public List<Token> From(int offset)
    {
        Skip(offset);
        for (SkipBlanks(); at < text.Length && (openModules > 1 || !Sees(Token.Footer)); SkipBlanks())
        {
            Read();
            if (tokens[^1].Is("MODULE"))
                openModules++;
            else if (tokens[^1].Is(Token.Footer))
                openModules--;
        }

        tokens.Add(new(TokenKind.End, at < text.Length ? "the end of the module" : "the end of the file", Here));
        return tokens;
    }

    /// <summary>The tokens of a PlusCal algorithm. Any text may follow that in its comment, so they end where one cannot be read.</summary>
    public List<Token> OfAlgorithm(int offset)
    {
        try
        {
            Skip(offset);
            for (SkipBlanks(); at < text.Length && !Sees("*)"); SkipBlanks())
            {
                if (Ahead(0) == ';')
                    Add(TokenKind.Symbol, 1);
                else
                    Read();
            }
        }
        catch (TlaException)
        {
            // If the algorithm has not ended there, its parser will say so.
        }

        return [.. tokens, new(TokenKind.End, "the end of the comment", Here)];
    }

    private static bool IsInName(char letter) => char.IsAsciiLetterOrDigit(letter) || letter == '_';

    private bool Sees(string word) => text.AsSpan(at).StartsWith(word);

    private char Ahead(int offset) => at + offset < text.Length ? text[at + offset] : '\0';

    private int Run(int offset, Func<char, bool> test)
    {
        while (at + offset < text.Length && test(text[at + offset]))
            offset++;
        return offset;
    }

    private void Skip(int count)
    {
        for (var end = at + count; at < end; at++)
            (line, column) = text[at] switch
            {
                '\n' => (line + 1, 1),
                '\t' => (line, column + TabWidth - (column - 1) % TabWidth),
                var letter => (line, char.IsLowSurrogate(letter) ? column : column + 1),
            };
    }

    private void SkipBlanks()
    {
        while (true)
        {
            Skip(Run(0, letter => char.IsWhiteSpace(letter) || letter == '\uFEFF'));
            if (Sees(@"\*"))
                Skip(Run(0, letter => letter != '\n'));
            else if (Sees("(*"))
                SkipComment();
            else
                return;
        }
    }

    private void SkipComment()
    {
        var (start, depth) = (Here, 0);
        do
        {
            if (at >= text.Length)
                throw start.Error("this comment is never closed");
            var change =
                Sees("(*") ? 1
                : Sees("*)") ? -1
                : 0;
            depth += change;
            Skip(change == 0 ? 1 : 2);
        } while (depth > 0);
    }

    private void Add(TokenKind kind, int length, string? spelling = null)
    {
        tokens.Add(new(kind, spelling ?? text.Substring(at, length), Here));
        Skip(length);
    }

    private void Read()
    {
        if (Sees(Token.Rule))
            Add(TokenKind.Symbol, Run(0, letter => letter == '-'), Token.Rule);
        else if (Sees(Token.Footer))
            Add(TokenKind.Symbol, Run(0, letter => letter == '='), Token.Footer);
        else if (Ahead(0) == '"')
            ReadText();
        else if (Sees("WF_") || Sees("SF_"))
            Add(TokenKind.Symbol, 3);
        else if (IsInName(Ahead(0)))
            ReadWord();
        else if (
            Ahead(0) == '<'
            && (Ahead(1) is '*' or '+' ? 2 : Run(1, char.IsAsciiDigit)) is > 1 and var end
            && Ahead(end) == '>'
            && Ahead(end + 1) != '>'
        )
            Add(TokenKind.Step, Run(Run(end + 1, IsInName), letter => letter == '.'));
        else if (!ReadBackslashWord())
            ReadSymbol();
    }

    private void ReadWord()
    {
        var length = Run(0, IsInName);
        var word = text.Substring(at, length);
        if (word.All(char.IsAsciiDigit))
            Add(
                TokenKind.Number,
                Ahead(length) == '.' && char.IsAsciiDigit(Ahead(length + 1)) ? Run(length + 1, char.IsAsciiDigit) : length
            );
        else
            Add(Keywords.Contains(word) || word == "_" ? TokenKind.Symbol : TokenKind.Name, length);
    }

    // A backslash before any other name is the difference of sets, as in S\T.
    private bool ReadBackslashWord()
    {
        if (Ahead(0) != '\\')
            return false;
        var digits = Run(
            2,
            char.ToLowerInvariant(Ahead(1)) switch
            {
                'b' => letter => letter is '0' or '1',
                'o' => letter => letter is >= '0' and <= '7',
                'h' => char.IsAsciiHexDigit,
                _ => _ => false,
            }
        );
        var length = Run(1, char.IsAsciiLetter);
        if (digits > 2)
            Add(TokenKind.Number, digits);
        else if (length > 1 && Operators.Symbols.TryGetValue(text.Substring(at, length), out var usual))
            Add(TokenKind.Symbol, length, usual);
        else
            return false;
        return true;
    }

    private void ReadSymbol()
    {
        for (var length = Math.Min(LongestSymbol, text.Length - at); length > 0; length--)
        {
            if (
                !Operators.Symbols.TryGetValue(text.Substring(at, length), out var usual)
                || Ahead(0) == '\\' && char.IsAsciiLetter(Ahead(1)) && length > 1
            )
                continue;
            var hasSubscript = usual is "]" or ">>" && Ahead(length) == '_';
            Add(
                char.IsAsciiLetter(usual[0]) ? TokenKind.Name : TokenKind.Symbol,
                hasSubscript ? length + 1 : length,
                hasSubscript ? $"{usual}_" : usual
            );
            return;
        }

        throw Here.Error($"'{Ahead(0)}' (U+{(int)Ahead(0):X4}) is no part of TLA+");
    }

    private void ReadText()
    {
        var (letters, length) = (new StringBuilder(), 1);
        for (; Ahead(length) != '"'; length++)
        {
            if (at + length >= text.Length || Ahead(length) == '\n')
                throw Here.Error("this string is never closed");
            letters.Append(
                Ahead(length) != '\\'
                    ? Ahead(length)
                    : Ahead(++length) switch
                    {
                        'n' => '\n',
                        't' => '\t',
                        'r' => '\r',
                        'f' => '\f',
                        var other => other,
                    }
            );
        }

        Add(TokenKind.Text, length + 1, letters.ToString());
    }
}
