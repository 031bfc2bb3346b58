using System.Text.RegularExpressions;

namespace Doorway.Languages.Tla;

/// <summary>Finds the values that a read of a safe register can return: in an option, or else in a type invariant.</summary>
internal sealed partial class FlickerDomains(Specification specification, string? options)
{
    private static readonly string[] UsualNames = ["TypeOK", "TypeOk", "TypeInv", "TypeInvariant", "TypeCorrect"];

    private readonly Formulas formulas = specification.Formulas;

    /// <summary>The text of a variable or a part of one, such as <c>box.item</c>, with that of its set.</summary>
    private readonly List<string[]> given =
    [
        .. from line in (options ?? "").Split('\n', StringSplitOptions.RemoveEmptyEntries)
        select line.Split('=', 2, StringSplitOptions.TrimEntries) is [_, _] pair
            ? pair
            : throw new BadInputException($"--domain takes NAME=SET, such as turn=0..1, not '{line}'"),
    ];

    /// <summary>The variables that the options speak of.</summary>
    public IEnumerable<string> Named => given.Select(pair => VariableIn(pair[0]));

    /// <summary>The values of each of one variable's cells, and where that is said.</summary>
    public (List<Set> Values, List<string> Sources) Of(List<Cell> cells)
    {
        var variable = cells[0].Variable;
        var own = given
            .Where(pair => VariableIn(pair[0]) == variable)
            .Select(pair => (Name: pair[0], Path: PathIn(pair[0]), Text: pair[1]))
            .ToList();
        if (own.Find(each => !cells.Exists(cell => Leads(each.Path, cell))).Name is { } stray)
            throw new BadInputException(
                $"--domain names {stray}, which is no register and has none; the first of {variable} is {cells[0].Name}"
            );
        var stated = new Lazy<List<(string Source, Membership Claim)>>(() => [.. Claims()]);
        var found = cells.ConvertAll(cell =>
            own.Where(each => Leads(each.Path, cell)).OrderBy(each => each.Path.Length).LastOrDefault() is { Name: not null } option
                ? (Values: Constant(option.Name, option.Text), Source: "--domain")
                : Stated(cell, stated.Value)
        );
        if (found.Find(each => each.Values.Count is 0 or > (int)Domain.EnumerableSize).Source is { } source)
            throw new BadInputException($"the domain of {variable}, from {source}, must have from 1 to {Domain.EnumerableSize:N0} values");
        return (found.ConvertAll(each => each.Values), found.ConvertAll(each => each.Source));
    }

    [GeneratedRegex(@"^\w*")]
    private static partial Regex FirstName();

    private static string VariableIn(string name) => FirstName().Match(name).Value;

    private static bool Leads(Value[] path, Cell cell) => cell.Path.Take(path.Length).SequenceEqual(path);

    private Term Compile(string text) => formulas.Compile(specification.InRoot(Parser.ParseExpression("--domain", text)));

    private Value[] PathIn(string name) =>
        name == VariableIn(name) ? []
        : Compile(name) is Selection selection && Array.TrueForAll(selection.Keys, key => key.IsConstant)
            ? Array.ConvertAll(selection.Keys, formulas.ValueOf)
        : throw new BadInputException($"--domain takes a variable or a part of one, such as box.item or flag[0], not '{name}'");

    private Set Constant(string name, string text)
    {
        var term = Compile(text);
        return (term.IsConstant ? formulas.ValueOf(term) : null) as Set
            ?? throw new BadInputException($"the domain of {name} must be a constant set, and '{text}' is none");
    }

    private IEnumerable<(string, Membership)> Claims() =>
        from name in UsualNames.Where(specification.Defines).Union(specification.Configuration.All("INVARIANT").Select(each => each.Text))
        from part in formulas.Conjuncts(specification.InRoot(new Application(default, name, [])))
        let claim = formulas.Compile(part).Core as Membership
        where claim is not null
        select (name, claim);

    private (Set Values, string Source) Stated(Cell cell, List<(string Source, Membership Claim)> claims)
    {
        var sets = claims.Select(each => (Values: RangeIn(each.Claim, cell), each.Source)).Where(each => each.Values is not null).ToList();
        if (sets is [var (_, source), ..])
            return (sets.Where(each => each.Source == source).Aggregate(Set.Empty, (all, more) => all.Union(more.Values!)), source);
        var name = cell.Path.Any(key => key is Word { IsModelValue: false })
            ? cell.Variable + string.Concat(cell.Path.Select(Function.Selector))
            : cell.Variable;
        throw new BadInputException(
            $"a read of the safe register {name} can return any of its values, and no type invariant gives it a finite set of them; "
                + $"add one, as in --domain {name}=0..3, or add --registers {cell.Variable}=regular"
        );
    }

    private Set? RangeIn(Membership claim, Cell cell)
    {
        var (subject, keys) = claim.Parts[0].Core is Selection selection
            ? (selection.Variable, selection.Keys)
            : (claim.Parts[0].Core as Variable, []);
        if (subject?.Name != cell.Variable || keys.Length > cell.Path.Length)
            return null;
        return keys.Zip(cell.Path).All(pair => pair.Second.Equals(formulas.TryValueOf(pair.First)))
            ? Within(claim.Parts[1], cell.Path[keys.Length..])
            : null;
    }

    /// <summary>What the elements of a set can have at the end of a path.</summary>
    private Set? Within(Term set, Value[] path)
    {
        if (path is not [var key, .. var rest])
            return formulas.TryValueOf(set) as Set;
        if (set.Core is Operation { Form: Forms.Functions } functions)
            return Within(functions.Parts[1], rest);
        if (set.Core is Operation { Fields: { } fields } records)
            return fields.IndexOf(key) is >= 0 and var field ? Within(records.Parts[field], rest) : null;
        Value? PartOf(Value? whole, Value step) =>
            whole is Function function && function.Keys.IndexOf(step) is >= 0 and var k ? function.Values[k] : null;
        return formulas.TryValueOf(set) is Set listed
            ? Set.Of([.. listed.Elements.Select(each => path.Aggregate((Value?)each, PartOf)).OfType<Value>()])
            : null;
    }
}
