using System.Text;
using Microsoft.Playwright;
using static Doorway.Client.Tests.DashboardFixture;
using static Microsoft.Playwright.Assertions;

namespace Doorway.Client.Tests;

/// <summary>The viewer of calls: in the dashboard, as a file, and at the receiver.</summary>
[Collection(Lanes.Clusters)]
[Long]
public sealed class HistoryPageTests(DashboardFixture dashboard) : IClassFixture<DashboardFixture>, IAsyncDisposable
{
    private readonly Scratch scratch = new();
    private IPage? opened;

    [Fact]
    public async Task The_dashboard_judges_a_file_and_shows_its_faults_and_the_calls_that_matter()
    {
        var lines = File.ReadAllLines(Repository.Path("examples/redis-pause.jsonl")).ToList();
        lines.Insert(32, $$"""{"process": "nemesis", "type": "info", "f": "{{Hostile}}"}""");
        File.WriteAllLines(scratch["redis.jsonl"], lines);
        var page = await Open(dashboard.Url);
        await page.ClickAsync("#choose-history");
        await page.SetInputFilesAsync("#history-file", scratch["redis.jsonl"]);
        await page.SelectOptionAsync("#history [name=as]", "lock");
        await page.ClickAsync("#history button.primary");
        await Expect(page.Locator("#history .tile").First).ToContainTextAsync("27 of 148 entries");
        await Expect(page.Locator("#history .calls .fault title")).ToHaveTextAsync(Hostile);
        await Expect(page.Locator("#history .calls .cited")).ToHaveCountAsync(3);
        await Shot(page, "history");
        await page.ClickAsync("text=redis.jsonl:94-95");
        await Expect(page.Locator("#history .now")).ToHaveTextAsync("process 0: release(); line 94");
        Assert.Empty(dashboard.Complaints);

        await page.SelectOptionAsync("#history [name=as]", "queue");
        await page.ClickAsync("#history button.primary");
        await Expect(page.Locator("#error")).ToContainTextAsync("redis.jsonl:1: --as queue has no operation 'acquire'");
    }

    [Fact]
    public Task A_page_draws_only_the_calls_in_view_with_the_order_that_fits() => Browse(calls: 20_000);

    [Soak]
    [Fact]
    public Task So_it_does_for_a_million() => Browse(calls: 1_000_000);

    [Fact]
    public async Task The_receiver_has_a_page_that_follows_its_verdicts()
    {
        using var listener = await Listener.Start();
        Task Send(string service, params string[] spans) =>
            listener.Http.PostAsync("/v1/traces", new StringContent(SpanExport.Of(service, spans), Encoding.UTF8, "application/json"));
        var page = await Open(listener.Url);
        await Expect(page.Locator("h2 .badge")).ToHaveTextAsync("inconclusive");
        await Send("shop", SpanExport.Held(1, 0, 10), SpanExport.Held(2, 20, 40));
        await Expect(page.Locator("h2 .badge")).ToHaveTextAsync("holds");
        await Send("bank", SpanExport.Held(3, 30, 50));
        await Expect(page.Locator(".calls .held.cited")).ToHaveCountAsync(2);
        await page.Shows(".holders .broken", @"bank.*: lock\S* from .*31$");
        await Shot(page, "spans");
        Assert.Empty(dashboard.Complaints);
        listener.Tool.Kill();
        await Expect(page.Locator("#error")).ToContainTextAsync("no longer up to date");
    }

    // A page that stayed open would go on complaining to the next test.
    public async ValueTask DisposeAsync()
    {
        if (opened is not null)
            await opened.CloseAsync();
        scratch.Dispose();
    }

    private async Task<IPage> Open(string url) => opened = await dashboard.Open(url);

    private async Task Browse(int calls)
    {
        new LargeHistory("kv", 8, calls) { Timeouts = 0.001, IsSpoilt = true }.Save(scratch["h.jsonl"]);
        Assert.Equal(1, (await Tool.Run("judge h.jsonl --as kv --html h.html", scratch.Path)).Status);
        var page = await Open($"file://{scratch["h.html"]}");
        await Expect(page.Locator(".calls .cited[data-about*='no order explains this']")).ToHaveCountAsync(1);
        await Expect(page.Locator(".calls .point").First).ToBeVisibleAsync();
        Assert.InRange(await page.Locator(".calls g").CountAsync(), 10, 100);
        await Shot(page, $"calls-{calls}");
        await page.Locator(".browser [tabindex]").PressAsync("Home");
        await Expect(page.Locator(".calls g").First)
            .ToHaveAttributeAsync("data-about", "process 0: put(\"first;\"); line 1; the nearest call that writes how the result ends");
        await page.GetByLabel("Key", new() { Exact = true }).SelectOptionAsync(new SelectOptionValue { Label = "3" });
        await Expect(page.Locator(".calls .cited")).ToHaveCountAsync(0);
        await page.GetByLabel("Go to line").FillAsync("1");
        await page.GetByLabel("Go to line").PressAsync("Enter");
        await Expect(page.Locator(".now")).ToContainTextAsync("put(\"first;\")");
        Assert.Empty(dashboard.Complaints);
    }
}
