using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Doorway.Client.Tests;

/// <summary>Each button that injects a fault, in a real browser, with what the fault then does.</summary>
[Collection(Lanes.Clusters)]
[Long]
public sealed class FaultControlTests
{
    [Fact]
    public async Task Faults_of_messages_and_processes_have_their_effect_now_or_where_they_are_aimed_and_the_command_repeats_them()
    {
        await using var dashboard = new DashboardFixture();
        await dashboard.InitializeAsync();
        var page = await dashboard.Open(dashboard.Url);
        foreach (var place in new[] { "", "doorway" })
        foreach (var kind in new[] { "drop", "duplicate", "partition" })
        {
            await page.Start("bakery");
            await page.Press(kind, place);
            await page.Shows("#status", "disturbed message");
            await page.Shows("#incidents", place == "" ? "protocol messages" : "protocol messages.*in its doorway section");
            await page.Shows("#command", $@"--inject '?{kind}(:\d)?(:20%)?@{place}");
        }

        await page.Start("bakery");
        await page.Press("add-silo");
        await Expect(page.Locator("#silos .card")).ToHaveCountAsync(4);
        await page.Press("random");
        await page.Shows("#command", "--inject add-silo@.* --inject random@");
        await Expect(page.Locator("#incidents .fault").Nth(1)).ToBeVisibleAsync();

        await page.Start("bakery");
        await Expect(page.Locator("#silos .card")).ToHaveCountAsync(3);
        await page.SelectOptionAsync("#aim-process", "0");
        await page.Press("pause-process");
        await page.StandsStill(0);
        await page.SelectOptionAsync("#aim-process", "1");
        await page.Press("stop-process", "critical");
        await page.Shows("#incidents", "process 1 stopped in its critical section");
        await Expect(page.Locator("#aim-process option[value='1']")).ToBeDisabledAsync();
        var again = await page.APIRequest.PostAsync(
            page.Url.Replace("/runs", "/api/runs") + "/inject",
            new() { DataObject = new { value = "stop-process:1@0s" } }
        );
        Assert.Contains("process 1 was down already", await again.TextAsync());
        await page.SelectOptionAsync("#aim-process", "2");
        await page.Press("pause-process", "critical");
        await page.Shows("#incidents", "told process 2 to pause for 2s, while process 2 was in its critical section");
        await page.StandsStill(2);
        var report = (await page.Stop())["report"]!;
        await page.Shows("#suffered", @"^Under 3 faults: .* Other incidents: .*missed \(1\)");

        var repeated = await Cli.Run($"{await page.Command()} --json");
        static IEnumerable<string> Deeds(System.Text.Json.Nodes.JsonNode run) =>
            run["incidents"]!.AsArray().Where(each => (string?)each!["kind"] != "missed").Select(each => (string)each!["message"]!).Order();
        Assert.Equal(Deeds(report), Deeds(repeated.Json));
        Assert.Empty(dashboard.Complaints);
    }

    [Fact]
    public Task A_silo_is_paused_and_killed_and_the_next_run_has_all_three_again() => Kill(["critical"]);

    [Soak]
    [Fact]
    public Task So_do_ten_runs_in_a_row_each_with_a_kill() => Kill(["", "", "", "doorway", "", "", "critical", "", "", ""]);

    [Soak]
    [Fact]
    public async Task Each_fault_of_a_real_lock_has_its_effect_and_the_page_has_its_holder()
    {
        using var redis = await RedisCluster.Start();
        await using var browser = new DashboardFixture();
        await browser.InitializeAsync();
        async Task On(Func<IPage, Task> visit)
        {
            using var tool = new Tool(
                $"run {Repository.Path("examples/real/redis-lock.cs")} --service redis={redis.Address} --adversary none --duration 5min --dashboard"
            );
            var page = await browser.Open((await tool.Prints(@"is at (http\S+)")).Groups[1].Value);
            await page.Shows("#activity", @"Held by.*process \d, for");
            await page.Shows("#command", "--adversary none");
            await visit(page);
            Assert.Empty(browser.Complaints);
            await page.CloseAsync();
            await tool.Signal("TERM");
            await tool.Finish();
        }

        await On(async page =>
        {
            await page.SelectOptionAsync("#aim-process", "0");
            await page.Press("pause-process", "critical");
            await page.StandsStill(0);
            await page.SelectOptionAsync("#aim-process", "1");
            await page.Press("cut-link", "doorway");
            await page.StandsStill(1);
            await page.SelectOptionAsync("#aim-process", "2");
            await page.Press("reset-link");
            await page.Shows("#incidents", "the link of process 2 is reset");
            await page.Press("skew-clock");
            await page.Shows("#incidents", "the clock of process 2 is 3600 s ahead");
            await page.Press("kill-silo");
            await page.Shows("#silos", "silo-2 is down");
            await page.Shows("#incidents", "process 2 was started again");
            await page.Press("slow-link");
            await page.Shows("#command", @"reset-link:2@.*skew-clock:2:.*kill-silo:2@.*slow-link:2:250ms@");
        });
        await On(async page =>
        {
            await page.Press("pause-silo", "critical");
            await page.Shows("#silos", "is paused");
            await page.Shows("#viewer .trials", "two inside once the holder is paused");
            Assert.Equal(1, (await Tool.Run(await page.Command())).Status);
        });
    }

    private static async Task Kill(string[] places)
    {
        Needs.Linux();
        await using var dashboard = new DashboardFixture { Arguments = "--isolate" };
        await dashboard.InitializeAsync();
        var page = await dashboard.Open(dashboard.Url);
        foreach (var (k, place) in places.Index())
        {
            await page.Start("bakery");
            await Expect(page.Locator("#silos h2")).ToHaveTextAsync(["silo-0", "silo-1", "silo-2"]);
            await page.SelectOptionAsync(place == "" ? "#aim-silo" : "#aim-process", $"{k % 3}");
            await page.Press("kill-silo", place);
            await page.Shows("#silos .card.down", $"silo-{k % 3} is downIts registers have lost their values.*p{k % 3} (down|crashed)");
            await Expect(page.Locator($"#aim-silo option[value='{k % 3}']")).ToBeDisabledAsync();
            await page.Shows("#incidents", $"found crashed with silo-{k % 3}, last seen in its {place}");
            await page.Shows("#command", $"--inject '?kill-silo:{k % 3}@{place}");
            Assert.Equal("holds", (string?)(await page.Stop())["report"]!["verdict"]);
        }

        await page.Start("bakery");
        await Expect(page.Locator("#silos h2")).ToHaveTextAsync(["silo-0", "silo-1", "silo-2"]);
        await Expect(page.Locator("#cluster")).ToHaveTextAsync("on 3 isolated silos");
        await page.SelectOptionAsync("#aim-silo", "1");
        await page.Press("pause-silo");
        await page.Shows("#incidents", "paused silo-1 for 2s");
        await page.StandsStill(1);
        Assert.Empty(dashboard.Complaints);
    }
}
