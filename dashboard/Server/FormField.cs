namespace Doorway.Dashboard;

/// <summary>A row of the table of settings, as the page needs it to build a field.</summary>
internal sealed class FormField(Setting<Job> row, IReadOnlyList<Declaration> protocols)
{
    public string Name => row.Name;

    public string Help => row.Help;

    public string Form => row.Notation.Form.Name();

    /// <summary>Where it goes: <c>first</c>, or folded away under <c>module</c>, <c>scenario</c>, <c>run</c> or <c>check</c>.</summary>
    public string Group =>
        row.IsProminent ? "first"
        : row.Protocols == ProtocolKinds.Modules ? "module"
        : row.Engines is [var only] ? only.Name()
        : "scenario";

    public string[] Choices => row.Notation.Choices();

    public long? Least => row.Notation.Least;

    public long? Most => row.Notation.Most;

    /// <summary>What an empty field stands for.</summary>
    public string? Default =>
        row.Differs(PageLimits.Usual, new()) ? Notation.Join(row.Get(PageLimits.Usual)) : row.DefaultInWords ?? row.Default;

    public string? Preset => row.Presets.Form;

    public bool IsDrawn => row.IsDrawn;

    public string? GoesWith => row.GoesWith;

    /// <summary>The protocols that it is for. Null if that is all of them.</summary>
    public IEnumerable<string>? Protocols =>
        row.Protocols switch
        {
            ProtocolKinds.Locks => protocols.Where(each => each.IsLock).Select(each => each.Definition.Name),
            ProtocolKinds.Modules => protocols.Where(each => each.Formal is not null).Select(each => each.Definition.Name),
            ProtocolKinds.WithNetwork => protocols
                .Where(each => each.Surroundings is { HasNetwork: true })
                .Select(each => each.Definition.Name),
            ProtocolKinds.WithTimers => protocols
                .Where(each => each.Surroundings is { KeepsTime: true })
                .Select(each => each.Definition.Name),
            _ => null,
        };

    /// <summary>Values to suggest, by protocol.</summary>
    public Dictionary<string, string[]>? Suggestions =>
        row.Suggestions is { } suggest
            ? protocols
                .Where(each => Protocols?.Contains(each.Definition.Name) != false)
                .ToDictionary(each => each.Definition.Name, each => suggest(each).ToArray())
            : null;

    public static List<FormField> AllFor(IEnumerable<IProtocolDefinition> protocols)
    {
        List<Declaration> declared = [.. protocols.Select(protocol => new Declaration(protocol, new()))];

        // Where each engine has a row of one name, one field serves both.
        return
        [
            .. SettingTable
                .All.Where(row => PageLimits.BarTo(row) is null)
                .DistinctBy(row => row.Name)
                .Select(row => new FormField(row, declared)),
        ];
    }
}
