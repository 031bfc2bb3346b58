using Doorway.Languages;

namespace Doorway.Experiments;

/// <summary>Reads an experiment file, and lays out its cells. A setting is an axis under <c>matrix</c>, or has one value at the top.</summary>
internal sealed class ExperimentFile
{
    private const int Format = 1;

    private static readonly string[] Required = ["protocols", "engine"];

    private readonly Dictionary<string, YamlValue> file;
    private readonly List<IProtocolDefinition> protocols;
    private readonly List<Engine> engines;
    private readonly Dictionary<string, YamlValue> matrix;
    private readonly Dictionary<Axis, List<AxisValue>> values = [];
    private readonly ProtocolOffers offers = new();
    private readonly List<(ExtraAxis Axis, List<string> Values)> extras = [];
    private readonly List<Expectation> expectations;

    private ExperimentFile(YamlValue root, string traceFolder)
    {
        file = Axis.Entries(
            root,
            ["format", "name", "question", .. Required, "matrix", "isolate", "silos", "repeat", "warmup", "warm-up", "plot", "expect"]
        );
        if (file.TryGetValue("format", out var format) && format.Text != $"{Format}")
            throw format.Error($"the file has format {format.Text}, and this version of Doorway reads format {Format}");
        if (Required.Except(file.Keys).FirstOrDefault() is { } key)
            throw root.Error($"the key '{key}' is missing");
        var folder = ProtocolLoader.FolderOf(root.Path);
        var named = file["protocols"]
            .Items.Select(item => (Item: item, Protocol: item.As(name => ProtocolLoader.Load(name, traceFolder, folder))))
            .DistinctBy(each => each.Protocol.Name + each.Protocol.Code)
            .ToList();
        protocols = named.ConvertAll(each => each.Protocol);
        if (protocols.CountBy(protocol => protocol.Name).Any(pair => pair.Value > 1))
            throw file["protocols"].Error("two of these protocols have the same name");
        engines = [.. file["engine"].Items.Select(item => item.As(EngineNamed)).Distinct()];
        matrix = file.TryGetValue("matrix", out var axes) ? Axis.Entries(axes, [], passesOverOthers: true) : [];

        // How the modules are taken comes first, as it decides which properties and parameters there are.
        ReadValues(Axis.All.Where(axis => axis.IsForModules));
        foreach (var (item, protocol) in named)
            item.As(_ => Declare(protocol));
        List<ExtraAxis> possible = [.. ExtraAxis.OfCluster, .. offers.AllParameters.Select(parameter => ExtraAxis.Of(parameter, offers))];
        if (file.ContainsKey("matrix"))
            ReadExtras(axes, possible);
        ReadValues(Axis.All.Where(axis => !axis.IsForModules));
        expectations = file.TryGetValue("expect", out var expect)
            ? expect.Items.ConvertAll(rule => Expectation.Read(rule, protocols, offers, possible))
            : [];
    }

    public static Experiment Read(string path, string traceFolder)
    {
        var reader = new ExperimentFile(YamlValue.Load(path, "an experiment"), traceFolder);
        var cells = reader.Cells();
        string[] axes = [.. cells.SelectMany(planned => planned.Cell.Labels.Keys).Distinct()];
        return new(
            reader.Optional("name", text => text) ?? Path.GetFileNameWithoutExtension(path),
            reader.file.TryGetValue("question", out var question) && !question.IsEmpty ? question.Text : null,
            reader.Optional("isolate", text => Notations.Truth(text, "isolate")),
            reader.Optional("silos", text => (int?)Numbers.Parse(text, "silos", 1, ClusterChoice.MostSilos)),
            cells
        )
        {
            Warnings = [.. reader.expectations.Select(rule => rule.WarningAbout(reader.expectations, cells)).OfType<string>()],
            Plots = reader.file.TryGetValue("plot", out var plots) ? plots.Items.ConvertAll(plot => Plot.Read(plot, axes)) : null,
        };
    }

    private static bool IsModule(IProtocolDefinition protocol) => protocol is Languages.Tla.TlaProtocol;

    private T? Optional<T>(string key, Func<string, T> parse) => file.TryGetValue(key, out var value) ? value.As(parse) : default;

    private void ReadExtras(YamlValue axes, List<ExtraAxis> possible)
    {
        var given = Axis.Entries(axes, [.. possible.Select(axis => axis.Name)]);
        var listed = possible.Where(axis => given.ContainsKey(axis.Name)).Select(axis => (Axis: axis, Values: given[axis.Name])).ToList();
        if (matrix.TryGetValue(ProtocolOffers.Parameters, out var each) && ExtraAxis.ListsParameters(each))
        {
            matrix.Remove(ProtocolOffers.Parameters);
            listed.AddRange(offers.EntriesIn(each).Select(entry => (possible.Find(axis => axis.Parameter == entry.Key)!, entry.Value)));
        }

        foreach (var (axis, list) in listed)
        {
            if (file.ContainsKey(axis.Name) || extras.Exists(other => other.Axis == axis))
                throw list.Error($"{axis.Name} is given twice");
            if (!protocols.Exists(protocol => engines.Exists(engine => axis.Varies(protocol, engine))))
                throw list.Error($"{axis.Name} is for runs of protocols over registers, and this experiment has none");
            extras.Add((axis, axis.Values(list)));
        }
    }

    private void ReadValues(IEnumerable<Axis> axes)
    {
        foreach (var axis in axes)
        {
            var isAxis = matrix.TryGetValue(axis.Name, out var listed);
            var isAtTop = file.TryGetValue(axis.Name, out var single);
            if (isAxis && isAtTop)
                throw listed.Error($"{axis.Name} is given twice: here, and outside the matrix");
            values[axis] = isAxis ? axis.Values(listed, offers) : [isAtTop ? axis.Value(single, offers) : axis.Default];
            if (isAxis || isAtTop && !FirstFormat.Budgets.Contains(axis.Name))
                RequireUse(axis, isAxis ? listed : single);
        }

        double CellsOf(IProtocolDefinition protocol, Engine engine) =>
            AxesOf(protocol, engine).Aggregate(1.0, (product, axis) => product * values[axis].Count)
            * extras.Where(extra => extra.Axis.Varies(protocol, engine)).Aggregate(1.0, (product, extra) => product * extra.Values.Count);
        var count = protocols.Sum(protocol => engines.Sum(engine => CellsOf(protocol, engine)));
        if (count > Experiment.MostCells)
            throw file.GetValueOrDefault("matrix", file["protocols"])
                .Error($"this makes {count:N0} cells, and the limit is {Experiment.MostCells:N0}");
    }

    private void RequireUse(Axis axis, YamlValue given)
    {
        if (!engines.Intersect(EnginesOf(axis)).Any() && engines.Intersect(axis.Engines).Any())
            throw given.Error($"{axis.Name} needs a number of crashes in {engines.Max().Name()}; add crashes: 1");
        if (!engines.Intersect(axis.Engines).Any())
            throw given.Error($"{axis.Name} means nothing to {engines.Max().Name()}; use engine: {axis.Engines.Min().Name()}");
        if (axis.IsForModules && !protocols.Exists(IsModule))
            throw given.Error($"{axis.Name} is for .tla files, and none of these protocols is one");
    }

    /// <summary>Declares a protocol under each of its readings. One that fails makes its cells skipped, unless they all fail.</summary>
    private List<Offer> Declare(IProtocolDefinition protocol)
    {
        List<Offer> declared = [];
        List<BadInputException> failures = [];
        foreach (var reading in Spread(protocol).Select(cell => cell.Scenario.Reading).Distinct())
        {
            try
            {
                declared.Add(offers.Declare(protocol, reading));
            }
            catch (BadInputException thrown)
            {
                failures.Add(thrown);
            }
        }

        return declared.Count > 0 ? declared : throw failures[0];
    }

    private List<PlannedCell> Cells()
    {
        var repetition = Repetition.Read(file, engines);
        var saysWhichWorkload = file.ContainsKey(Repetition.Steady) || matrix.ContainsKey(Repetition.Steady);
        List<PlannedCell> planned =
        [
            .. protocols.SelectMany(protocol =>
                Spread(protocol).Select(cell => Expectation.Apply(expectations, repetition.Apply(Plan(cell, protocol), saysWhichWorkload)))
            ),
        ];
        if (planned.Sum(cell => cell.Repeats) is > Experiment.MostCells and var runs)
            throw file["repeat"].Error($"this makes {runs:N0} runs, and the limit is {Experiment.MostCells:N0}");
        expectations.ForEach(rule => rule.RequireUse(planned));
        foreach (var (k, cells) in planned.GroupBy(cell => cell.Protocol).Index())
            if (cells.All(cell => cell.Skipped is not null))
                throw file["protocols"].Items[k].Error(cells.First().Skipped!);
        return planned;
    }

    private static Engine EngineNamed(string name) =>
        name.Trim() == RealVerdicts.Engine
            ? throw new BadInputException(
                "an experiment varies the settings of a protocol, and a history has happened already; give it to doorway judge"
            )
            : Names.Parse<Engine>(name, "engine");

    // A file that restarts the processes of its runs, and allows no crashes, means its checks and simulations to have none.
    private Engine[] EnginesOf(Axis axis) =>
        axis.Name == "restart" && !file.ContainsKey("crashes") && !matrix.ContainsKey("crashes") ? [Engine.Run] : axis.Engines;

    /// <summary>Of the axes that have been read, those that apply.</summary>
    private IEnumerable<Axis> AxesOf(IProtocolDefinition protocol, Engine engine) =>
        Axis.All.Where(axis => values.ContainsKey(axis) && EnginesOf(axis).Contains(engine) && (IsModule(protocol) || !axis.IsForModules));

    /// <summary>For each engine, a cell for each combination of values.</summary>
    private IEnumerable<ExperimentCell> Spread(IProtocolDefinition protocol) =>
        engines.SelectMany(engine =>
        {
            var labels = new Dictionary<string, string> { ["protocol"] = protocol.Name, ["engine"] = engine.Name() };
            IEnumerable<ExperimentCell> cells = [new(protocol.Name, protocol.Code, engine, new()) { Labels = labels }];
            foreach (var axis in AxesOf(protocol, engine))
                cells = cells.SelectMany(cell => values[axis].Select(value => With(cell, axis.Name, value)));
            var rows = ScenarioSettings.Rows.Where(row => row.Engines.Contains(engine));
            cells = cells.Select(cell => cell with { Scenario = rows.ApplyTo(cell.Scenario, cell.Values) });
            foreach (var (axis, listed) in extras.Where(extra => extra.Axis.Varies(protocol, engine)))
                cells = cells.SelectMany(cell => listed.Select(value => With(cell, axis, value)));
            return cells;
        });

    private ExperimentCell With(ExperimentCell cell, ExtraAxis axis, string value) =>
        axis.Parameter is { } name && cell.Scenario.Parameters.ContainsKey(name)
            ? throw file["matrix"].Error($"{name} is given twice: as an axis, and under parameters")
            : axis.Set(cell, value) with
            {
                Labels = new Dictionary<string, string>(cell.Labels) { [axis.Name] = value },
            };

    private ExperimentCell With(ExperimentCell cell, string name, AxisValue value)
    {
        var isShown = matrix.ContainsKey(name) || FirstFormat.Axes.Contains(name);
        return cell with
        {
            Values = value.Items is [] ? cell.Values : new Dictionary<string, string[]>(cell.Values) { [name] = value.Items },
            Labels = isShown ? new Dictionary<string, string>(cell.Labels) { [name] = value.Label } : cell.Labels,
        };
    }

    private PlannedCell Plan(ExperimentCell cell, IProtocolDefinition protocol)
    {
        string? skipped;
        try
        {
            var namesProperties = cell.Scenario.Properties.Count > 0;
            cell = WithProcesses(cell with { Scenario = offers.Narrow(cell.Scenario, protocol) }, protocol);
            skipped = BarTo(cell, protocol);
            if (namesProperties && cell.Scenario.Properties.Count == 0)
                skipped ??= $"{protocol.Name} has none of the properties";
        }
        catch (BadInputException thrown)
        {
            skipped = thrown.Message;
        }

        return new(cell, protocol, skipped);
    }

    /// <summary>A cell always says how many processes it has, also where the protocol decides.</summary>
    private ExperimentCell WithProcesses(ExperimentCell cell, IProtocolDefinition protocol)
    {
        var count = cell.Scenario.Processes
            ?? (
                protocol is RealClass real
                    ? new RealDeclaration(real, cell.Scenario).Processes
                    : protocol.Under(cell.Scenario).About.Processes
            );
        return With(cell, "processes", new($"{count}", [$"{count}"])) with { Scenario = cell.Scenario with { Processes = count } };
    }

    private static string? BarTo(ExperimentCell cell, IProtocolDefinition protocol)
    {
        if (cell.AsRealJob(protocol, services: []) is not null)
            return null;
        var declaration = cell.Instantiate(protocol);
        if (cell.ToRunOptions() is not { } run)
            return null;
        if (run.Restart && CrashEffects.BarToRestart(declaration) is { } why)
            return $"{protocol.Name} {why}, so it cannot restart";
        foreach (var injection in run.Injections)
            injection.Validate(null, declaration, run.Duration);
        return null;
    }
}
