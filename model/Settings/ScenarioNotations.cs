using System.Text.RegularExpressions;

namespace Doorway.Model;

/// <summary>A value for one of a protocol's parameters: <c>max-ticket=3</c>.</summary>
internal sealed record ParameterChoice(string Name, int Value)
{
    public static ParameterChoice Parse(string text, string what) =>
        text.Split('=', 2) is [var key, var value]
            ? new(key.Trim(), (int)Numbers.Parse(value, $"the parameter {key}", int.MinValue, int.MaxValue))
            : throw new BadInputException($"{what} takes KEY=VALUE, such as {text}=3, not '{text}'");

    public override string ToString() => $"{Name}={Value}";
}

/// <summary>The notations that only a scenario's rows have.</summary>
internal static partial class ScenarioNotations
{
    /// <summary>Of two values for one parameter, the later counts.</summary>
    public static Notation<IReadOnlyDictionary<string, int>> Parameters { get; } =
        new(
            ValueForm.List,
            "KEY=VALUE",
            (items, what) =>
            {
                Dictionary<string, int> values = [];
                foreach (var (name, value) in items.Select(item => ParameterChoice.Parse(item, what)))
                    values[name] = value;
                return values;
            },
            values => [.. values.Select(pair => $"{new ParameterChoice(pair.Key, pair.Value)}")]
        )
        {
            Split = text => text.Split('&', StringSplitOptions.TrimEntries),
        };

    public static Notation<IReadOnlyList<KindChoice>> Kinds { get; } =
        Notations.List("[NAME=]KIND", (text, _) => KindChoice.Parse(text)) with
        {
            Choices = () => Array.ConvertAll(Enum.GetValues<RegisterKind>(), kind => kind.Name()),
        };

    /// <summary>Any item may hold several sites, joined by an ampersand or a comma. So they are joined alike in every front end.</summary>
    public static Notation<IReadOnlyList<string>?> Sites { get; } =
        new(ValueForm.List, "SITE", (items, _) => items is [] ? null : [.. items.SelectMany(SplitSites)], sites => [.. sites ?? []]);

    /// <summary>Labels, which a <see cref="ModuleReading"/> keeps with commas between them.</summary>
    public static Notation<string?> Labels { get; } = Joined("LABEL", ',', text => text.Split('&', StringSplitOptions.TrimEntries));

    /// <summary>Sets of values by variable, which a <see cref="ModuleReading"/> keeps a line each.</summary>
    public static Notation<string?> Domains { get; } = Joined("NAME=SET", '\n', text => BeforeDomain().Split(text));

    private static Notation<string?> Joined(string placeholder, char between, Func<string, string[]> split) =>
        new(
            ValueForm.List,
            placeholder,
            (items, _) => items is [] ? null : string.Join(between, items),
            text => text?.Split(between, StringSplitOptions.TrimEntries) ?? []
        )
        {
            Split = split,
        };

    private static string[] SplitSites(string text) =>
        AfterSite().Split(text).Select(site => site.Trim()).Where(site => site != "").DefaultIfEmpty(text).ToArray();

    // A file's name may have either sign, so it separates only after the end of a site.
    [GeneratedRegex(@"(?<=(?:^|[:&,\s])\d+|critical-section)\s*[&,]", RegexOptions.IgnoreCase)]
    private static partial Regex AfterSite();

    // An ampersand is also an operator of TLA+, so it separates only before the next variable.
    [GeneratedRegex(@"\s*&\s*(?=[^=&]+=)")]
    private static partial Regex BeforeDomain();
}
