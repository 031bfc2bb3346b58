using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Doorway.Silo;

namespace Doorway.Client.Tests;

/// <summary>A real Prometheus with the files of deploy/, which scrapes silos on loopback every second.</summary>
internal sealed class Prometheus : IDisposable
{
    /// <summary>What Grafana would put in a query.</summary>
    private static readonly (string Name, string Value)[] Variables =
    [
        ("$__rate_interval", "5m"),
        ("$__range_s", "900"),
        ("$__range", "900s"),
        ("$job", "doorway"),
        ("$instance", ".+"),
        ("$protocol", ".+"),
    ];

    private readonly Scratch folder = new();
    private readonly HttpClient http = new();
    private readonly string address = $"127.0.0.1:{SiloSettings.FreePort()}";
    private Tool? server;

    public static async Task<Prometheus> Start(IEnumerable<int> ports)
    {
        var (program, started) = (Needs.Program("prometheus"), new Prometheus());
        var settings = File.ReadAllText(Repository.Path("deploy/prometheus/prometheus.yml")).Replace("5s", "1s");
        var targets = string.Join(", ", ports.Select(port => $"\"127.0.0.1:{port}\""));
        File.WriteAllText(started.folder["prometheus.yml"], Regex.Replace(settings, @"targets: \[.*\]", $"targets: [{targets}]"));
        File.Copy(Repository.Path("deploy/prometheus/alerts.yml"), started.folder["alerts.yml"]);
        started.server = new(
            program,
            $"--storage.tsdb.path=data --config.file=prometheus.yml --web.listen-address={started.address}",
            started.folder.Path,
            []
        );
        await started.server.Prints("ready to receive web requests");
        return started;
    }

    public async Task<JsonArray> Query(string query)
    {
        var filled = Variables.Aggregate(query, (text, variable) => text.Replace(variable.Name, variable.Value));
        var answer = await http.GetStringAsync($"http://{address}/api/v1/query?query={Uri.EscapeDataString(filled)}");
        return JsonNode.Parse(answer)!["data"]!["result"]!.AsArray();
    }

    /// <summary>Waits until the series that are not 0 are just these, each as its labels and its value.</summary>
    public async Task Answers(string query, string expected)
    {
        var answer = "";
        for (var tries = 0; answer != expected && tries < 600; tries++, await Task.Delay(100))
        {
            var series = (await Query(query)).Select(each =>
                $"{string.Join(',', each!["metric"]!.AsObject().Select(label => label.Value))}={each["value"]![1]}"
            );
            answer = string.Join(' ', series.Where(text => !text.EndsWith("=0", StringComparison.Ordinal)).Order(StringComparer.Ordinal));
        }

        Assert.Equal(expected, answer);
    }

    public void Dispose()
    {
        server?.Dispose();
        http.Dispose();
        folder.Dispose();
    }
}
