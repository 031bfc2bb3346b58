using YamlDotNet.RepresentationModel;

namespace Doorway.Experiments;

/// <summary>One value of an axis: how tables show it, and its items. It has none if it leaves the setting alone.</summary>
internal sealed record AxisValue(string Label, string[] Items);

/// <summary>
/// A setting as a dimension of an experiment's matrix. Values are kept in one spelling, so that they can be compared and shown. Rows of
/// the same name, for different engines, are one axis.
/// </summary>
internal sealed class Axis(Setting[] rows)
{
    /// <summary>On any axis, the value that the setting has unless it is given.</summary>
    public const string AsUsual = "default";

    /// <summary>In the order in which they vary, the last one fastest.</summary>
    public static readonly Axis[] All =
    [
        .. SettingTable.All.GroupBy(row => row.Name).Select(rows => new Axis([.. rows])).OrderBy(axis => FirstFormat.PlaceOf(axis.Name)),
    ];

    /// <summary>All the spellings of all settings.</summary>
    public static IEnumerable<string> Keys => All.SelectMany(axis => axis.Row.Keys);

    public string Name => Row.Name;

    public bool IsForModules => Row.Protocols == ProtocolKinds.Modules;

    /// <summary>Whether its items are the name of a file and the text.</summary>
    public bool IsFile => Row.Notation.Form == ValueForm.File;

    /// <summary>The engines whose cells it varies.</summary>
    public Engine[] Engines { get; } = [.. rows.SelectMany(row => row.MattersTo)];

    /// <summary>The value of a cell whose file does not give one.</summary>
    public AxisValue Default =>
        field ??=
            Row.Presets.Experiment is { } preset ? new(preset, [preset])
            : FirstFormat.Budgets.Contains(Name) ? new(AsUsual, [])
            : new(Row.Default ?? AsUsual, []);

    private Setting Row => rows[0];

    public static Axis Named(string name) => All.First(axis => axis.Name == name);

    /// <summary>The entries of a mapping whose keys are settings, or one of <paramref name="others"/>. A setting comes under its name.</summary>
    public static Dictionary<string, YamlValue> Entries(YamlValue mapping, string[] others, bool passesOverOthers = false)
    {
        Dictionary<string, YamlValue> entries = [];
        foreach (var (key, value) in mapping.Entries([.. others, .. Keys], passesOverOthers))
        {
            var name = others.Contains(key) ? key : SettingTable.All.Find(key)!.Name;
            if (!entries.TryAdd(name, value))
                throw value.Error($"{name} is given twice");
        }

        return entries;
    }

    public bool IsDefault(string[] items) => Notation.Join(items) == Default.Label;

    /// <summary>The values that a matrix or an expectation lists. A range such as 1..20 stands for each whole number in it.</summary>
    public List<AxisValue> Values(YamlValue given, ProtocolOffers offers) =>
        [
            .. given
                .Items.SelectMany(item => item.Node is YamlScalarNode ? Expand(item, offers) : [Value(item, offers)])
                .DistinctBy(value => value.Label)
                .Take(Experiment.MostCells + 1),
        ];

    /// <summary>One value. A setting that is a list takes a YAML list, or its items joined in one text.</summary>
    public AxisValue Value(YamlValue given, ProtocolOffers offers)
    {
        if (given.Node is YamlScalarNode && StandsForDefault(given.Text))
            return Default;
        if (Name == ProtocolOffers.Parameters && given.Node is YamlMappingNode)
            return ValueOf(offers.ParametersIn(given));
        string[] Parse(string[] items) => Spell(Row.Load(items, Name, Languages.ProtocolLoader.FolderOf(given.Path)), offers);
        var isList = Row.Notation.Form == ValueForm.List && given.Node is YamlSequenceNode;
        var value = ValueOf(
            isList ? [.. given.Items.SelectMany(item => item.As(text => Parse([text])))] : given.As(text => Parse(Row.Notation.Split(text)))
        );

        // Two files in different folders may have the same name.
        return IsFile ? value with { Label = given.Text } : value;
    }

    private string[] Spell(string[] items, ProtocolOffers offers) => offers.Known(Name, Row.Notation.Spell(items, Name));

    private bool StandsForDefault(string text) =>
        text.Equals(AsUsual, StringComparison.OrdinalIgnoreCase) || text.Equals(Default.Label, StringComparison.OrdinalIgnoreCase);

    private AxisValue ValueOf(string[] items) => items is [] || IsDefault(items) ? Default : new(Notation.Join(items), items);

    private IEnumerable<AxisValue> Expand(YamlValue item, ProtocolOffers offers) =>
        Row.Notation.Form == ValueForm.Number && item.Text.Contains("..", StringComparison.Ordinal)
            ? item.Numbers(text => long.Parse(Spell([text], offers)[0])).Select(number => ValueOf([$"{number}"]))
            : [Value(item, offers)];
}
