using System.Text.RegularExpressions;
using static Microsoft.Playwright.Assertions;

namespace Doorway.Client.Tests;

/// <summary>What the page shows of each kind of run, while it goes on and afterwards.</summary>
[Collection(Lanes.Others)]
[Long]
public sealed class LiveViewTests(DashboardFixture dashboard) : IClassFixture<DashboardFixture>
{
    [Fact]
    public async Task An_object_has_calls_and_a_module_labels_and_a_finished_run_winds_back_to_its_fault()
    {
        var page = await dashboard.Open(dashboard.Url);
        await page.Start("Peterson");
        await page.Shows("#activity", "^Labels.*(raise|yield|wait)");
        await page.Shows("#legend", "raise");
        await Expect(page.Locator("#status")).Not.ToContainTextAsync("calls");

        await page.Start("ms-queue");
        await page.Shows("#activity", @"enqueue\(\d\)");
        await page.Shows("#activity", @"dequeue\(\) = \d");
        await page.Press("duplicate");
        await page.Shows("#incidents", "duplicate");
        await page.SelectOptionAsync("#slow", "5ms");
        await Needs.Eventually(async () => (double)(await page.State())["live"]!["slowdownMs"]! == 5, "the slowdown");
        await page.ReloadAsync();
        await Expect(page.Locator("#slow")).ToHaveValueAsync("5ms");
        var state = await page.Stop();
        await page.Shows("#remarks", "slowed from the page");
        await page.Shows("#status", $" {(long)state["report"]!["stats"]!["operations"]!:N0} calls");
        await page.Shows("#charts", "Throughput, whole run[1-9]");

        await page.SelectOptionAsync("#window", "0.02");
        await page.ClickAsync("#incidents button");
        var span = Regex.Match((await page.GetAttributeAsync("#timeline", "aria-label"))!, @"from (\S+) s to (\S+) s").Groups;
        Assert.InRange((double)state["report"]!["incidents"]![0]!["seconds"]!, double.Parse(span[1].Value), double.Parse(span[2].Value));
        await page.ClickAsync("#open");
        await Expect(page.Locator(".diagram .call").First).ToContainTextAsync(new Regex(@"(en|de)queue\("));
        await page.CloseAsync();
        Assert.Empty(dashboard.Complaints);
    }

    [Fact]
    public async Task A_lock_that_sends_messages_runs_from_the_page_and_survives_drops()
    {
        var page = await dashboard.Open(dashboard.Url);
        await page.Start("ricart-agrawala");
        await page.Press("drop");
        await page.Shows("#incidents", "drop");
        await DashboardFixture.Shot(page, "live-messages");
        var report = (await page.Stop())["report"]!;
        Assert.NotEqual("violated", (string?)report["verdict"]);
        Assert.True((long)report["stats"]!["traffic"]!["sent"]! > 0);
        await page.CloseAsync();
        Assert.Empty(dashboard.Complaints);
    }

    [Fact]
    public async Task A_double_click_starts_one_run_and_the_timeline_of_a_violation_has_two_inside()
    {
        var page = await dashboard.Open(dashboard.Url);
        await page.ClickAsync("#theme");
        await page.DblClickAsync("#show-violation");
        await page.Shows("#status", "bakery-no-flag violated");
        var live = (await page.State())["live"]!;
        Assert.Equal(2, (live["failing"] ?? live)["processes"]!.AsArray().Count(process => (string?)process!["section"] == "critical"));
        await Expect(page.Locator("#silos .chip.critical")).ToHaveCountAsync(2);
        await Expect(page.Locator("#runs tr", new() { HasText = "bakery-no-flag" })).ToHaveCountAsync(1);
        await page.ReloadAsync();
        await Expect(page.Locator("html")).ToHaveAttributeAsync("data-theme", "dark");
        await Expect(page.Locator("[name=buffer]")).ToBeDisabledAsync();
        Assert.Empty(dashboard.Complaints);

        // A file of the user's that has the name of a built-in protocol.
        using var scratch = new Scratch();
        File.WriteAllText(
            scratch["mine.cs"],
            File.ReadAllText(Repository.Path("examples/my-lock.cs")).Replace("\"my-lock\"", "\"bakery\"")
        );
        await Cli.Run($"check {scratch["mine.cs"]} --registers safe --trace {scratch["t.jsonl"]}");
        await page.SetInputFilesAsync("#file", scratch["t.jsonl"]);
        await page.Shows("#error", "does not have the trace's protocol.*from mine.cs");
        await page.CloseAsync();
    }
}
