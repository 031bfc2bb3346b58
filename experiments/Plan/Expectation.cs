using YamlDotNet.RepresentationModel;

namespace Doorway.Experiments;

/// <summary>
/// One item of an experiment's <c>expect</c>: a verdict, bounds on figures or both, for the cells that have one of the given values on each
/// named axis.
/// </summary>
internal sealed record Expectation(Verdict? Verdict, List<FigureBound> Bounds, Dictionary<string, List<string>> Where, YamlValue Line)
{
    private const string Remedy = "the last rule that matches counts, so put the general ones first";

    public static Expectation Read(
        YamlValue rule,
        IReadOnlyList<IProtocolDefinition> protocols,
        ProtocolOffers offers,
        List<ExtraAxis> extras
    )
    {
        if (rule.Node is YamlScalarNode)
            return new(rule.As(ParseVerdict), [], [], rule);
        var figures = Array.ConvertAll(Figure.All, figure => figure.Name);
        var entries = Axis.Entries(rule, ["verdict", "protocol", "engine", .. figures, .. extras.Select(axis => axis.Name)]);

        // The setting of a check has the name that a user would first try for the figure.
        if (entries.TryGetValue("fairness", out var index) && index.Node is YamlScalarNode && FigureBound.LooksLikeOne(index.Text))
        {
            entries.Remove("fairness");
            entries["fairness-index"] = index;
        }

        var verdict = entries.Remove("verdict", out var expected) ? expected.As(ParseVerdict) : (Verdict?)null;
        List<FigureBound> bounds = [];
        foreach (var figure in Figure.All)
            if (entries.Remove(figure.Name, out var given))
                bounds.AddRange(given.Items.Select(item => item.As(text => FigureBound.Parse(figure, text))));
        if (verdict is null && bounds.Count == 0)
            throw rule.Error("the key 'verdict' is missing, and there is no figure either, such as operations: \"> 100\"");
        List<string> Values(string key, YamlValue given) =>
            key switch
            {
                "protocol" => given.Items.ConvertAll(item => item.As(name => protocols.Named(name).Name)),
                "engine" => given.Items.ConvertAll(item => item.As(name => Names.Parse<Engine>(name, "engine").Name())),
                _ => extras.Find(axis => axis.Name == key)?.Values(given)
                    ?? Axis.Named(key).Values(given, offers).ConvertAll(value => value.Label),
            };
        return new(verdict, bounds, entries.ToDictionary(entry => entry.Key, entry => Values(entry.Key, entry.Value)), rule);
    }

    /// <summary>The cell with what the rules expect of it. The last rule that matches counts, apart for the verdict and for each figure.</summary>
    public static PlannedCell Apply(List<Expectation> rules, PlannedCell planned)
    {
        var matching = rules.FindAll(rule => rule.Matches(planned.Cell));
        IEnumerable<FigureBound> LastOn(Figure figure) =>
            matching.Select(rule => rule.Bounds.FindAll(bound => bound.Figure == figure)).LastOrDefault(own => own.Count > 0) ?? [];
        return planned with { Expected = LastWithVerdict(rules, planned.Cell)?.Verdict, Bounds = [.. planned.Figures.SelectMany(LastOn)] };
    }

    /// <summary>An expectation that nothing is held to would pass whatever happened.</summary>
    public void RequireUse(List<PlannedCell> cells)
    {
        var own = cells.FindAll(planned => Matches(planned.Cell));
        if (own.Count == 0)
            throw Line.Error("this expectation matches no cell");
        foreach (var bound in Bounds)
        {
            var figure = bound.Figure;
            var able = own.FindAll(planned => planned.Figures.Contains(figure));
            if (able.Count == 0)
                throw Line.Error(
                    $"none of the cells that this expectation matches measures {figure.Name}, which is for {Describe(figure.Scope)}"
                );
            if (able.TrueForAll(planned => planned.Skipped is not null))
                throw Line.Error($"every cell that would measure {figure.Name} is skipped: {able[0].Skipped}");
            if (!able.Exists(planned => planned.Skipped is null && planned.Bounds.Any(applied => ReferenceEquals(applied, bound))))
                throw Line.Error($"later rules take the place of this bound on {figure.Name} in every cell; {Remedy}");
        }
    }

    /// <summary>Null unless its verdict is that of no cell that is judged.</summary>
    public string? WarningAbout(List<Expectation> rules, List<PlannedCell> cells)
    {
        var own = cells.FindAll(planned => planned.Skipped is null && Matches(planned.Cell));
        return Verdict is null || own.Exists(planned => ReferenceEquals(LastWithVerdict(rules, planned.Cell), this)) ? null
            : own.Count == 0 ? Line.Error("this verdict is expected only of cells that are skipped").Message
            : Line.Error($"later rules take the place of this verdict in every cell; {Remedy}").Message;
    }

    private static Expectation? LastWithVerdict(List<Expectation> rules, ExperimentCell cell) =>
        rules.FindLast(rule => rule.Verdict is not null && rule.Matches(cell));

    private static string Describe(FigureScope scope) =>
        scope switch
        {
            FigureScope.Checks => "engine: check",
            FigureScope.Samples => "engine: simulate or run",
            FigureScope.RunsOverRegisters => "runs of protocols over registers",
            FigureScope.Messages => "runs of protocols over registers, and samples of those with a network",
            FigureScope.RunsOfLocks => "runs of locks",
            FigureScope.RunsWithFaults => "runs with a fault under inject",
            FigureScope.RunsWithCrashes => "runs over registers with kill-silo, pause-silo or stop-process",
            _ => "engine: run",
        };

    private static Verdict ParseVerdict(string text) =>
        Names.Parse<Verdict>(text, "verdict") is not Model.Verdict.NotJudged and var verdict
            ? verdict
            : throw new BadInputException("a whole cell is holds, violated or inconclusive");

    private bool Matches(ExperimentCell cell) =>
        Where.All(axis => cell.Labels.TryGetValue(axis.Key, out var value) && axis.Value.Contains(value));
}
