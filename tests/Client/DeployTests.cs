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
    public async Task Silos_with_the_deployed_settings_export_every_metric_named_and_Prometheus_raises_the_violation_alert()
    {
        var program = Needs.Program("prometheus");
        using var cluster = await RedisCluster.Start();
        await cluster.Add([Silo("deploy/compose.yaml", "silo-0", cluster), Silo("deploy/kubernetes/silos.yaml", "silo-1", cluster)]);
        foreach (var probe in Matches(Probe(), "deploy/compose.yaml", "deploy/kubernetes/silos.yaml"))
            Assert.Equal("ok", await http.GetStringAsync(cluster.Urls[1] + probe));

        var targets = string.Join(", ", cluster.Urls.Select(url => $"\"{new Uri(url).Authority}\""));
        File.WriteAllText(
            scratch["prometheus.yml"],
            Regex.Replace(Read("deploy/prometheus/prometheus.yml"), @"targets: \[.*\]", $"targets: [{targets}]").Replace("5s", "1s")
        );
        File.Copy(Repository.Path("deploy/prometheus/alerts.yml"), scratch["alerts.yml"]);
        var address = $"127.0.0.1:{SiloSettings.FreePort()}";
        using var prometheus = new Tool(
            program,
            $"--config.file=prometheus.yml --storage.tsdb.path=data --web.listen-address={address}",
            scratch.Path,
            []
        );
        await prometheus.Prints("ready to receive web requests");
        async Task<JsonArray> Query(string query) =>
            JsonNode.Parse(await http.GetStringAsync($"http://{address}/api/v1/query?query={Uri.EscapeDataString(query)}"))!["data"]![
                "result"
            ]!.AsArray();

        (string, string) redis = ("Doorway__Redis", cluster.Address);
        Assert.Equal(
            0,
            (await Tool.Run($"run {Repository.Path("examples/ticket-lock.cs")} --duration 500ms --inject drop@0s", null, redis)).Status
        );
        Assert.Equal(0, (await Tool.Run("run bakery --inject stop-process@0s --duration 1s", null, redis)).Status);
        Assert.Equal(1, (await Tool.Run("run bakery-no-flag --adversary none --duration 2min", null, redis)).Status);
        await Needs.Eventually(
            async () => (await Query("ALERTS{alertname='DoorwayViolation',alertstate='firing'}")).Count > 0,
            "the alert"
        );
        var alert = Assert.Single(await Query("ALERTS{alertname='DoorwayViolation'}"))!["metric"]!;
        Assert.Equal(("bakery-no-flag", "exclusion"), ((string?)alert["doorway_protocol"], (string?)alert["doorway_property"]));

        var metrics = Matches(Metric(), "deploy/prometheus/alerts.yml", "deploy/grafana/doorway.json")
            .Except(["doorway_protocol", "doorway_property", "doorway_verdict", "doorway_fault"])
            .ToList();
        Assert.Equal(11, metrics.Count);
        foreach (
            var once in new[]
            {
                "doorway_verdicts_total{doorway_verdict='violated'}",
                "doorway_verdicts_total{doorway_verdict='holds',doorway_protocol='bakery'}",
                "doorway_crashes_total",
                "doorway_injected_faults_total{doorway_fault='stop-process'}",
            }
        )
            await Needs.Eventually(async () => (await Query($"sum({once}) == 1")).Count > 0, once);
        foreach (var metric in metrics)
            Assert.True((await Query($"{metric}{{doorway_protocol='ticket-lock'}}")).Count > 0, $"{metric} is not exported");
        foreach (
            var target in JsonNode.Parse(Read("deploy/grafana/doorway.json"))!["panels"]!
                .AsArray()
                .SelectMany(panel => panel!["targets"]!.AsArray())
        )
            await Query(((string)target!["expr"]!).Replace("$__rate_interval", "1m"));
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
    private static Tool Silo(string file, string name, RedisCluster cluster) =>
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
                                var value => value.Replace("*", "127.0.0.1").Replace("8080", "0"),
                            }
                        )
                    ),
            ]
        );

    [GeneratedRegex("""(Doorway__\w+)(?:=|: |, value: )"?([^"\s]+)""")]
    private static partial Regex Setting();

    [GeneratedRegex("/health/[a-z]+")]
    private static partial Regex Probe();

    [GeneratedRegex("doorway_[a-z_]+")]
    private static partial Regex Metric();
}
