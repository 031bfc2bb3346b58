namespace Doorway.Languages.Tla;

/// <summary>Expressions as lists of tokens, in the form in which an algorithm and its translation are compared.</summary>
internal static class Tokens
{
    /// <summary>Puts expressions in for names, but not for the fields of records.</summary>
    public static Token[] Substitute(Token[] expression, Dictionary<string, Token[]> meanings) =>
        [
            .. expression.SelectMany(
                (token, k) =>
                    token.Kind == TokenKind.Name && !IsField(expression, k) && meanings.TryGetValue(token.Text, out var meaning)
                        ? meaning
                        : [token]
            ),
        ];

    /// <summary>Whether the name at a position is that of a record's field.</summary>
    public static bool IsField(IReadOnlyList<Token> expression, int k) =>
        k > 0
        && (
            expression[k - 1].Is(".") || expression[k - 1].Text is "[" or "," && expression.ElementAtOrDefault(k + 1)?.Text is ":" or "|->"
        );

    /// <summary>The tokens that a prime follows.</summary>
    public static IEnumerable<Token> Primed(IEnumerable<Token> expression) =>
        expression.Zip(expression.Skip(1)).Where(pair => pair.Second.Is("'")).Select(pair => pair.First);

    /// <summary>Without each <c>[self]</c>, which the translator adds to local variables, and without primes.</summary>
    public static List<Token> Plain(IEnumerable<Token> expression)
    {
        List<Token> plain = [];
        foreach (var token in expression.Where(token => !token.Is("'")))
        {
            plain.Add(token);
            if (plain is [.., { Text: "[" }, { Text: "self", Kind: TokenKind.Name }, { Text: "]" }])
                plain.RemoveRange(plain.Count - 3, 3);
        }

        return plain;
    }

    public static bool AreAlike(Token one, Token other) =>
        one.Text == other.Text && one.Kind == TokenKind.Text == (other.Kind == TokenKind.Text);

    /// <summary>The tokens of a text that has a blank between each two.</summary>
    public static Token[] Of(string text, Place place) =>
        Array.ConvertAll(text.Split(' '), word => new Token(TokenKind.Symbol, word, place));
}
