using System.CommandLine.Completions;

namespace Doorway.Client;

/// <summary>A flag for each of some rows of a table of settings.</summary>
internal sealed class SettingOptions<TOwner>
    where TOwner : class, new()
{
    private readonly List<(Setting<TOwner> Row, Option Option, string? Preset)> flags = [];

    /// <summary><paramref name="presetOf"/> gives the value that this command has in place of a row's default, or null.</summary>
    public SettingOptions(Verb verb, IEnumerable<Setting<TOwner>> rows, Func<Setting, string?>? presetOf = null)
    {
        foreach (var row in rows)
        {
            Option option = row.Notation.Form switch
            {
                ValueForm.Switch => verb.Flag(row.Flag, ""),
                ValueForm.List => verb.Repeated(row.Flag, "", ""),
                _ => verb.Text(row.Flag, "", ""),
            };
            foreach (var alias in row.Aliases.Where(alias => alias[0] == '-'))
                option.Aliases.Add(alias);
            flags.Add((row, option, presetOf?.Invoke(row)));
        }

        verb.BeforeHelp += Describe;
    }

    /// <summary>The settings that were given, and for the others those of <paramref name="usual"/> or of a new owner.</summary>
    public TOwner Read(ParseResult args, TOwner? usual = null)
    {
        var owner = usual ?? new();
        foreach (var (row, option, preset) in flags)
        {
            var given = ValuesOf(option, args) ?? (preset is null ? null : [preset]);
            if (given is not null)
                owner = row.Set(owner, row.Load(given, row.Flag), row.Flag);
        }

        return owner;
    }

    public bool IsGiven(ParseResult args, string name) => ValuesOf(flags.Single(flag => flag.Row.Name == name).Option, args) is not null;

    private static string[]? ValuesOf(Option option, ParseResult args) =>
        option switch
        {
            Option<bool> flag when args.GetValue(flag) => ["true"],
            Option<string[]> list when args.GetValue(list) is [_, ..] items => items,
            Option<string?> single when args.GetValue(single) is { } text => [text],
            _ => null,
        };

    private void Describe()
    {
        foreach (var (row, option, preset) in flags)
        {
            var form = row.Notation.Form;
            var usual = form == ValueForm.Switch ? null : preset ?? row.DefaultInWords ?? row.Default;
            option.HelpName = form == ValueForm.Switch ? null : row.Placeholder;
            if (form != ValueForm.Switch)
                option.CompletionSources.Add(_ =>
                    row.Notation.Choices().Concat(row.UsualValues?.Invoke() ?? []).Select(value => new CompletionItem(value))
                );
            option.Description = row.Help + (usual is null ? "" : $" [default: {usual}]") + (form == ValueForm.List ? " Repeatable." : "");
        }
    }
}
