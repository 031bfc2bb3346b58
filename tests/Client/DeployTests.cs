using System.Net;
using System.Net.Sockets;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Doorway.Silo;

namespace Doorway.Client.Tests;

/// <summary>What deploy/ describes, as plain processes on loopback, with real counterparts.</summary>
[Collection(Lanes.Others)]
public sealed partial class DeployTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly HttpClient http = new();

    [Long]
    [Fact]
    public async Task Through_a_kill_and_a_restart_Prometheus_keeps_its_alerts_and_answers_each_panel_and_the_runs_stay_listed()
    {
        Needs.Linux();
        using var cluster = await RedisCluster.Start();
        var ports = Enumerable.Range(0, 3).Select(_ => SiloSettings.FreePort()).ToList();
        Tool Start(int k) => Silo(k == 1 ? "deploy/kubernetes/silos.yaml" : "deploy/compose.yaml", $"silo-{k}", ports[k], cluster);
        await cluster.Add([Start(0), Start(1), Start(2)]);
        foreach (var probe in Matches(Probe(), "deploy/compose.yaml", "deploy/kubernetes/silos.yaml"))
            Assert.Equal("ok", await http.GetStringAsync(cluster.Urls[1] + probe));
        using var prometheus = await Prometheus.Start(ports);
        var grafana = JsonNode.Parse(Read("deploy/grafana/doorway.json"))!;
        string Panel(string title) =>
            (string)grafana["panels"]!.AsArray().Last(panel => (string?)panel!["title"] == title)!["targets"]![0]!["expr"]!;
        Task<Finished> Run(string what) => Cli.Run($"run {what} --json --redis {cluster.Address}");

        // The monitor is on silo-0, and only the silos of the Compose file allow faults.
        (await Run("bakery --inject kill-silo:1@0s")).AssertRefused("silo-1 refuses kill-silo", "--allow-faults");
        var paused = await Run($"{Repository.Path("examples/ticket-lock.cs")} --duration 1s --inject pause-silo@300ms+1s");

        // The others either stand still too, or go on while the monitor waits for the paused process.
        var stats = paused.Json["stats"]!;
        var stall = Math.Max((double)stats["longestPauseSeconds"]!, (double)stats["monitorLagMs"]!["max"]! / 1000);
        Assert.True(paused.Status == 0 && stall > 0.7, paused.ToString());
        Assert.Equal(1, (await Run("bakery-no-flag --adversary none --duration 2min")).Status);
        await prometheus.Answers(Panel("Verdicts"), "holds=1 violated=1");

        var killed = await Run("bakery --inject kill-silo:0@500ms --duration 2min");
        Assert.True(killed.Status == 3 && (string?)killed.Json["incidents"]![0]!["message"] == "killed silo-0", killed.ToString());
        Assert.NotEmpty(killed.Json["series"]!["points"]!.AsArray());
        Assert.Equal(137, (await cluster.Silos[0].Finish()).Status);
        const string Alerts = "count by (alertname, doorway_silo, doorway_property) (ALERTS{alertstate='firing'})";
        await prometheus.Answers(Alerts, "DoorwaySiloLost,silo-0=1 DoorwayViolation,exclusion=1");
        await prometheus.Answers(Panel("Which silos are up"), "silo-1=1 silo-2=1");

        await cluster.Add([Start(0)]);
        Assert.Equal(1, (await Run("bakery-no-flag --adversary none --duration 2min")).Status);
        await prometheus.Answers(Alerts, "DoorwayViolation,exclusion=1");
        await prometheus.Answers(Panel("Verdicts"), "holds=1 inconclusive=1 violated=2");
        await prometheus.Answers(Panel("Violations"), "exclusion,bakery-no-flag=2");
        await prometheus.Answers(Panel("Injected faults"), "kill-silo=1 pause-silo=1");
        await prometheus.Answers(Panel("Restarts"), "silo-0=1");
        var targets = grafana["panels"]!.AsArray().SelectMany(panel => panel!["targets"]?.AsArray() ?? []);
        foreach (var query in targets.Concat(grafana["annotations"]!["list"]!.AsArray()).Select(each => (string)each!["expr"]!))
            await Needs.Eventually(async () => (await prometheus.Query(query)).Count > 0, query);
        var variables = grafana["templating"]!["list"]!
            .AsArray()
            .Select(each => Regex.Match((string)each!["query"]!, @"label_values\((.*), (\w+)\)"));
        foreach (var variable in variables.Skip(1))
            Assert.NotNull((await prometheus.Query(variable.Groups[1].Value))[0]!["metric"]![variable.Groups[2].Value]);

        using var dashboard = new Tool($"dashboard --redis {cluster.Address}");
        var url = (await dashboard.Prints(@"is at (http\S+)")).Groups[1].Value;
        cluster.Silos.ForEach(silo => silo.Kill());
        async Task<JsonNode> Get(string path) => JsonNode.Parse(await http.GetStringAsync(url + path))!;
        var runs = (await Get("/api/cluster"))["runs"]!.AsArray();
        Assert.Equal(["violated", "inconclusive", "violated", "holds"], runs.Select(run => (string?)run!["state"]));
        Assert.Equal("exclusion", (string?)(await Get($"/api/runs/{runs[2]!["key"]}"))["report"]!["violation"]!["property"]);
        Assert.Equal("violated", (string?)(await Get($"/api/runs/{runs[2]!["key"]}/view"))["verdict"]);
    }

    [Long]
    [Fact]
    public async Task A_real_OTLP_receiver_gets_operations_with_their_sections_and_a_violation_that_links_to_them()
    {
        var receiver = typeof(DeployTests)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .FirstOrDefault(each => each.Key == "OtlpReceiver")
            ?.Value;
        Needs.Require(File.Exists(receiver), "the OTLP receiver is fetched only when the tests are built with CI=true");
        var (web, otlp) = ($"http://127.0.0.1:{SiloSettings.FreePort()}", $"http://127.0.0.1:{SiloSettings.FreePort()}");
        using var server = new Tool(
            receiver!,
            "",
            Path.GetDirectoryName(receiver),
            [
                ("ASPNETCORE_URLS", web),
                ("ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL", otlp),
                ("ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS", "true"),
                ("Dashboard__Api__Enabled", "true"),
                ("ASPIRE_DASHBOARD_TELEMETRY_OPTOUT", "true"),
            ]
        );
        await server.Prints("Now listening on");
        Assert.Equal(
            1,
            (
                await Tool.Run(
                    "run bakery-no-flag --adversary none --duration 2min --isolate --silos 2 --instances 2",
                    null,
                    ("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", otlp),
                    ("OTEL_EXPORTER_OTLP_LOGS_ENDPOINT", otlp),
                    ("OTEL_SERVICE_NAME", "lab")
                )
            ).Status
        );

        var resource = Assert.Single(
            JsonNode.Parse(await http.GetStringAsync($"{web}/api/telemetry/spans"))!["data"]!["resourceSpans"]!.AsArray()
        )!;
        Assert.Contains("\"lab\"", resource["resource"]!.ToJsonString());
        var spans = resource["scopeSpans"]!
            .AsArray()
            .SelectMany(scope => scope!["spans"]!.AsArray())
            .ToDictionary(span => (string)span!["spanId"]!, span => span!);
        var linked = spans.Values.First(span => (string?)span["name"] == "doorway.violation")["links"]!
            .AsArray()
            .Select(link => (string)link!["spanId"]!)
            .ToList();
        Assert.Equal(["doorway.operation", "doorway.operation"], linked.Select(id => (string?)spans[id]["name"]));
        Assert.All(linked, id =>
            Assert.Equal(
                ["doorway.critical_section", "doorway.doorway", "doorway.waiting"],
                spans.Values.Where(span => (string?)span["parentSpanId"] == id).Select(span => (string?)span["name"]).Order()
            )
        );
        Assert.Contains("violates exclusion", await http.GetStringAsync($"{web}/api/telemetry/logs"));
    }

    [Fact]
    public async Task Flags_win_over_the_environment_which_wins_over_appsettings_and_a_stray_setting_is_refused()
    {
        File.WriteAllText(scratch["appsettings.json"], """{ "Doorway": { "Port": "from-file" } }""");
        (await Tool.Run("silo", scratch.Path)).AssertRefused("'from-file'");
        (await Tool.Run("silo", scratch.Path, ("Doorway__Port", "from-environment"))).AssertRefused("'from-environment'");
        (await Tool.Run("silo --port from-flag", scratch.Path, ("Doorway__Port", "from-environment"))).AssertRefused("'from-flag'");
        (await Tool.Run("silo", scratch.Path, ("Doorway__Reddis", "x"))).AssertRefused("'Reddis'", "'Redis'");
    }

    [Fact]
    public void The_image_listens_where_it_says_and_the_tool_and_the_dashboard_are_let_through_and_waited_for()
    {
        var image = Read("deploy/Dockerfile");
        Assert.Contains("Doorway__Listen=*", image);
        Assert.All(Regex.Match(image, "EXPOSE (.*)").Groups[1].Value.Split(' '), port =>
            Assert.Matches($@"Doorway__\w+=(http://\*:)?{port}\s", image)
        );

        var services = Yaml("deploy/compose.yaml")[0]["services"];
        Assert.Equal("unless-stopped", services["redis"]["restart"]);
        Assert.All(["silo-0", "silo-1", "silo-2"], silo =>
            Assert.Equal("service_healthy", services["tool"]["depends_on"][silo]["condition"])
        );
        Assert.Contains($"results:{services["tool"]["working_dir"]}", (List<object>)services["tool"]["volumes"]);

        foreach (var policy in new[] { Yaml("deploy/kubernetes/redis.yaml")[^1], Yaml("deploy/kubernetes/silos.yaml")[^1] })
        foreach (var pod in new[] { Yaml("deploy/kubernetes/dashboard.yaml")[0], Yaml("deploy/kubernetes/jobs/run.yaml")[0] })
        {
            dynamic rule = ((List<object>)policy["spec"]["ingress"])[^1];
            Assert.Equal(rule["from"][0]["podSelector"]["matchLabels"]["app"], pod["spec"]["template"]["metadata"]["labels"]["app"]);
        }
    }

    [Fact]
    public void No_service_pulls_the_image_that_is_built_here()
    {
        // The parser that the other tests use does not merge anchors.
        var parser = new YamlDotNet.Core.MergingParser(new YamlDotNet.Core.Parser(new StringReader(Read("deploy/compose.yaml"))));
        var services = (Dictionary<object, object>)new YamlDotNet.Serialization.Deserializer().Deserialize<dynamic>(parser)["services"];
        var own = services.Values.Cast<Dictionary<object, object>>().Where(service => service["image"] is "doorway").ToList();
        Assert.Equal(["never", "never", "never", "never"], own.Select(service => service.GetValueOrDefault("pull_policy")));
        Assert.Single(own, service => service.ContainsKey("build"));
    }

    [Fact]
    public void A_star_means_both_kinds_of_address_and_a_host_without_IPv4_advertises_its_IPv6()
    {
        var every = Socket.OSSupportsIPv6 ? IPAddress.IPv6Any : IPAddress.Any;
        Assert.Equal(every, new SiloConfiguration([("--listen", "*"), ("--advertise", "::1")]).Silo().Listen);
        Assert.Equal(every, IPAddress.Parse(WebHosting.Addresses("http://*:8080")[0].DnsSafeHost));

        IPAddress[] own = [IPAddress.Loopback, IPAddress.Parse("fe80::1"), IPAddress.Parse("2001:db8::1"), IPAddress.Parse("192.0.2.1")];
        Assert.Equal(own[3], SiloConfiguration.Reachable(own, IPAddress.IPv6Any));
        Assert.Equal(own[2], SiloConfiguration.Reachable(own[..3], IPAddress.IPv6Any));
        Assert.Null(SiloConfiguration.Reachable(own[..3], IPAddress.Any));
    }

    [Fact]
    public void Protocols_in_subfolders_are_loaded_and_other_code_there_is_left_out()
    {
        foreach (var folder in new[] { "a/b", "..data", "obj" })
        {
            Directory.CreateDirectory(scratch[folder]);
            File.Copy(Repository.Path("examples/my-lock.cs"), scratch[$"{folder}/my-lock.cs"]);
        }

        File.WriteAllText(scratch["a/notes.cs"], "no C# at all");
        File.Copy(Repository.Path("examples/real/redis-lock.cs"), scratch["redis-lock.cs"]);
        List<string> warnings = [];
        Assert.Equal("my-lock", Assert.Single(ProtocolFolder.Load(scratch.Path, warnings.Add)).Name);
        Assert.Collection(
            warnings,
            warning => Assert.Contains("redis-lock.cs is left out: it is real code", warning),
            warning => Assert.Contains("notes.cs is left out", warning)
        );
    }

    public void Dispose()
    {
        http.Dispose();
        scratch.Dispose();
    }

    private static string Read(string file) => File.ReadAllText(Repository.Path(file));

    private static List<dynamic> Yaml(string file) =>
        [.. Read(file).Split("\n---\n").Select(new YamlDotNet.Serialization.Deserializer().Deserialize<dynamic>)];

    private static IEnumerable<string> Matches(Regex pattern, params string[] files) =>
        files.SelectMany(file => pattern.Matches(Read(file))).Select(match => match.Value).Distinct();

    // The image's settings and then the file's, with only addresses, ports and paths moved to this machine.
    private static Tool Silo(string file, string name, int port, RedisCluster cluster) =>
        new(
            $"silo --name {name}",
            null,
            [
                .. Setting()
                    .Matches(Read("deploy/Dockerfile") + Read(file))
                    .Select(match =>
                        (
                            match.Groups[1].Value,
                            match.Groups[2].Value switch
                            {
                                var value when value.EndsWith("redis:6379", StringComparison.Ordinal) => cluster.Address,
                                "11111" or "30000" => $"{SiloSettings.FreePort()}",
                                "/protocols" => Repository.Path("examples"),
                                var value => value.Replace("*", "127.0.0.1").Replace("8080", $"{port}"),
                            }
                        )
                    ),
            ]
        );

    [GeneratedRegex("""(Doorway__\w+)(?:=|: |, value: )"?([^"\s]+)""")]
    private static partial Regex Setting();

    [GeneratedRegex("/health/[a-z]+")]
    private static partial Regex Probe();
}
