using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Doorway.Client.Tests;

[Collection(Lanes.Others)]
public sealed class DashboardGuardTests(DashboardFixture dashboard) : IClassFixture<DashboardFixture>, IDisposable
{
    private const string Bakery = """{"protocol":"bakery","duration":"5min"}""";

    private readonly HttpClient http = new();

    [Theory]
    [InlineData(Bakery, "Origin", "http://elsewhere.example", 403, "own page")]
    [InlineData(Bakery, "Origin", "null", 403, "own page")]
    [InlineData(Bakery, "Host", "elsewhere.example", 403, "only to localhost")]
    [InlineData(Bakery, "Content-Type", "text/plain", 415, "application/json")]
    [InlineData("""{"protocol":"examples/my-lock.cs"}""", null, null, 400, "unknown protocol")]
    [InlineData("""{"protocol":"bakery","trace":"t.jsonl"}""", null, null, 400, "not valid at $.trace")]
    [InlineData("""{"protocol":"bakery","processes":65}""", null, null, 400, "from 2 to 64")]
    [InlineData("""{"protocol":"bakery","duration":"1h"}""", null, null, 400, "at most 10min")]
    [InlineData("""{"protocol":"bakery","parameters":{"max-tickets":3}}""", null, null, 400, "did you mean")]
    [InlineData("""{"protocol":"bakery","families":{"num":null}}""", null, null, 400, "kind of register")]
    [InlineData("""{"protocol":"bakery","families":{"turn":"safe"}}""", null, null, 400, "turn")]
    [InlineData(Bakery, "Content-Type", "application/jsonl", 415, "application/json")]
    [InlineData("""{"protocol":null}""", null, null, 400, "not valid")]
    public async Task A_request_is_refused_with_its_reason(string body, string? header, string? value, int status, string reason)
    {
        var answer = await Post("/api/runs", body, header, value);
        Assert.Equal(status, answer.Status);
        Assert.Contains(reason, answer.Text);
    }

    [Fact]
    public async Task A_trace_is_only_data_and_is_refused_if_it_is_large_damaged_or_from_elsewhere()
    {
        using var scratch = new Scratch();
        File.Copy(Repository.Path("examples/my-lock.cs"), scratch["mine.cs"]);
        await Cli.Run($"check {scratch["mine.cs"]} --registers safe --trace {scratch["mine.jsonl"]}");
        await Cli.Run($"check hyman --trace {scratch["t.jsonl"]}");
        var good = File.ReadAllText(scratch["t.jsonl"]);
        (string Body, string? Header, string? Value, int Status, string Says)[] cases =
        [
            (good, null, null, 200, "key"),
            (good, "Origin", "http://elsewhere.example", 403, "own page"),
            (good, "Content-Type", "text/plain", 415, "application/jsonl"),
            ("", null, null, 400, "the file is empty"),
            (good[..^10], null, null, 400, "truncated"),
            (good + good, null, null, 400, "after the end"),
            (good.Replace("\"processes\":2", "\"processes\":2000000000"), null, null, 400, "processes"),
            (good.Replace("\"exclusion\"", $"\"{new string('x', 5 << 20)}\""), null, null, 400, "unknown property"),
            (
                File.ReadAllText(scratch["mine.jsonl"]).Replace("\"origin\":\"", $"\"origin\":\"{scratch.Path}/"),
                null,
                null,
                400,
                "--protocols"
            ),
            (new(' ', 33 << 20), "Expect", "100-continue", 413, "32 MiB"),
        ];
        foreach (var (body, header, value, status, says) in cases)
        {
            var answer = await Post("/api/traces", body, header, value);
            Assert.True(
                answer.Status == status && answer.Text.Contains(says) && answer.Text.Length < 2000,
                $"{says}: {answer.Status} {answer.Text}"
            );
            Assert.DoesNotContain("doorway-dashboard", answer.Text);
        }

        Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync($"{dashboard.Url}/api/runs/r000000000000/events")).StatusCode);
    }

    [Fact]
    public async Task Sizes_and_concurrent_runs_are_limited_and_a_watcher_that_never_reads_holds_nothing_up()
    {
        Assert.Equal(413, (await Post("/api/runs", Bakery + new string(' ', 9000))).Status);
        List<int> runs = [];
        for (var k = 0; k < 4; k++)
            runs.Add((int)JsonNode.Parse((await Post("/api/runs", Bakery)).Text)!["id"]!);
        Assert.Contains("at most 4 runs", (await Post("/api/runs", Bakery)).Text);
        using var stuck = await http.GetStreamAsync($"{dashboard.Url}/api/runs/{runs[0]}/events");
        foreach (var run in runs)
        {
            await UntilItHasBegun(run);
            await Post($"/api/runs/{run}/stop", "{}");
            Assert.Contains("\"verdict\":\"holds\"", await http.GetStringAsync($"{dashboard.Url}/api/runs/{run}/events"));
        }

        Assert.Contains("doorway_operations_total", await http.GetStringAsync($"{dashboard.Url}/metrics"));
        Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync($"{dashboard.Url}/page/appsettings.json")).StatusCode);
    }

    [Long]
    [Fact]
    public async Task Beyond_loopback_it_needs_a_token_and_with_one_it_shows_its_run_only_to_those_who_know_it()
    {
        const string Token = "0123456789abcdef";
        (await Cli.Run("dashboard --urls http://0.0.0.0:0")).AssertRefused("beyond loopback", "--token");
        using var tool = new Tool("run one-bit-naive --dashboard --duration 2min", null, ("DOORWAY_TOKEN", Token));
        var url = (await tool.Prints(@"is at (http[^?\s]+)/")).Groups[1].Value;
        await tool.Prints("violated: deadlock");
        foreach (var path in new[] { "/", "/metrics", "/api/runs/1/trace", "/api/cluster", "/runs/1", "/?token=wrong" })
            Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync(url + path)).StatusCode);
        using var admitted = await http.GetAsync($"{url}/runs/1?token={Token}");
        Assert.Equal($"{url}/runs/1", $"{admitted.RequestMessage!.RequestUri}");
        Assert.Contains("<title>Doorway", await admitted.Content.ReadAsStringAsync());
        Assert.Equal("deadlock-freedom", (string?)(await http.GetFromJsonAsync<JsonNode>($"{url}/api/runs/1/view"))!["property"]);
        if (OperatingSystem.IsWindows())
            return;
        await tool.Signal("TERM");
        Assert.Equal(1, (await tool.Finish()).Status);
    }

    public void Dispose() => http.Dispose();

    // A run that is stopped before it has begun is inconclusive.
    private async Task UntilItHasBegun(int run)
    {
        using var events = new StreamReader(await http.GetStreamAsync($"{dashboard.Url}/api/runs/{run}/events"));
        while (await events.ReadLineAsync() is { } line)
            if (line.StartsWith("data: ", StringComparison.Ordinal) && (long?)JsonNode.Parse(line[6..])!["live"]?["operations"] > 0)
                return;
        Assert.Fail($"run {run} ended before it had an entry");
    }

    private async Task<(int Status, string Text)> Post(string path, string body, string? header = null, string? value = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, dashboard.Url + path)
        {
            Content = new StringContent(body, null, header == "Content-Type" ? value : "application/json"),
        };
        if (header is "Origin" or "Host" or "Expect")
            request.Headers.Add(header, value);
        using var response = await http.SendAsync(request);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
