using System.Text.Json;
using System.Text.Json.Nodes;
using Doorway.Checker;
using Doorway.Dashboard;
using Doorway.Experiments;
using Doorway.Grains;
using Doorway.Languages;

namespace Doorway.Client.Tests;

/// <summary>What the table of settings must keep from earlier releases, and what single settings do in the front ends.</summary>
[Collection(Lanes.Others)]
public sealed class SettingTests : IDisposable
{
    private static readonly string Modules = Repository.Path("examples/pluscal");
    private static readonly IProtocolDefinition[] Protocols =
    [
        ProtocolLoader.Load("peterson"),
        ProtocolLoader.Load($"{Modules}/Peterson.tla"),
    ];

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("plain.yaml", 3)]
    [InlineData("wide.yaml", 12)]
    public void A_journal_of_the_first_release_leaves_nothing_to_run(string file, int count)
    {
        var stored = Repository.Path("tests/Client/Data/resumed");
        File.Copy($"{stored}/journal.jsonl", scratch["journal.jsonl"]);
        var experiment = ExperimentFile.Read($"{stored}/{file}", ".");
        using var folder = new ResultFolder(scratch.Path, experiment.ClusterFor(new()), fresh: false);
        Assert.All(experiment.Cells, cell => Assert.NotNull(folder.Find(cell)));
        Assert.Equal(count, experiment.Cells.DistinctBy(folder.KeyOf).Count());
    }

    [Fact]
    public async Task A_header_has_no_new_key_for_the_settings_of_the_first_release()
    {
        await Cli.Run(
            $"check {Modules}/Peterson.tla --critical cs --split --registers safe --property exclusion --trace {scratch["t.jsonl"]}"
        );
        var header = JsonNode.Parse(File.ReadLines(scratch["t.jsonl"]).First())!.AsObject();
        Assert.Equal(
            "format engine protocol edition origin processes parameters registers properties fault reading bounded initial",
            string.Join(' ', header.Select(member => member.Key))
        );
        Assert.Equal("""{"critical":"cs","split":true}""", header["reading"]!.ToJsonString());
    }

    [Fact]
    public async Task A_setting_without_a_key_of_its_own_is_written_under_settings_and_replayed_from_there()
    {
        Setting<Scenario>[] later = [ScenarioSettings.Rows.Find("memory")! with { Name = "later" }];
        Assert.Null(TraceHeaders.SettingsOf(new(), later));
        Assert.Equal(["tso"], TraceHeaders.SettingsOf(new Scenario().With("memory", "tso"), later)!["later"]);

        await Cli.Run($"check peterson --memory tso --trace {scratch["t.jsonl"]}");
        Task<Finished> Replay(string settings)
        {
            var text = File.ReadAllText(scratch["t.jsonl"]).Replace("\"memory\":\"tso\"", $"\"settings\":{settings}");
            File.WriteAllText(scratch["moved.jsonl"], text);
            return Cli.Run($"replay {scratch["moved.jsonl"]}");
        }

        Assert.Equal(1, (await Replay("""{"memory":["tso"]}""")).Status);
        (await Replay("""{"later":["tso"]}""")).AssertRefused("'later'", "does not know");
        (await Replay("""{"memory":[null]}""")).AssertRefused("damaged");
        (await Replay("""{"config":["t.jsonl"]}""")).AssertRefused("takes one file");
    }

    [Theory]
    [InlineData("20 & critical-section")]
    [InlineData("20, critical-section")]
    [InlineData("20&critical-section")]
    public async Task Fences_are_joined_alike_everywhere(string sites)
    {
        string[] both = ["20", "critical-section"];
        Assert.Equal(both, new Scenario().With("fence", sites).Fences);
        Assert.Equal(both, Request($$"""{"protocol":"peterson","fences":"{{sites}}"}""").Job.Scenario.Fences);
        File.WriteAllText(scratch["e.yaml"], $"engine: check\nprotocols: peterson\nmatrix:\n  fences: {sites}\n");
        Assert.Equal(both, Assert.Single(ExperimentFile.Read(scratch["e.yaml"], ".").Cells).Cell.Scenario.Fences);
        Assert.Contains(
            "fenced at Peterson.cs:20 and critical-section",
            (await Cli.Run($"check peterson --memory tso --fence \"{sites}\"")).Out
        );
        Assert.Equal(["R&D,2.cs:20", .. both], new Scenario().With("fences", $"R&D,2.cs:20 & {sites}").Fences);
    }

    [Fact]
    public void The_keys_of_the_first_form_are_taken_and_given_back()
    {
        const string Body = """
            {"protocol":"peterson","engine":"run","processes":2,"registers":"atomic","property":"exclusion","fault":"abort","delay":"2ms",
             "duration":"5s","adversary":"none","crashes":"restart","parameters":{"overtakes":2},"families":{"turn":"atomic"},
             "memory":"tso","buffer":3,"fences":"20","fairness":"strong"}
            """;
        var job = Request(Body).Job;
        Assert.True(job.Run is { Durable: true, Restart: true });
        var entry = LedgerEntry.Of(new(Protocols[0], job.Scenario), "run") with { Options = job.Run.ToOptions() };
        var shown = JsonSerializer.SerializeToNode(FormValues.Of(entry), Pages.Json)!;
        Assert.All(JsonNode.Parse(Body)!.AsObject(), sent => Assert.Equal(sent.Value!.ToJsonString(), shown[sent.Key]?.ToJsonString()));
    }

    [Theory]
    [InlineData("\"steps\":5", "does not simulate")]
    [InlineData("\"instances\":101", "at most 100 instances")]
    [InlineData("\"engine\":\"check\",\"maxTime\":\"31s\"", "at most 30s and 1GB")]
    [InlineData("\"engine\":\"check\",\"max-memory\":\"2GB\"", "at most 30s and 1GB")]
    public void The_page_has_limits(string members, string reason) =>
        Assert.Contains(reason, Assert.Throws<BadInputException>(() => Request($$"""{"protocol":"peterson",{{members}}}""")).Message);

    [Fact]
    public void The_page_takes_a_path_for_the_text_of_a_configuration_and_opens_nothing()
    {
        var path = $"{Modules}/Peterson.cfg";
        var body = new JsonObject { ["protocol"] = "Peterson", ["config"] = path };
        Assert.Equal(path, Request(body.ToJsonString()).Job.Scenario.Reading!.Config);
        body["config"] = new JsonArray("name.cfg", path);
        Assert.Throws<JsonException>(() => Request(body.ToJsonString()));
    }

    [Fact]
    public async Task An_experiment_takes_a_module_as_a_lock_beside_a_protocol_that_is_none()
    {
        File.Copy($"{Modules}/Peterson.tla", scratch["Peterson.tla"]);
        File.WriteAllText(scratch["typed.cfg"], "SPECIFICATION Spec\nINVARIANT TypeOK\n");
        const string Text = """
            engine: check
            protocols: [Peterson.tla, one-bit]
            config: typed.cfg
            critical: cs
            properties: exclusion
            matrix: {registers: [atomic, safe], split: yes, require: exhaustive}
            expect: [{verdict: holds}, {protocol: Peterson, registers: safe, verdict: violated}]
            """;
        var outcome = await Run(Text);
        Assert.True(outcome.Status == 0 && outcome.Out.Contains("4 cells") && !outcome.Out.Contains("skipped"), outcome.ToString());
        Assert.EndsWith(",fences,basis,split,require", File.ReadLines(scratch["out/results.csv"]).First());
        Assert.Equal(1, (await Cli.Run($"replay {Assert.Single(Directory.GetFiles(scratch["out/traces"]))}")).Status);

        // A result is of the configuration's text, whatever its name.
        File.AppendAllText(scratch["typed.cfg"], "INVARIANT MutualExclusion\n");
        await Run(Text);
        Assert.Equal(4 + 2, File.ReadAllLines(scratch["out/journal.jsonl"]).Length);
    }

    [Theory]
    [InlineData("critical: cs", "line 3: critical is for .tla files")]
    [InlineData("instances: 2", "line 3: instances means nothing to check; use engine: run")]
    [InlineData("fault: abort\nmatrix: {fault: none}", "line 4: fault is given twice")]
    [InlineData("fence: 20\nfences: 20", "line 4: fences is given twice")]
    [InlineData("matrix: {param: [overtakes=1, overtake=2]}", "line 3: unknown parameter 'overtake'")]
    public async Task An_experiment_refuses_a_setting_that_it_cannot_use(string lines, string reason) =>
        (await Run($"engine: check\nprotocols: peterson\n{lines}\n")).AssertRefused(reason);

    [Fact]
    public void The_library_judges_by_settings_given_by_name_and_refuses_those_of_a_module_for_a_class()
    {
        var peterson = (ProtocolClass)Protocols[0];
        Assert.Equal(Verdict.Violated, Exhaustive.Check(peterson, new Scenario().With("registers", "turn=safe")).Verdict);
        Assert.Equal(Verdict.Inconclusive, Exhaustive.Check(peterson, null, new CheckOptions().With("max-states", "3")).Verdict);
        var refusal = Assert.Throws<BadInputException>(() => Exhaustive.Check(peterson, new Scenario().With("critical", "cs")));
        Assert.Contains("for .tla files", refusal.Message);
    }

    public void Dispose() => scratch.Dispose();

    private static RunRequest Request(string json) =>
        RunRequest.Read(JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(json)!, Protocols);

    private Task<Finished> Run(string text)
    {
        File.WriteAllText(scratch["e.yaml"], text);
        return Cli.Run($"experiment {scratch["e.yaml"]} --out {scratch["out"]}");
    }
}
