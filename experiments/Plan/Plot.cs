namespace Doorway.Experiments;

/// <summary>
/// How some charts are laid out: an axis along the bottom, a line for each value of a second, and a chart for each value of others. Any
/// further axis that varies splits the lines, so that nothing is left out or averaged away. Only seeds are taken together, as repeats are.
/// </summary>
internal sealed record Plot(string X, string? Series, string[] Facets)
{
    public const string Seed = "seed";

    /// <summary>The figures to show at first, if not the usual ones.</summary>
    public string[]? Figures { get; init; }

    /// <summary>Whether the scale is logarithmic, if that is not for the values to decide.</summary>
    public bool? IsLogarithmic { get; init; }

    /// <summary>One for each axis that varies, with a line for each protocol.</summary>
    public static List<Plot> Usual(List<string> columns)
    {
        string[] settings = [.. columns.Except(["protocol", "engine"])];
        Plot Along(string axis) => new(axis, "protocol", [.. columns.Except([axis, "protocol", Seed])]);
        List<Plot> plots = [.. settings.Select(Along)];
        if (settings is [] or [Seed])
            plots.Insert(0, new("protocol", null, [.. columns.Intersect(["engine"])]));
        return plots;
    }

    /// <summary><paramref name="axes"/> are those that the cells have.</summary>
    public static Plot Read(YamlValue given, string[] axes)
    {
        var entries = given.Entries(["x", "series", "facet", "y", "scale"]);
        string AxisOf(YamlValue name) =>
            name.SpellingAmong(axes) ?? throw name.Error(BadInputException.Unknown("axis", name.Text, axes).Message);
        var x = entries.TryGetValue("x", out var along)
            ? AxisOf(along)
            : throw given.Error("the key 'x' is missing; name the axis to plot against");
        var series = entries.TryGetValue("series", out var lines) ? AxisOf(lines) : null;
        string[] facets = entries.TryGetValue("facet", out var apart) ? [.. apart.Items.Select(AxisOf)] : [];
        if (facets.Append(x).Append(series).OfType<string>().CountBy(axis => axis).FirstOrDefault(each => each.Value > 1).Key is { } twice)
            throw given.Error($"{twice} has two places in this plot");
        return new(x, series, facets)
        {
            Figures = entries.TryGetValue("y", out var figures) ? [.. figures.Items.Select(item => item.As(Figure.Named).Name)] : null,
            IsLogarithmic = entries.TryGetValue("scale", out var scale) ? scale.As(IsLog) : null,
        };
    }

    private static bool IsLog(string scale) =>
        scale.ToLowerInvariant() switch
        {
            "log" or "logarithmic" => true,
            "linear" => false,
            _ => throw BadInputException.Unknown("scale", scale, ["linear", "log"]),
        };
}
