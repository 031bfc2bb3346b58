using System.IO.Compression;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;
using Doorway.Silo;

namespace Doorway.Client.Tests;

/// <summary><c>judge --listen</c>, with real exporters and a real Prometheus.</summary>
[Collection(Lanes.Clusters)]
[Long]
public sealed class ReceiverTests
{
    [Fact]
    public async Task Two_services_hold_a_long_lease_and_break_a_short_one_and_the_shipped_alert_fires()
    {
        Needs.Linux();
        using var listener = await Listener.Start("--json");
        using var scratch = new Scratch();
        File.Copy(Repository.Path("deploy/prometheus/alerts.yml"), scratch["alerts.yml"]);
        File.WriteAllText(
            scratch["prometheus.yml"],
            $$"""{global: {scrape_interval: 1s, evaluation_interval: 1s}, rule_files: [alerts.yml], scrape_configs: [{job_name: judge, static_configs: [{targets: ["{{new Uri(listener.Url).Authority}}"]}]}]}"""
        );
        var address = $"127.0.0.1:{SiloSettings.FreePort()}";
        using var prometheus = new Tool(
            Needs.Program("prometheus"),
            $"--config.file=prometheus.yml --storage.tsdb.path=data --web.listen-address={address}",
            scratch.Path,
            []
        );

        await Task.WhenAll(
            listener.Serve("grpc", leaseMs: 600_000, orders: 4).Finish(),
            listener.Serve("http/protobuf", leaseMs: 600_000, orders: 4).Finish()
        );
        await Needs.Eventually(async () => (int)(await listener.Report())["stats"]!["operations"]! == 8, "all holds");
        Assert.Equal("holds", (string?)(await listener.Report())["verdict"]);

        listener.Serve("grpc", leaseMs: 100, orders: 2000);
        listener.Serve("http/protobuf", leaseMs: 100, orders: 2000);
        await listener.Tool.Prints("exclusion is violated: on the key orders");
        await prometheus.Prints("ready to receive web requests");
        var query = Uri.EscapeDataString(
            "ALERTS{alertname='DoorwayViolation',alertstate='firing',doorway_protocol='lock.held',doorway_property='exclusion'}"
        );
        await Needs.Eventually(
            async () =>
                JsonNode.Parse(await listener.Http.GetStringAsync($"http://{address}/api/v1/query?query={query}"))!["data"]!["result"]!
                    .AsArray()
                    .Count > 0,
            "the alert"
        );
        var ended = await listener.Stop();
        Assert.Equal((1, "violated"), (ended.Status, ended.Verdict("exclusion")));
    }

    [Fact]
    public async Task It_takes_JSON_and_gzip_from_those_who_know_its_token_and_keeps_to_its_limits()
    {
        const string Secret = "0123456789abcdef";
        using var listener = await Listener.Start($"--access-token {Secret} --max-keys 2 --max-rate 50 --first");
        async Task<(HttpStatusCode Status, string Answer)> Post(string export, bool isPacked = false)
        {
            var bytes = new MemoryStream();
            using (Stream writer = isPacked ? new GZipStream(bytes, CompressionLevel.Fastest) : bytes)
                writer.Write(Encoding.UTF8.GetBytes(export));
            using var body = new ByteArrayContent(bytes.ToArray()) { Headers = { ContentType = new("application/json") } };
            body.Headers.ContentEncoding.Add(isPacked ? "gzip" : "identity");
            using var response = await listener.Http.PostAsync("/v1/traces", body);
            return (response.StatusCode, await response.Content.ReadAsStringAsync());
        }

        var first = SpanExport.Of("shop", SpanExport.Held(1, 0, 20));
        Assert.Equal(HttpStatusCode.Unauthorized, (await Post(first)).Status);
        listener.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", Secret);
        Assert.Equal(HttpStatusCode.OK, (await Post(first, isPacked: true)).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await Post(first[..50])).Status);
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await Post(new(' ', 17 << 20), isPacked: true)).Status);
        Assert.Contains(
            "--max-keys",
            (await Post(SpanExport.Of("shop", SpanExport.Held(2, 0, 20, "b"), SpanExport.Held(3, 0, 20, "c")))).Answer
        );

        var flood = SpanExport.Of("shop", [.. Enumerable.Repeat(SpanExport.Held(1, 0, 20), 100)]);
        await Needs.Eventually(async () => (await Post(flood)).Status == HttpStatusCode.TooManyRequests, "a refusal of the rate");
        await Needs.Eventually(
            async () => (await Post(SpanExport.Of("bank", SpanExport.Held(4, 10, 30)))).Status == HttpStatusCode.OK,
            "room again"
        );
        var ended = await listener.Tool.Finish();
        Assert.Equal(1, ended.Status);
        Assert.Contains("bank entered while shop was inside", ended.Out);
    }
}
