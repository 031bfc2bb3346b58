namespace Doorway.Languages.Tla;

/// <summary>Holds one definition of a translation against what the algorithm says there.</summary>
internal sealed class TranslationMatch
{
    private const string JumpMark = "goto ";

    /// <summary>The definition, with each assignment of a label to <c>pc</c> as one token, and without what says nothing of the algorithm.</summary>
    private readonly List<Token> tokens = [];
    private readonly HashSet<string> targets = [];

    /// <summary>Where the names stand that have a prime.</summary>
    private readonly HashSet<Place> primed;

    /// <summary>What <see cref="Takes"/> has last gone past: each token that it was given, and the position of its match.</summary>
    private readonly List<(Token Wanted, int At)> matches = [];
    private int position;

    public TranslationMatch(IEnumerable<Token> definition)
    {
        var plain = Tokens.Plain(definition);
        primed = [.. Tokens.Primed(definition).Select(name => name.Place)];
        for (var k = 0; k < plain.Count; k++)
        {
            var token = plain[k];
            if (token.Is("UNCHANGED"))
                k = plain.ElementAtOrDefault(k + 1)?.Is("<<") == true ? Find(plain, k, each => each.Is(">>")) : k + 1;
            else if (KeepsVariable(plain, k))
                k += 2;
            else if (
                token.Kind == TokenKind.Text
                && token.Text.StartsWith("Failure of assertion", StringComparison.Ordinal)
                && tokens is [.., { Text: "," }]
            )
                tokens.RemoveAt(tokens.Count - 1);
            else
                tokens.Add(token);
        }
    }

    /// <summary>Whether it has nothing left but scaffolding.</summary>
    public bool IsExhausted => tokens.Skip(position).All(IsScaffolding);

    /// <summary>How many of its tokens are no scaffolding.</summary>
    public int Substance => tokens.Count(token => !IsScaffolding(token));

    /// <summary>Stands for the assignment of a label to <c>pc</c>.</summary>
    public static Token Jump(Token label) => new(TokenKind.Symbol, JumpMark + label.Text, label.Place);

    /// <summary>The first place in the algorithm at which a step differs from the definition, or null.</summary>
    public Place? Difference(ExpectedStep step, bool hasLabels)
    {
        Stack<int?> ends = [];
        foreach (var part in step.Parts)
        {
            var isAlike =
                part.Closes ? ends.Pop() is not { } end || IsAt(end)
                : part.Passed is { } passed ? TakesBookkeeping(passed)
                : Takes(part.Tokens) && HasPrimesOf(part) && !HasMoreParentheses(part);
            if (!isAlike)
                return part.Place;
            if (part.Opens)
                ends.Push(EndOfItem(matches[0].At));
        }

        targets.UnionWith(tokens.Skip(position).Where(IsJump).Select(jump => jump.Text[JumpMark.Length..]));
        return IsExhausted && (!hasLabels || targets.SetEquals(step.Targets)) ? null : step.Place;
    }

    /// <summary>Goes past these tokens, and the scaffolding among them, if they come next.</summary>
    public bool Takes(IEnumerable<Token> expected)
    {
        matches.Clear();
        foreach (var wanted in Tokens.Plain(expected))
        {
            for (var isFound = false; !isFound; position++)
            {
                if (position == tokens.Count)
                    return false;
                var token = tokens[position];
                isFound = Tokens.AreAlike(token, wanted);
                if (!isFound && !IsScaffolding(token))
                    return false;
                if (IsJump(token))
                    targets.Add(token.Text[JumpMark.Length..]);
            }

            matches.Add((wanted, position - 1));
        }

        return true;
    }

    /// <summary>Whether the next name is one of these, or there is none.</summary>
    public bool ComesTo(params string[] names) =>
        tokens.Skip(position).FirstOrDefault(token => !IsScaffolding(token)) is not { } next || names.Contains(next.Text);

    /// <summary>Whether these tokens come anywhere, with only scaffolding among them.</summary>
    public bool Has(Token[] expected) => HasBetween(0, tokens.Count, expected);

    private static int Find(List<Token> some, int from, Predicate<Token> test) =>
        some.FindIndex(from, test) is >= 0 and var found ? found : some.Count;

    // A single variable that stays as it is gets a line x' = x of its own.
    private static bool KeepsVariable(List<Token> some, int k) =>
        some[k].Kind == TokenKind.Name
        && k > 0
        && k + 2 < some.Count
        && (some[k - 1].Text, some[k + 1].Text, some[k + 2].Text) == (@"/\", "=", some[k].Text)
        && (k + 3 == some.Count || some[k + 3].Place.Line > some[k].Place.Line && some[k + 3].Place.Column < some[k].Place.Column);

    private static bool IsJump(Token token) => token.Kind == TokenKind.Symbol && token.Text.StartsWith(JumpMark, StringComparison.Ordinal);

    private static bool IsScaffolding(Token token) =>
        token.Kind != TokenKind.Text && token.Text is "(" or ")" or @"/\" or "TRUE" || IsJump(token);

    // Primes are all that tells x := y; y := x from x := y || y := x.
    private bool HasPrimesOf(Expected part) =>
        matches
            .Skip(part.IsAssignment ? 1 : 0)
            .Where(match => match.Wanted.Kind == TokenKind.Name && !Tokens.IsField(tokens, match.At))
            .All(match =>
                primed.Contains(tokens[match.At].Place)
                    ? part.Assigned.Perhaps.Contains(match.Wanted.Text)
                    : !part.Assigned.Surely.Contains(match.Wanted.Text)
            );

    // The translator adds parentheses around what it puts in for a name, but none between two tokens that the algorithm has side by side.
    private bool HasMoreParentheses(Expected part)
    {
        bool AreNeighbours(Token left, Token right) =>
            left.Place != part.Place
            && left.Place.Line == right.Place.Line
            && right.Place.Column - (left.Place.Column + left.Text.Length) is 0 or 1;
        bool IsParenthesis(Token token) => token.Is("(") || token.Is(")");
        return matches
            .Zip(matches.Skip(1))
            .Any(pair =>
                AreNeighbours(pair.First.Wanted, pair.Second.Wanted)
                && !IsParenthesis(pair.First.Wanted)
                && !IsParenthesis(pair.Second.Wanted)
                && tokens[(pair.First.At + 1)..pair.Second.At].Exists(IsParenthesis)
            );
    }

    /// <summary>Where the item of a bulleted list ends that begins at a token, or null if none begins there.</summary>
    private int? EndOfItem(int first)
    {
        if (first == 0 || !tokens[first - 1].Is(@"/\"))
            return null;
        var bullet = tokens[first - 1].Place;
        var isBullet =
            first == 1 || tokens[first - 2].Place.Line < bullet.Line || tokens[first - 2].Text is "THEN" or "ELSE" or @"/\" or @"\/";
        return isBullet ? Find(tokens, first, token => token.Place.Column <= bullet.Column) : null;
    }

    /// <summary>Whether there is only scaffolding between the present position and another.</summary>
    private bool IsAt(int other) => tokens[Math.Min(position, other)..Math.Max(position, other)].TrueForAll(IsScaffolding);

    private bool HasBetween(int from, int to, Token[] expected)
    {
        var (before, seen) = (position, targets.ToList());
        var isFound = false;
        for (var start = from; start < to && !isFound; start++)
        {
            position = start;
            isFound = Takes(expected) && position <= to;
        }

        position = before;
        targets.IntersectWith(seen);
        return isFound;
    }

    // A call or a return is the last thing in its branch, which ends at the next ELSE or disjunct that stands further left.
    private bool TakesBookkeeping(List<Token[]> passed)
    {
        var start = Find(tokens, position, token => !IsScaffolding(token));
        position = Find(tokens, start, token => (token.Is("ELSE") || token.Is(@"\/")) && token.Place.Column <= tokens[start].Place.Column);
        return passed.TrueForAll(expected => HasBetween(start, position, expected));
    }
}
