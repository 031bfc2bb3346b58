using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Doorway.Checker;
using Doorway.Dashboard;
using Doorway.Experiments;
using Doorway.Grains;
using Doorway.Languages;

namespace Doorway.Client.Tests;

/// <summary>Walks the table of settings, and takes a value of each row through each front end and back.</summary>
[Collection(Lanes.Others)]
public sealed class SettingTableTests : IDisposable
{
    private static readonly string ModulePath = Repository.Path("examples/pluscal/Peterson.tla");
    private static readonly string ConfigPath = Repository.Path("examples/pluscal/Peterson.cfg");
    private static readonly IProtocolDefinition Module = ProtocolLoader.Load(ModulePath);
    private static readonly IProtocolDefinition Bakery = ProtocolLoader.Load("bakery");

    /// <summary>For the rows whose notation does not tell a good value.</summary>
    private static readonly Dictionary<string, string[]> Samples = new()
    {
        ["processes"] = ["4"],
        ["parameters"] = ["max-ticket=3", "overtakes=2"],
        ["registers"] = ["regular", "num=safe"],
        ["property"] = ["fcfs", "exclusion"],
        ["fences"] = [new Declaration(Bakery, new()).FenceSites[0], "critical-section"],
        ["config"] = [ConfigPath],
        ["critical"] = ["cs", "lower"],
        ["noncritical"] = ["ncs"],
        ["doorway"] = ["raise", "yield"],
        ["domain"] = ["turn=0..1", "flag={TRUE, FALSE}"],
        ["seed"] = [$"{long.MaxValue}"],
        ["delay"] = ["exp:2ms"],
        ["inject"] = ["drop:1%@0+1s", "stop-process:1@2s"],
    };

    /// <summary>The other settings without which a row's value would be refused, or have no effect.</summary>
    private static readonly Dictionary<string, (string Name, string Value)> Needs = new()
    {
        ["restart"] = ("crashes", "1"),
        ["buffer"] = ("memory", "tso"),
        ["fences"] = ("memory", "tso"),
        ["noncritical"] = ("critical", "cs"),
        ["doorway"] = ("critical", "cs"),
    };

    private readonly Scratch scratch = new();

    public static TheoryData<string, string> Rows =>
        [.. SettingTable.All.SelectMany(row => row.MattersTo.Select(engine => (row.Name, engine.Name())))];

    public static TheoryData<string> ScenarioRows => [.. ScenarioSettings.Rows.Select(row => row.Name)];

    [Fact]
    public void No_engine_has_two_rows_for_one_key_and_a_default_is_what_a_new_job_has()
    {
        foreach (var engine in Enum.GetValues<Engine>())
        foreach (var row in SettingTable.Of(engine))
            Assert.All(row.Keys, key => Assert.Same(row, SettingTable.Of(engine).Find(key)));
        foreach (var row in SettingTable.All.Where(row => row.Default is not null && row.Get(new()) is not []))
            Assert.False(row.Differs(row.Set(new(), [row.Default!]), new()), row.Name);
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public async Task A_row_is_a_flag_with_help(string name, string engine)
    {
        var sample = new Sample(name, engine);
        Assert.Equal(sample.Items, sample.Row.Get(ReadFlags(sample.Engine, sample.Flags)));
        var help = (await Cli.Run($"{engine} --help", width: 400)).Out.Split('\n');
        Assert.Single(help, line => line.Contains($"{sample.Row.Flag} ") && line.Contains(sample.Row.Help));
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public void A_row_is_a_key_and_an_axis_of_an_experiment_and_changes_a_cells_key_only_when_it_is_given(string name, string engine)
    {
        var sample = new Sample(name, engine);
        var needed = Needs.TryGetValue(name, out var need) ? $"{need.Name}: {need.Value}\n" : "";
        ExperimentCell[] Cells(string lines)
        {
            var protocol = sample.Protocol == Module ? ModulePath : "bakery";
            File.WriteAllText(scratch["e.yaml"], $"engine: {engine}\nprotocols: '{protocol}'\n{needed}{lines}");
            var planned = ExperimentFile.Read(scratch["e.yaml"], ".").Cells;
            Assert.All(planned, cell => Assert.Null(cell.Skipped));

            // This is how a cell gets to a silo.
            return [.. planned.Select(cell => JsonSerializer.Deserialize<ExperimentCell>(JsonSerializer.Serialize(cell.Cell))!)];
        }

        string Key(ExperimentCell cell) => CellKey.Of(cell, new());
        var joined = $"'{Notation.Join(sample.Given)}'";
        var usual = Assert.Single(Cells(""));
        var axis = Cells($"matrix:\n  {name}: [default, {joined}]\nexpect: {{{name}: {joined}, verdict: holds}}\n");
        Assert.Equal(sample.Items, sample.Row.Get(axis[1].ToJob()));
        Assert.NotEqual(axis[0].Labels[name], axis[1].Labels[name]);
        Assert.Equal(Key(usual), Key(axis[0]));
        Assert.Equal(sample.Row == SettingTable.Require, Key(usual) == Key(axis[1]));
        foreach (var key in sample.Row.Keys)
        {
            var value = sample.Row.Notation.Form == ValueForm.List ? JsonSerializer.Serialize(sample.Given) : joined;
            var atTop = Assert.Single(Cells($"{key}: {value}\n"));
            Assert.Equal(sample.Items, sample.Row.Get(atTop.ToJob()));
            Assert.Equal(Key(axis[1]), Key(atTop));
        }
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public void A_row_is_a_field_that_comes_back_in_the_form_or_the_page_says_why_not(string name, string engine)
    {
        var sample = new Sample(name, engine);
        var isFile = sample.Row.Notation.Form == ValueForm.File;
        var body = new JsonObject
        {
            ["protocol"] = sample.Protocol.Name,
            ["engine"] = engine,
            [name] = isFile ? sample.Items[1] : Notation.Join(sample.Given),
        };
        if (sample.Engine == Engine.Simulate || PageLimits.BarTo(sample.Row) is not null)
        {
            var reason = sample.Engine == Engine.Simulate ? "unknown engine 'simulate'" : sample.Row.WhyNotOnPage!;
            Assert.Contains(reason, Assert.Throws<BadInputException>(() => Request(body.ToJsonString())).Message);
            return;
        }

        if (Needs.TryGetValue(name, out var need))
            body[need.Name] = need.Value;
        Assert.Single(FormField.AllFor([sample.Protocol]), field => field.Name == name);
        string[] expected = isFile ? [$"pasted-{name}", sample.Items[1]] : sample.Items;
        var asked = Request(body.ToJsonString()).Job;
        Assert.Equal(expected, sample.Row.Get(asked));
        var shown = JsonSerializer.Serialize(FormValues.Of(sample.EntryOf(asked)), Pages.Json);
        Assert.Equal(expected, sample.Row.Get(Request(shown).Job));
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public void A_row_is_in_the_command_that_is_shown(string name, string engine)
    {
        var sample = new Sample(name, engine);
        var command = CommandText.Of(sample.EntryOf(ReadFlags(sample.Engine, sample.Flags)), new());

        // A file is shown by its name alone, and this parser knows only double quotes.
        var words = System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(command.Replace('\'', '"'));
        var flags = words.Skip(3).Select(word => word == Path.GetFileName(ConfigPath) ? ConfigPath : word);
        Assert.Equal(sample.Items, sample.Row.Get(ReadFlags(sample.Engine, [.. flags])));
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public void A_row_is_set_by_name_from_the_library(string name, string engine)
    {
        var sample = new Sample(name, engine);
        if (sample.Row == SettingTable.Require)
        {
            // A program calls Report.Requiring.
            Assert.Contains("unknown setting", Assert.Throws<BadInputException>(() => new Scenario().With(name, sample.Given)).Message);
            return;
        }

        var job = sample.Row.Engines switch
        {
            [Engine.Check] => new Job { Check = new CheckOptions().With(name, sample.Given) },
            [Engine.Simulate] => new Job { Simulation = new SimulationOptions().With(name, sample.Given) },
            [Engine.Run] => new Job { Run = RunSettings.Of(new RunSettings().With(name, sample.Given).ToOptions()) },
            _ => new Job { Scenario = new Scenario().With(name, sample.Given) },
        };
        Assert.Equal(sample.Items, sample.Row.Get(job));
    }

    [Theory]
    [MemberData(nameof(ScenarioRows))]
    public void A_row_of_the_scenario_comes_back_from_a_trace(string name)
    {
        var sample = new Sample(name, "check");
        var declaration = new Declaration(sample.Protocol, ReadFlags(Engine.Check, sample.Flags).Scenario, exhaustive: true);
        using (var file = File.Create(scratch["t.jsonl"]))
            new Trace(TraceHeaders.Of(declaration, "check", Start.Draw(declaration, new(1))), [], Verdict.Holds).Save(file);
        var restored = Trace.Load(scratch["t.jsonl"]).Restore(sample.Protocol).Declaration;

        // A header has the kind of each family in place of one for all.
        if (name == "registers")
            Assert.Equal(declaration.Families.Select(family => family.Kind), restored.Families.Select(family => family.Kind));
        else
            Assert.Equal(sample.Items.Order(), sample.Row.Get(new() { Scenario = restored.Scenario }).Order());
    }

    public void Dispose() => scratch.Dispose();

    private static RunRequest Request(string json) =>
        RunRequest.Read(JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(json)!, [Module, Bakery]);

    private static Job ReadFlags(Engine engine, string[] flags)
    {
        var verb = new BareVerb();
        var options = new SettingOptions<Job>(verb, SettingTable.Of(engine));
        var parsed = verb.Parse(flags);
        Assert.Empty(parsed.Errors);
        return options.Read(parsed);
    }

    private sealed class BareVerb() : Verb("bare", "", "")
    {
        public override Task<int> Run(ParseResult args, Terminal terminal, CancellationToken interrupt) =>
            throw new NotSupportedException();
    }

    /// <summary>A value of a row that is not its default.</summary>
    private sealed class Sample
    {
        public Sample(string name, string engine)
        {
            Engine = Names.Parse<Engine>(engine, "engine");
            Row = SettingTable.Of(Engine).Find(name)!;
            Given = Samples.GetValueOrDefault(name) ?? [Guess()];
            Items = Row.Load(Given, name);
            Assert.NotEqual(Row.Get(new()), Items);
        }

        public Engine Engine { get; }

        public Setting<Job> Row { get; }

        /// <summary>As a user writes it.</summary>
        public string[] Given { get; }

        public string[] Items { get; }

        public IProtocolDefinition Protocol => Row.Protocols == ProtocolKinds.Modules ? Module : Bakery;

        public string[] Flags =>
            [
                .. Needs.TryGetValue(Row.Name, out var need) ? [$"--{need.Name}", need.Value] : Array.Empty<string>(),
                .. Row.Notation.Form == ValueForm.Switch ? [Row.Flag] : Given.SelectMany(item => new[] { Row.Flag, item }),
            ];

        /// <summary>As it comes back from a silo's ledger.</summary>
        public LedgerEntry EntryOf(Job job)
        {
            var entry = SettingTable.EntryOf(job, Engine, new(Protocol, job.Scenario), PageLimits.Usual);
            return JsonSurrogate.Of(entry with { Options = Engine == Engine.Run ? job.Run.ToOptions() : null }).Read<LedgerEntry>();
        }

        private string Guess()
        {
            string[] candidates = Row.Notation switch
            {
                { Form: ValueForm.Switch } => ["true"],
                { Form: ValueForm.Number, Least: var least } => [$"{least + 1}", $"{least}"],
                { Placeholder: "TIME" } => ["7s"],
                { Placeholder: "SIZE" } => ["300MB"],
                _ => Row.Notation.Choices(),
            };
            return candidates.Except([.. Row.Get(new()), Row.Default, Row.Presets.Experiment]).FirstOrDefault()
                ?? throw new InvalidOperationException($"give {Row.Name} a value in {nameof(Samples)}");
        }
    }
}
