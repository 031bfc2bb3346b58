using System.Text.RegularExpressions;

namespace Doorway.Languages.Tla;

/// <summary>
/// Tells whether a translation is still that of its algorithm. The translator's own checksum is of a tree that only it can build, so this
/// compares the two texts: the variables, the definitions, the processes, their fairness, and each labelled step.
/// </summary>
internal sealed partial class Staleness
{
    private readonly Algorithm algorithm;
    private readonly List<Token> tokens;

    /// <summary>The translation's definitions, in order, each with what follows its <c>==</c>.</summary>
    private readonly List<(string Name, List<Token> Body)> definitions = [];

    /// <summary><paramref name="text"/> has the translator's comments, which tell of the names that it had to change.</summary>
    public Staleness(Algorithm algorithm, List<Token> translation, string text)
    {
        this.algorithm = algorithm;
        var renamed = Renaming()
            .Matches(text)
            .DistinctBy(match => match.Groups[2].Value)
            .ToDictionary(match => match.Groups[2].Value, match => match.Groups[1].Value);
        tokens = translation.ConvertAll(token => token with { Text = renamed.GetValueOrDefault(token.Text, token.Text) });
        var vars = tokens.FindLastIndex(token => token is { Text: "vars", Kind: TokenKind.Name, Place.Column: 1 });
        for (var k = Math.Max(0, vars); k < tokens.Count; k++)
        {
            if (
                tokens[k] is { Kind: TokenKind.Name, Place.Column: 1 } name
                && tokens.FindIndex(k, token => token.Is("==")) is >= 0 and var sign
            )
            {
                definitions.Add((name.Text, []));
                k = sign;
            }
            else if (definitions is [.., var (_, body)] && tokens[k].Kind != TokenKind.End)
                body.Add(tokens[k]);
        }
    }

    private bool HasLabels => definitions.Exists(each => each.Name == "Init" && each.Body.Exists(token => token.Text == Algorithm.Counter));

    private Place Start => algorithm.Processes[0].Name.Place;

    /// <summary>The first place in the algorithm that the translation does not follow, or null. Options of the translator can add fairness.</summary>
    public Place? FirstDifference(bool mayHaveMoreFairness) =>
        InVariables() ?? InDefinitions() ?? InProcesses() ?? InSteps() ?? InFairness(mayHaveMoreFairness);

    [GeneratedRegex(
        @"\\\* (?:Label|Process variable|Procedure variable|Parameter|Process|Procedure) (\w+) .* changed to (\w+)",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex Renaming();

    // The test of pc that begins a step goes, and each pc' = "label" or pc' = [pc EXCEPT ![p] = "label"] becomes one token.
    private static List<Token> WithJumps(List<Token> body)
    {
        List<Token> result = [];
        int LabelAfter(int k) => body.FindIndex(k, token => token.Is("=")) + 1;
        var start = body is [{ Text: @"/\" }, { Text: Algorithm.Counter }, not { Text: "'" }, ..] ? LabelAfter(0) + 1 : 0;
        for (var k = start; k < body.Count; k++)
        {
            var isJump = body[k] is { Text: Algorithm.Counter, Kind: TokenKind.Name } && body.ElementAtOrDefault(k + 1)?.Is("'") == true;
            var isOfOne = body.ElementAtOrDefault(k + 3)?.Is("[") == true;
            var label =
                !isJump ? 0
                : isOfOne ? LabelAfter(k + 3)
                : k + 3;
            if (label > k && body.ElementAtOrDefault(label) is { Kind: TokenKind.Text } target)
            {
                result.Add(TranslationMatch.Jump(target));
                k = isOfOne ? label + 1 : label;
            }
            else
                result.Add(body[k]);
        }

        return result;
    }

    private List<Token> BodyOf(string name) => definitions.Find(each => each.Name == name).Body ?? [];

    private Place? InVariables()
    {
        var init = new TranslationMatch(BodyOf("Init"));
        var units = algorithm.Procedures.Concat(algorithm.Processes);
        var owned = units.SelectMany(unit => unit.Parameters.Concat(unit.Variables), (unit, variable) => (variable, (CodeUnit?)unit));
        foreach (var (variable, owner) in algorithm.Variables.Select(variable => (variable, (CodeUnit?)null)).Concat(owned))
            if (!init.Takes(Initially(variable, owner)))
                return variable.Name.Place;
        return init.ComesTo("stack", Algorithm.Counter) ? null : (algorithm.Variables.FirstOrDefault()?.Name.Place ?? Start);
    }

    private Token[] Initially(Introduction variable, CodeUnit? owner)
    {
        Token[] Words(string text) => Tokens.Of(text, variable.Name.Place);
        var value = variable.Value is [] ? Words("defaultInitValue") : variable.Value;
        if (owner?.Self is { Sign: "=" } single)
            value = Tokens.Substitute(value, new() { ["self"] = single.Value });
        if (owner is null || algorithm.IsSequential || owner.Self?.Sign == "=")
            return [variable.Name, .. Words(variable.Sign), .. value];
        var selves = owner.Self?.Value ?? Words("ProcSet");
        return variable.Sign == "="
            ? [variable.Name, .. Words(@"= [ self \in"), .. selves, .. Words("|->"), .. value, .. Words("]")]
            : [variable.Name, .. Words(@"\in ["), .. selves, .. Words("->"), .. value, .. Words("]")];
    }

    // They stand between the declarations of the global variables and those of the local ones, or vars.
    private Place? InDefinitions()
    {
        var before = tokens.TakeWhile(token => token is not { Text: "vars", Place.Column: 1 }).ToList();
        var kept = before.Where((token, k) => !IsDeclaration(before, k)).ToList();
        var written = algorithm.Definitions;
        var differs = Enumerable
            .Range(0, Math.Max(kept.Count, written.Length))
            .FirstOrDefault(k => k >= kept.Count || k >= written.Length || !Tokens.AreAlike(kept[k], written[k]), -1);
        return differs < 0 ? null : (written.ElementAtOrDefault(differs) ?? written.LastOrDefault())?.Place ?? Start;
    }

    private static bool IsDeclaration(List<Token> some, int k)
    {
        // A list of names is a keyword, and then names and commas in turn.
        while (
            k > 0
            && (
                some[k].Is(",")
                    ? some[k - 1].Kind == TokenKind.Name
                    : some[k].Kind == TokenKind.Name
                        && some[k - 1].Kind == TokenKind.Symbol
                        && some[k - 1].Text is "," or "VARIABLE" or "VARIABLES" or "CONSTANT"
            )
        )
            k--;
        return some[k] is { Kind: TokenKind.Symbol, Text: "VARIABLE" or "VARIABLES" or "CONSTANT" };
    }

    private Place? InProcesses()
    {
        if (algorithm.Procedures.Find(procedure => !definitions.Exists(each => each.Name == procedure.Name.Text)) is { } unknown)
            return unknown.Name.Place;
        var all = new TranslationMatch(BodyOf("ProcSet"));
        foreach (var (k, self) in algorithm.Processes.Select(process => process.Self).OfType<Introduction>().Index())
        {
            Token[] Words(string text) => Tokens.Of(text, self.Name.Place);
            Token[] set = self.Sign == "=" ? [.. Words("{"), .. self.Value, .. Words("}")] : self.Value;
            if (!all.Takes([.. k == 0 ? [] : Words(@"\cup"), .. set]) || !definitions.Exists(each => each.Name == self.Name.Text))
                return self.Name.Place;
        }

        return all.IsExhausted ? null : Start;
    }

    private Place? InSteps()
    {
        var units = algorithm.Procedures.Concat(algorithm.Processes).ToList();
        var steps = units.SelectMany(unit => new ExpectedSteps(algorithm, unit).All(), (unit, step) => (Unit: unit, Step: step)).ToList();
        if (!HasLabels)
            return steps
                .Select(each =>
                    new TranslationMatch(BodyOf(algorithm.IsSequential ? "Next" : each.Unit.Name.Text)).Difference(
                        each.Step,
                        hasLabels: false
                    )
                )
                .FirstOrDefault(place => place is not null);
        var labelled = definitions.FindAll(each =>
            each.Body is [{ Text: @"/\" }, { Text: Algorithm.Counter }, ..] && each.Name is not ("Init" or "Terminating")
        );
        if (
            labelled.Exists(each =>
                each.Name.StartsWith("Lbl_", StringComparison.Ordinal) && !steps.Exists(known => known.Step.Label?.Text == each.Name)
            )
        )
            return InAddedSteps([.. steps.SelectMany(each => each.Step.Parts)], labelled);
        foreach (var (_, step) in steps)
        {
            var found = labelled.FindIndex(each => each.Name == step.Label?.Text);
            if (found < 0)
                return step.Place;
            if (new TranslationMatch(WithJumps(labelled[found].Body)).Difference(step, hasLabels: true) is { } place)
                return place;
            labelled.RemoveAt(found);
        }

        return labelled.Count == 0 ? null : Start;
    }

    // Where the translator has added labels, it has cut the steps elsewhere. Each statement must still be in some step, and no more assigned.
    private static Place? InAddedSteps(List<Expected> parts, List<(string Name, List<Token> Body)> labelled)
    {
        var all = new TranslationMatch(labelled.SelectMany(each => WithJumps(each.Body)));
        if (parts.Find(part => !(part.Passed ?? [part.Tokens]).TrueForAll(all.Has)) is { } missing)
            return missing.Place;
        var hasBookkeeping = parts.Exists(part => part.Passed is not null);
        return hasBookkeeping || all.Substance == parts.Sum(part => new TranslationMatch(part.Tokens).Substance)
            ? null
            : parts.FirstOrDefault()?.Place;
    }

    private Place? InFairness(bool mayHaveMore)
    {
        var spec = BodyOf("Spec");
        var processes = algorithm.Processes.FindAll(process => process.Self is not null);
        foreach (var process in mayHaveMore ? [] : processes)
        {
            var mention = spec.FindIndex(token => token.Kind == TokenKind.Name && token.Text == process.Name.Text);
            var stated = spec.Take(mention).LastOrDefault(token => token.Text is "WF_" or "SF_")?.Text;
            if (stated != process.Fairness)
                return process.Name.Place;
        }

        // A label with a + or a - is named in the condition of its process. Several processes may have labels of one name.
        var labelled = processes
            .Where(process => process.Fairness == "WF_")
            .SelectMany(process => process.Body)
            .SelectMany(statement => statement.AndInner());
        var others = algorithm
            .Procedures.Concat(processes.Where(process => process.Fairness != "WF_"))
            .SelectMany(unit => unit.Body)
            .SelectMany(statement => statement.AndInner());
        var ambiguous = others
            .Select(statement => statement.Label?.Text)
            .Concat(processes.Select(process => process.Name.Text))
            .ToHashSet();
        foreach (
            var alike in labelled
                .Where(statement => statement.Label is not null && !mayHaveMore)
                .GroupBy(statement => statement.Label!.Text)
        )
            if (
                !ambiguous.Contains(alike.Key)
                && spec.Exists(token => token.Text == alike.Key) != alike.Any(statement => statement.HasOwnFairness)
            )
                return alike.First().Label!.Place;
        return null;
    }
}
