using System.Net;
using System.Net.Http.Json;
using System.Text.RegularExpressions;
using static Doorway.Client.Tests.DashboardFixture;
using static Microsoft.Playwright.Assertions;

namespace Doorway.Client.Tests;

/// <summary>The dashboard of a shared cluster, in a real browser, while others use that cluster.</summary>
[Collection(Lanes.Others)]
[Long]
public sealed class ClusterPageTests(DashboardFixture browser) : IClassFixture<DashboardFixture>
{
    [Soak]
    [Fact]
    public async Task Runs_and_cells_from_other_terminals_are_listed_open_by_their_addresses_and_outlast_their_tools()
    {
        Needs.Linux();
        using var scratch = new Scratch();
        using var http = new HttpClient();
        File.WriteAllText(
            scratch["odd.cs"],
            File.ReadAllText(Repository.Path("examples/my-lock.cs")).Replace("\"my-lock\"", $"\"{Hostile}\"")
        );
        using var cluster = await RedisCluster.Start(2, $"--protocols {scratch.Path}");
        var at = $"--redis {cluster.Address}";
        using var dashboard = new Tool($"dashboard {at}");
        var url = (await dashboard.Prints(@"is at (http\S+)")).Groups[1].Value;
        var list = await browser.Open(url);
        await Expect(list.Locator("#roster")).ToContainTextAsync(new Regex(@"silo-0active[\d.]+%\d+ MB.*silo-1active"));
        await Shot(list, "cluster-idle");
        async Task<string> AddressOf(string row) =>
            url + await list.Locator("#runs tr", new() { HasTextRegex = new(row) }).Locator("a").GetAttributeAsync("href");

        using var run = new Tool($"run bakery -n 4 --duration 1h {at}");
        var address = await AddressOf("bakery.*running");
        var page = await browser.Open(address);
        await Expect(page.Locator("#status")).ToContainTextAsync(new Regex(@"bakery running · .* [1-9]\d+ entries"));
        await Expect(page.Locator("#silos")).ToContainTextAsync(new Regex(@"num\[3\] = \d"));
        await Expect(page.Locator("[name=processes]")).ToHaveValueAsync("4");
        await page.Shows("#fault-note", "can only be watched");
        await Expect(page.Locator("#controls")).ToBeHiddenAsync();
        await Shot(page, "cluster-live");
        Assert.Equal(
            HttpStatusCode.Forbidden,
            (await http.PostAsJsonAsync($"{address.Replace("/runs", "/api/runs")}/stop", new { })).StatusCode
        );
        await run.Signal("TERM");
        Assert.Equal(0, (await run.Finish()).Status);
        await Expect(page.Locator("#status .holds")).ToBeVisibleAsync();

        Assert.Equal(1, (await Cli.Run($"run peterson --registers safe --duration 2min {at}")).Status);
        Assert.Equal(1, (await Cli.Run($"run {scratch["odd.cs"]} --registers safe --duration 2min {at}")).Status);
        File.WriteAllText(scratch["study.yaml"], "engine: check\nprotocols: [hyman]\nmatrix: {registers: [atomic, safe]}\n");
        await Cli.Run($"experiment {scratch["study.yaml"]} --out {scratch["out"]} {at}");
        foreach (var row in new[] { "peterson.*violated", "hyman.*cell of study, registers safe.*violated" })
        {
            await page.GotoAsync(await AddressOf(row));
            await Expect(page.Locator(".diagram .overlap")).ToHaveCountAsync(1);
        }

        await Shot(page, "cluster-cell");

        // The dashboard does not have this protocol, so it can only tell the steps.
        await page.GotoAsync(await AddressOf("onerror.*violated"));
        await Expect(page.Locator("#viewer")).ToContainTextAsync(new Regex("--protocols.*odd.cs:"));
        await Shot(page, "cluster-story");
        Assert.Equal((0, 0), (await page.Locator("img").CountAsync(), await list.Locator("img").CountAsync()));
        await page.GotoAsync(address);
        await Expect(page.Locator("#tiles .badge.holds")).ToHaveCountAsync(2);
        Assert.Empty(browser.Complaints);

        cluster.Silos[1].Kill();
        await Expect(list.Locator("#roster")).ToContainTextAsync("silo-1dead");
        await dashboard.Signal("TERM");
        await dashboard.Finish();
    }
}
