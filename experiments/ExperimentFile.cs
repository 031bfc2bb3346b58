using Doorway.Languages;

namespace Doorway.Experiments;

/// <summary>Reads an experiment file, and lays out its cells.</summary>
internal sealed class ExperimentFile
{
    private const int Format = 1;

    private static readonly string[] Required = ["protocols", "engine"];

    private readonly Dictionary<string, YamlValue> file;
    private readonly List<(IProtocolDefinition Protocol, Declaration Usual)> protocols;
    private readonly Dictionary<string, YamlValue> matrix;
    private readonly List<ExpectedVerdict> expectations;

    private ExperimentFile(YamlValue root, string traceFolder)
    {
        file = root.Entries(
            "format",
            "name",
            "question",
            "engine",
            "protocols",
            "properties",
            "parameters",
            "matrix",
            "duration",
            "max-states",
            "isolate",
            "silos",
            "require",
            "expect"
        );
        if (file.TryGetValue("format", out var format) && format.Text != $"{Format}")
            throw format.Error($"the file has format {format.Text}, and this version of Doorway reads format {Format}");
        if (Required.Except(file.Keys).FirstOrDefault() is { } key)
            throw root.Error($"the key '{key}' is missing");
        var folder = ProtocolLoader.FolderOf(root.Path);
        protocols =
        [
            .. file["protocols"]
                .Items.Select(item => item.As(name => Load(name, folder, traceFolder)))
                .DistinctBy(each => each.Protocol.Name + each.Protocol.Code),
        ];
        if (protocols.CountBy(each => each.Protocol.Name).Any(pair => pair.Value > 1))
            throw file["protocols"].Error("two of these protocols have the same name");
        matrix = file.TryGetValue("matrix", out var axes) ? axes.Entries(Axis.Keys) : [];
        var classes = protocols.ConvertAll(each => each.Protocol);
        expectations = file.TryGetValue("expect", out var expect)
            ? expect.Items.ConvertAll(rule => ExpectedVerdict.Read(rule, classes))
            : [];
    }

    public static Experiment Read(string path, string traceFolder)
    {
        var reader = new ExperimentFile(YamlValue.Load(path, "an experiment"), traceFolder);
        return new(
            reader.Optional("name", text => text) ?? Path.GetFileNameWithoutExtension(path),
            reader.Optional("question", text => text),
            reader.Optional("isolate", Axis.Truth),
            reader.Optional("silos", text => (int?)Numbers.Parse(text, "silos", 1, ClusterChoice.MostSilos)),
            reader.Cells()
        )
        {
            Required = reader.Optional("require", text => (Basis?)Names.Parse<Basis>(text, "basis")),
        };
    }

    private static (IProtocolDefinition Protocol, Declaration Usual) Load(string name, string folder, string traceFolder)
    {
        var protocol = ProtocolLoader.Load(name, traceFolder, folder);
        return (protocol, new(protocol, new()));
    }

    private T? Optional<T>(string key, Func<string, T> parse) => file.TryGetValue(key, out var value) ? value.As(parse) : default;

    private List<PlannedCell> Cells()
    {
        var engines = file["engine"].Items.Select(item => item.As(name => Names.Parse<Engine>(name, "engine"))).Distinct().ToList();
        var values = Axis.All.ToDictionary(
            axis => axis,
            axis => matrix.TryGetValue(axis.Name, out var given) ? axis.Values(given) : [axis.Default]
        );
        RequireFit(engines, values);
        var properties = Properties();
        var parameters = Parameters();
        List<PlannedCell> planned = [];
        foreach (var (protocol, usual) in protocols)
        {
            var scenario = new Scenario
            {
                Properties = [.. properties.Intersect(usual.Askable, StringComparer.OrdinalIgnoreCase)],
                Parameters = parameters.Where(pair => usual.Parameters.Any(parameter => parameter.Name == pair.Key)).ToDictionary(),
            };
            var isAsked = properties.Count == 0 || scenario.Properties.Count > 0;
            var cells = engines.SelectMany(engine =>
                Spread(Origin(protocol, engine, scenario), values, protocol.Under(scenario).About.Processes)
            );
            planned.AddRange(cells.Select(cell => Plan(cell, protocol, isAsked)));
        }

        if (expectations.Find(rule => !planned.Exists(cell => rule.Matches(cell.Cell))) is { } idle)
            throw idle.Line.Error("this expectation matches no cell");
        foreach (var (k, cells) in planned.GroupBy(cell => cell.Protocol).Index())
            if (cells.All(cell => cell.Skipped is not null))
                throw file["protocols"].Items[k].Error(cells.First().Skipped!);
        return planned;
    }

    private void RequireFit(List<Engine> engines, Dictionary<Axis, List<string>> values)
    {
        if (Array.Find(Axis.All, axis => matrix.ContainsKey(axis.Name) && !engines.Exists(axis.AppliesTo)) is { } idle)
            throw matrix[idle.Name].Error($"{idle.Name} means nothing to {engines.Max().Name()}; use engine: {idle.From.Name()}");
        double CellsOf(Engine engine) =>
            values.Where(pair => pair.Key.AppliesTo(engine)).Aggregate(1.0, (product, pair) => product * pair.Value.Count);
        var count = protocols.Count * engines.Sum(CellsOf);
        if (count > Experiment.MostCells)
            throw file.GetValueOrDefault("matrix", file["protocols"])
                .Error($"this makes {count:N0} cells, and the limit is {Experiment.MostCells:N0}");
    }

    /// <summary>A cell with the settings that hold for the whole matrix.</summary>
    private ExperimentCell Origin(IProtocolDefinition protocol, Engine engine, Scenario scenario)
    {
        var duration = Optional("duration", text => (TimeSpan?)Durations.ParsePositive(text, "duration"));
        var maxStates = Optional("max-states", text => (long?)Numbers.Parse(text, "max-states", 1, long.MaxValue));
        return new(protocol.Name, protocol.Code, engine, scenario)
        {
            Duration = engine == Engine.Check ? null : duration,
            MaxStates = engine == Engine.Check ? maxStates : null,
            Run = engine == Engine.Run ? new() { Duration = duration ?? RunOptions.DefaultDuration } : null,
            Labels = new Dictionary<string, string> { ["protocol"] = protocol.Name, ["engine"] = engine.Name() },
        };
    }

    /// <summary>A cell for each combination of values on the axes that apply to its engine.</summary>
    private static IEnumerable<ExperimentCell> Spread(ExperimentCell origin, Dictionary<Axis, List<string>> values, int usualProcesses)
    {
        IEnumerable<ExperimentCell> cells = [origin];
        foreach (var axis in Axis.All.Where(axis => axis.AppliesTo(origin.Engine)))
        {
            var spelled = values[axis].ConvertAll(value => value == Axis.ProtocolDecides ? $"{usualProcesses}" : value);
            cells = cells.SelectMany(cell => spelled.Select(value => axis.Set(cell, value)));
        }

        return cells;
    }

    private PlannedCell Plan(ExperimentCell cell, IProtocolDefinition protocol, bool isAsked)
    {
        var expected = expectations.FindLast(rule => rule.Matches(cell))?.Verdict;
        try
        {
            var declaration = cell.Instantiate(protocol);
            if (cell.Run is { Restart: true } && CrashEffects.BarToRestart(declaration) is { } why)
                return new(cell, protocol, expected, $"{protocol.Name} {why}, so it cannot restart");
            foreach (var injection in cell.Run?.Injections ?? [])
                injection.Validate(null, declaration.Processes, cell.Run!.Duration);
            return new(cell, protocol, expected, isAsked ? null : $"{protocol.Name} has none of the properties");
        }
        catch (BadInputException thrown)
        {
            return new(cell, protocol, expected, thrown.Message);
        }
    }

    // A property or a parameter applies to the protocols that have it, and some must.
    private List<string> Properties()
    {
        var known = protocols.SelectMany(each => each.Usual.Askable).Distinct().ToList();
        string Known(string name) =>
            known.Contains(name, StringComparer.OrdinalIgnoreCase) ? name : throw BadInputException.Unknown("property", name, known);
        return file.TryGetValue("properties", out var given) ? given.Items.ConvertAll(item => item.As(Known).ToLowerInvariant()) : [];
    }

    private Dictionary<string, int> Parameters()
    {
        var known = protocols
            .SelectMany(each => each.Usual.Parameters)
            .DistinctBy(parameter => parameter.Name)
            .ToDictionary(parameter => parameter.Name);
        if (!file.TryGetValue("parameters", out var given))
            return [];
        if (known.Count == 0)
            throw given.Error("these protocols have no parameters");
        return given
            .Entries([.. known.Keys])
            .ToDictionary(
                entry => entry.Key,
                entry => entry.Value.As(text => (int)Numbers.Parse(text, entry.Key, known[entry.Key].Least, known[entry.Key].Most))
            );
    }
}
