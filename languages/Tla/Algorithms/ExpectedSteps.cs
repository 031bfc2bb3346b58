using System.Collections.Immutable;

namespace Doorway.Languages.Tla;

/// <summary>What the translation of one label must say.</summary>
/// <param name="Label">Null for the beginning of an algorithm whose labels the translator has added.</param>
/// <param name="Place">Where it begins.</param>
internal sealed record ExpectedStep(Token? Label, Place Place)
{
    /// <summary>In order. The translation has these, and between them only what <see cref="TranslationMatch"/> takes for scaffolding.</summary>
    public List<Expected> Parts { get; } = [];

    /// <summary>The labels that it can go on to.</summary>
    public HashSet<string> Targets { get; } = [];

    /// <summary>While it is being spelled, what it has assigned before the next part.</summary>
    public AssignedVariables Assigned { get; set; } = AssignedVariables.None;
}

/// <summary>A run of tokens. A call or a return is a stretch of bookkeeping that must only have each of the <paramref name="Passed"/> somewhere.</summary>
internal sealed record Expected(Place Place, Token[] Tokens, List<Token[]>? Passed = null)
{
    /// <summary>Whether it begins an <c>if</c>, an <c>either</c> or a <c>with</c>, which goes on up to the matching part that <see cref="Closes"/>.</summary>
    public bool Opens { get; init; }

    public bool Closes { get; init; }

    /// <summary>Whether its first token is the variable that it assigns.</summary>
    public bool IsAssignment { get; init; }

    public AssignedVariables Assigned { get; init; } = AssignedVariables.None;
}

/// <summary>The variables that a step has assigned so far, on every way there and on some. The translator primes those.</summary>
internal sealed record AssignedVariables(ImmutableHashSet<string> Surely, ImmutableHashSet<string> Perhaps)
{
    public static readonly AssignedVariables None = new([], []);

    public AssignedVariables With(string variable) => new(Surely.Add(variable), Perhaps.Add(variable));

    public AssignedVariables Or(AssignedVariables other) => new(Surely.Intersect(other.Surely), Perhaps.Union(other.Perhaps));
}

/// <summary>Cuts the body of a process or a procedure into labelled steps, and spells each as the translator would.</summary>
internal sealed class ExpectedSteps(Algorithm algorithm, CodeUnit unit)
{
    private readonly List<ExpectedStep> steps = [];

    public List<ExpectedStep> All()
    {
        var end = algorithm.Procedures.Contains(unit) ? "Error" : "Done";
        var first = new ExpectedStep(null, unit.Name.Place);
        Spell(unit.Body, first, end);
        return first.Parts.Count > 0 ? [first, .. steps] : steps;
    }

    /// <summary>
    /// Adds statements to a step until a label begins another. After the last, control goes to <paramref name="next"/> or, if that is
    /// null, the step goes on.
    /// </summary>
    private void Spell(List<Statement> statements, ExpectedStep step, string? next)
    {
        if ((statements is [var first, ..] ? first.Label?.Text : next) is { } atOnce)
            step.Targets.Add(atOnce);
        for (var k = 0; k < statements.Count; k++)
        {
            var (statement, following) = (statements[k], statements.ElementAtOrDefault(k + 1));
            if (statement.Label is { } label)
                steps.Add(step = new(label, label.Place));
            var after = following is null ? next : following.Label?.Text;
            var isTailCall = statement.Keyword == "call" && following is { Label: null, Keyword: "return" or "goto" };
            if (isTailCall && following!.Keyword == "return" && statement.Expressions[0][0].Text == unit.Name.Text)
            {
                // A procedure that ends by calling itself only sets its parameters, and begins again. One may stay as it is.
                var changed = statement
                    .Expressions.Skip(1)
                    .Where(
                        (argument, place) => argument is not [var only] || only.Text != unit.Parameters.ElementAtOrDefault(place)?.Name.Text
                    );
                step.Parts.Add(new(statement.Place, [], [.. changed]));
            }
            else if (
                statement.Keyword == "while"
                && statement.Expressions[0].Where(token => token.Text is not ("(" or ")")).ToList() is [{ Text: "TRUE" }]
            )
            {
                // The translator leaves out what follows an endless loop, up to the next label.
                Spell(statement.Blocks[0], step, step.Label?.Text);
                step = new(null, statement.Place);
            }
            else
                Spell(statement, step, isTailCall ? (following!.Keyword == "goto" ? following.Expressions[0][0].Text : null) : after);
            if (isTailCall)
                k++;
        }
    }

    private void Spell(Statement statement, ExpectedStep step, string? next)
    {
        var (place, keyword, expressions, blocks) = statement;
        Token[] Words(string text) => Tokens.Of(text, place);
        var before = step.Assigned;
        Expected Part(params Token[] tokens) => new(place, WithSelf(tokens)) { Assigned = before };
        void Say(params Token[] tokens) => step.Parts.Add(Part(tokens));
        void Open(params Token[] tokens) => step.Parts.Add(Part(tokens) with { Opens = true });
        void Close() => step.Parts.Add(Part() with { Closes = true });
        AssignedVariables Branch(List<Statement> block, string? then)
        {
            step.Assigned = before;
            Spell(block, step, then);
            return step.Assigned;
        }

        switch (keyword)
        {
            case "while":
                Say([.. Words("IF"), .. expressions[0], .. Words("THEN")]);
                Branch(blocks[0], step.Label?.Text);
                Say(Words("ELSE"));
                Branch([], next);
                return;
            case "if":
                Open([.. Words("IF"), .. expressions[0], .. Words("THEN")]);
                var afterThen = Branch(blocks[0], next);
                Say(Words("ELSE"));
                step.Assigned = afterThen.Or(Branch(blocks.ElementAtOrDefault(1) ?? [], next));
                Close();
                return;
            case "either":
                List<AssignedVariables> ends = [];
                foreach (var block in blocks)
                {
                    step.Parts.Add(Part(Words(@"\/")) with { Opens = ends.Count == 0 });
                    ends.Add(Branch(block, next));
                }

                step.Assigned = ends.Aggregate((one, other) => one.Or(other));
                Close();
                return;
            case "with":
                var isChoice = expressions[1][0].Text != "=";
                Open([
                    .. Words(isChoice ? @"\E" : "LET"),
                    .. expressions[0],
                    .. Words(isChoice ? @"\in" : "=="),
                    .. expressions[2],
                    .. Words(isChoice ? ":" : "IN"),
                ]);
                Spell(blocks[0], step, next);
                Close();
                return;
            case "goto":
                Say(TranslationMatch.Jump(expressions[0][0]));
                step.Targets.Add(expressions[0][0].Text);
                return;
            case "call" or "return":
                step.Parts.Add(new(place, [], keyword == "return" ? [Words("Head ( stack")] : Passed(expressions, next)));
                return;
            case ":=":
                foreach (
                    var parts in expressions.Chunk(2).GroupBy(sides => sides[0][0].Text).OrderBy(each => each.Key, StringComparer.Ordinal)
                )
                {
                    step.Parts.Add(Part(Assignment([.. parts])) with { IsAssignment = true });
                    step.Assigned = step.Assigned.With(parts.Key);
                }

                break;
            case not "skip":
                Say([.. keyword == "await" ? [] : Words(keyword == "print" ? "PrintT" : "Assert"), .. expressions[0]]);
                break;
        }

        if (next is not null)
            step.Targets.Add(next);
    }

    private List<Token[]> Passed(Token[][] call, string? returnsTo)
    {
        var callee = call[0][0];
        return
        [
            [.. Tokens.Of("procedure |->", callee.Place), callee with { Kind = TokenKind.Text }],
            .. call[1..].Select(WithSelf),
            .. returnsTo is null
                ? []
                : new Token[][] { [.. Tokens.Of("pc |->", callee.Place), new(TokenKind.Text, returnsTo, callee.Place)] },
        ];
    }

    /// <summary>Of the parts of one variable, each a left and a right side.</summary>
    private Token[] Assignment(List<Token[][]> parts)
    {
        var variable = parts[0][0][0];
        Token[] Words(string text) => Tokens.Of(text, variable.Place);
        var owners = algorithm.IsSequential
            ? []
            : algorithm.Procedures.Where(each => each == unit).Concat(unit.Self is { Sign: not "=" } ? [unit] : []);
        var isOfEach = owners.SelectMany(owner => owner.Parameters.Concat(owner.Variables)).Any(each => each.Name.Text == variable.Text);
        if (parts is [[[_], var whole]] && !isOfEach)
            return whole is [var only] && Tokens.AreAlike(only, variable) ? [] : [variable, .. Words("="), .. whole];
        var updates = parts
            .SelectMany(IEnumerable<Token> (sides) => [.. Words(", !"), .. sides[0][1..], .. Words("="), .. sides[1]])
            .Skip(1);
        return [variable, .. Words("= ["), variable, .. Words("EXCEPT"), .. updates, .. Words("]")];
    }

    private Token[] WithSelf(Token[] expression) =>
        unit.Self is { Sign: "=" } self ? Tokens.Substitute(expression, new() { ["self"] = self.Value }) : expression;
}
