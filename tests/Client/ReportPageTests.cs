using static Microsoft.Playwright.Assertions;

namespace Doorway.Client.Tests;

/// <summary>An experiment's report, as a file in a browser.</summary>
[Collection(Lanes.Others)]
[Long]
public sealed class ReportPageTests : IAsyncDisposable
{
    private readonly DashboardFixture browser = new();
    private readonly Scratch scratch = new();

    [Fact]
    public async Task It_opens_with_its_answer_draws_its_charts_and_leads_to_each_viewer()
    {
        File.WriteAllText(
            scratch["e.yaml"],
            "engine: [check, run]\nprotocols: [peterson, one-bit]\nproperties: exclusion\nprocesses: 2\nduration: 300ms\nrepeat: 2\n"
                + "inject: drop:10%@100ms\nmatrix: {registers: [atomic, safe]}\nplot: {x: registers, series: protocol, facet: engine, y: [states, throughput]}\n"
                + "expect: {engine: check, verdict: holds}\n"
        );
        await Cli.Run($"experiment {scratch["e.yaml"]} --out {scratch["out"]}");
        var page = await browser.Open($"file://{scratch["out/report.html"]}");
        await Expect(page.Locator("#answer")).ToContainTextAsync("peterson violates exclusion");
        await Expect(page.Locator("#settings")).ToContainTextAsync("duration300ms");
        await Expect(page.Locator("#plots canvas")).ToHaveCountAsync(2);
        await page.CheckAsync("#plots label:text-is('messages') input");
        await Expect(page.Locator("#plots canvas")).ToHaveCountAsync(3);
        await Expect(page.Locator("#timelines canvas")).ToHaveCountAsync(2);
        await DashboardFixture.Shot(page, "experiment");
        await page.ClickAsync(".matrix a .unexpected");
        await Expect(page.Locator(".diagram text.flicker")).ToHaveCountAsync(1);
        Assert.Empty(browser.Complaints);
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        scratch.Dispose();
    }
}
