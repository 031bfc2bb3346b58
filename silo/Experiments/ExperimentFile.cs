namespace Doorway.Silo;

/// <summary>Reads an experiment file, and lays out its cells.</summary>
internal sealed class ExperimentFile
{
    public const int Format = 1, MostCells = 20_000;

    private static readonly string[] Required = ["protocols", "engine"];

    private readonly Dictionary<string, YamlValue> file;
    private readonly List<(ProtocolClass Protocol, Instance Usual)> protocols;
    private readonly Dictionary<string, YamlValue> matrix;
    private readonly List<(Dictionary<string, List<string>> Where, Verdict Verdict, YamlValue Line)> expectations;

    private ExperimentFile(YamlValue root, string traceFolder)
    {
        file = root.Entries(
            "format", "name", "question", "engine", "protocols", "properties", "parameters", "matrix", "duration", "max-states", "isolate",
            "silos", "expect");
        if (file.TryGetValue("format", out var format) && format.Text != $"{Format}")
            throw format.Error($"the file has format {format.Text}, and this version of Doorway reads format {Format}");
        foreach (var key in Required.Except(file.Keys)) throw root.Error($"the key '{key}' is missing");
        var folder = ProtocolLoader.FolderOf(root.Path);
        protocols = [.. file["protocols"].Items.Select(item => item.As(name => Load(name, folder, traceFolder))).DistinctBy(each => each.Protocol.Name + each.Protocol.Code)];
        if (protocols.CountBy(each => each.Protocol.Name).Any(pair => pair.Value > 1))
            throw file["protocols"].Error("two of these protocols have the same name");
        matrix = file.TryGetValue("matrix", out var axes) ? axes.Entries([.. Axis.All.Select(axis => axis.Name)]) : [];
        expectations = file.TryGetValue("expect", out var expect) ? expect.Items.ConvertAll(Expectation) : [];
    }

    public static Experiment Read(string path, string traceFolder)
    {
        var reader = new ExperimentFile(YamlValue.Load(path, "an experiment"), traceFolder);
        return new(
            reader.Optional("name", text => text) ?? Path.GetFileNameWithoutExtension(path), reader.Optional("question", text => text),
            reader.Optional("isolate", Axis.Truth), reader.Optional("silos", text => (int?)Numbers.Parse(text, "silos", 1, ClusterChoice.MostSilos)), reader.Cells());
    }

    private static (ProtocolClass Protocol, Instance Usual) Load(string name, string folder, string traceFolder)
    {
        var protocol = ProtocolLoader.Load(ProtocolLoader.IsFile(name.Split(':')[0]) ? Path.Combine(folder, name) : name, traceFolder);
        return (protocol, new(protocol, new()));
    }

    // A range such as 1..20 stands for each whole number in it.
    private static List<string> Values(Axis axis, YamlValue given) => [.. given.Items.SelectMany(item => item.As(text =>
    {
        if (axis.Name is not ("seed" or "processes") || text.Split("..") is not [var from, var to]) return [axis.Spell(text)];
        var (first, last) = (long.Parse(axis.Spell(from)), long.Parse(axis.Spell(to)));
        return last >= first && last - first < MostCells
            ? Enumerable.Range(0, (int)(last - first + 1)).Select(k => $"{first + k}")
            : throw new BadInputException($"a range runs upwards, over at most {MostCells:N0} values");
    })).Distinct().Take(MostCells + 1)];

    private T? Optional<T>(string key, Func<string, T> parse) => file.TryGetValue(key, out var value) ? value.As(parse) : default;

    private (Dictionary<string, List<string>>, Verdict, YamlValue) Expectation(YamlValue rule)
    {
        static Verdict Parse(string text) => Names.Parse<Verdict>(text, "verdict") is not Verdict.NotJudged and var verdict
            ? verdict
            : throw new BadInputException("a whole cell is holds, violated or inconclusive");
        if (rule.Node is YamlDotNet.RepresentationModel.YamlScalarNode) return ([], rule.As(Parse), rule);
        var entries = rule.Entries(["verdict", "protocol", "engine", .. Axis.All.Select(axis => axis.Name)]);
        if (!entries.Remove("verdict", out var expected)) throw rule.Error("the key 'verdict' is missing");
        var where = entries.ToDictionary(entry => entry.Key, entry => entry.Key switch
        {
            "protocol" => entry.Value.Items.ConvertAll(
                item => item.As(name => ProtocolClass.Named(name, protocols.ConvertAll(each => each.Protocol)).Name)),
            "engine" => entry.Value.Items.ConvertAll(item => item.As(name => Names.Parse<Engine>(name, "engine").Name())),
            _ => Values(Array.Find(Axis.All, axis => axis.Name == entry.Key)!, entry.Value),
        });
        return (where, expected.As(Parse), rule);
    }

    private List<PlannedCell> Cells()
    {
        var engines = file["engine"].Items.Select(item => item.As(name => Names.Parse<Engine>(name, "engine"))).Distinct().ToList();
        var values = Axis.All.ToDictionary(axis => axis, axis => matrix.TryGetValue(axis.Name, out var given) ? Values(axis, given) : [axis.Default]);
        foreach (var axis in Axis.All.Where(axis => matrix.ContainsKey(axis.Name) && axis.From > engines.Max()))
            throw matrix[axis.Name].Error($"{axis.Name} means nothing to {engines.Max().Name()}; use engine: {axis.From.Name()}");
        var count = protocols.Count * engines.Sum(
            engine => values.Where(pair => pair.Key.From <= engine).Aggregate(1.0, (product, pair) => product * pair.Value.Count));
        if (count > MostCells)
            throw file.GetValueOrDefault("matrix", file["protocols"]).Error($"this makes {count:N0} cells, and the limit is {MostCells:N0}");

        var (duration, maxStates) = (Optional("duration", text => (TimeSpan?)Durations.ParsePositive(text, "duration")),
            Optional("max-states", text => (long?)Numbers.Parse(text, "max-states", 1, long.MaxValue)));
        var (properties, parameters) = (Properties(), Parameters());
        List<PlannedCell> planned = [];
        foreach (var ((protocol, usual), engine) in protocols.SelectMany(each => engines.Select(engine => (each, engine))))
        {
            var scenario = new Scenario
            {
                Properties = [.. properties.Intersect(usual.Askable, StringComparer.OrdinalIgnoreCase)],
                Parameters = parameters.Where(pair => usual.Parameters.Exists(parameter => parameter.Name == pair.Key)).ToDictionary(),
            };
            IEnumerable<ExperimentCell> cells =
            [
                new(protocol.Name, protocol.Code, engine, scenario)
                {
                    Duration = engine == Engine.Check ? null : duration,
                    MaxStates = engine == Engine.Check ? maxStates : null,
                    Run = engine == Engine.Run ? new() { Duration = duration ?? RunOptions.DefaultDuration } : null,
                    Labels = new Dictionary<string, string> { ["protocol"] = protocol.Name, ["engine"] = engine.Name() },
                },
            ];
            foreach (var axis in Axis.All.Where(axis => axis.From <= engine))
            {
                cells = cells.SelectMany(cell => values[axis].Select(value => value == "" ? $"{usual.Processes}" : value)
                    .Select(value => axis.Apply(cell, value) with { Labels = new Dictionary<string, string>(cell.Labels) { [axis.Name] = value } }));
            }

            planned.AddRange(cells.Select(cell => Plan(cell, protocol, isAsked: properties.Count == 0 || scenario.Properties.Count > 0)));
        }

        foreach (var (_, _, line) in expectations.Where(rule => !planned.Exists(cell => Matches(rule.Where, cell.Cell))))
            throw line.Error("this expectation matches no cell");
        foreach (var (k, group) in planned.GroupBy(cell => cell.Protocol).Index().Where(each => each.Item.All(cell => cell.Skipped is not null)))
            throw file["protocols"].Items[k].Error(group.First().Skipped!);
        return planned;
    }

    private static bool Matches(Dictionary<string, List<string>> where, ExperimentCell cell) =>
        where.All(axis => cell.Labels.TryGetValue(axis.Key, out var value) && axis.Value.Contains(value));

    private PlannedCell Plan(ExperimentCell cell, ProtocolClass protocol, bool isAsked)
    {
        var expected = expectations.Where(rule => Matches(rule.Where, cell)).Select(rule => (Verdict?)rule.Verdict).LastOrDefault();
        try
        {
            var instance = cell.Instantiate(protocol);
            foreach (var injection in cell.Run?.Injections ?? []) injection.Validate(null, instance.Processes, cell.Run!.Duration);
            return new(cell, protocol, expected, isAsked ? null : $"{protocol.Name} has none of the properties");
        }
        catch (BadInputException thrown)
        {
            return new(cell, protocol, expected, thrown.Message);
        }
    }

    // A property or a parameter applies to the protocols that have it, and some must.
    private List<string> Properties() => !file.TryGetValue("properties", out var given) ? [] : given.Items.ConvertAll(item => item.As(name =>
        protocols.SelectMany(each => each.Usual.Askable).Distinct().ToList() is var known && known.Contains(name, StringComparer.OrdinalIgnoreCase) ? name.ToLowerInvariant() : throw BadInputException.Unknown("property", name, known)));

    private Dictionary<string, int> Parameters()
    {
        var known = protocols.SelectMany(each => each.Usual.Parameters).DistinctBy(parameter => parameter.Name)
            .ToDictionary(parameter => parameter.Name);
        if (!file.TryGetValue("parameters", out var given)) return [];
        if (known.Count == 0) throw given.Error("these protocols have no parameters");
        return given.Entries([.. known.Keys]).ToDictionary(
            entry => entry.Key,
            entry => entry.Value.As(text => (int)Numbers.Parse(text, entry.Key, known[entry.Key].Least, known[entry.Key].Most)));
    }
}
