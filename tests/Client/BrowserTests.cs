using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Doorway.Client.Tests;

public sealed class BrowserTests(DashboardFixture dashboard) : IClassFixture<DashboardFixture>, IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task A_visitor_runs_the_bakery_injects_a_fault_breaks_it_steps_through_and_takes_the_view_away()
    {
        var page = await dashboard.Open(dashboard.Url);
        await Shot(page, "empty");
        await page.ClickAsync("#show-bakery");
        await Expect(page.Locator("#status")).ToContainTextAsync(new Regex(@"bakery running · .* [1-9]\d+ entries"));
        await Expect(page.Locator("#command")).ToContainTextAsync("doorway run bakery -n 3 --delay pareto:1ms");
        await Expect(page.Locator("#silos .card")).ToHaveCountAsync(3);
        await Expect(page.Locator("#silos")).ToContainTextAsync(new Regex(@"num\[1\] = \d"));
        await Expect(page.GetByText("Kill a silo")).ToBeDisabledAsync();
        await page.ClickAsync("text=Stop a process");
        await Expect(page.Locator("#incidents")).ToContainTextAsync("its registers were reset");
        await Expect(page.Locator("#command")).ToContainTextAsync("--inject stop-process@");
        await Shot(page, "live");
        await page.SelectOptionAsync("#slow", "5ms");
        await page.ClickAsync("#stop");
        await Expect(page.Locator("#tiles .badge.holds")).ToHaveCountAsync(2);

        await page.ClickAsync("#show-violation");
        await Expect(page.Locator(".finding")).ToContainTextAsync("entered its critical section while");
        await page.ClickAsync("#shrink");
        await Expect(page.Locator("#viewer")).ToContainTextAsync("shrunk from");
        await Shot(page, "violation");
        await StepThrough(page, "Tickets.cs");

        await (await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("text=Download the trace"))).SaveAsAsync(scratch["t.jsonl"]);
        Assert.Equal(1, (await Cli.Run($"replay {scratch["t.jsonl"]}")).Status);
        await (await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("text=Download this view"))).SaveAsAsync(scratch["view.html"]);
        Assert.Empty(dashboard.Complaints);
        await StepThrough(await dashboard.Open($"file://{scratch["view.html"]}"), "Tickets.cs");
        Assert.Empty(dashboard.Complaints);
    }

    [Fact]
    public async Task An_exported_counterexample_needs_no_server_and_shows_its_flicker_or_its_loop()
    {
        var page = await Exported("check peterson --registers safe");
        await Expect(page.Locator(".diagram text.flicker")).ToHaveCountAsync(1);
        await Shot(page, "flicker");
        await StepThrough(page, "Peterson.cs");
        page = await Exported("check one-bit -n 2 --property lockout-freedom");
        await Expect(page.Locator(".diagram")).ToContainTextAsync("steps 3 to 13 repeat");
        await Shot(page, "loop");
        Assert.Empty(dashboard.Complaints);
    }

    [Fact]
    public async Task Of_a_long_trace_with_many_processes_only_what_is_in_sight_is_drawn()
    {
        var page = await Exported("simulate bakery -n 32 --schedules 1 --steps 1000000 --seed 1");
        await page.Keyboard.PressAsync("Home");
        await page.Keyboard.PressAsync("PageDown");
        await Expect(page.Locator(".now")).ToContainTextAsync("Step 11 of 1,00");
        Assert.InRange(await page.Locator(".diagram *").CountAsync(), 50, 1000);
    }

    [Fact]
    public async Task Names_stay_text_and_a_refusal_is_shown()
    {
        var page = await dashboard.Open(dashboard.Url);
        await page.SelectOptionAsync("[name=protocol]", new SelectOptionValue { Value = DashboardFixture.Hostile });
        await page.SelectOptionAsync("[name=registers]", "safe");
        await page.ClickAsync("text=Check all schedules");
        await Expect(page.Locator("#viewer h2").First).ToContainTextAsync(DashboardFixture.Hostile);
        await (await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("text=Download this view"))).SaveAsAsync(scratch["view.html"]);
        await page.FillAsync("[name=delay]", "<img src=x>");
        await page.ClickAsync("button[value=run]");
        await Expect(page.Locator("#error")).ToContainTextAsync("'<img src=x>' is not a length of time");
        await Shot(page, "error");
        var saved = await dashboard.Open($"file://{scratch["view.html"]}");
        await Expect(saved.Locator("h2").First).ToContainTextAsync(DashboardFixture.Hostile);
        Assert.Equal((0, 0), (await page.Locator("img").CountAsync(), await saved.Locator("img").CountAsync()));
        Assert.Empty(dashboard.Complaints);
    }

    [Fact]
    public async Task An_error_and_a_stuck_object_can_be_stepped_through()
    {
        var page = await dashboard.Open(dashboard.Url);
        await page.SelectOptionAsync("[name=protocol]", "stuck-between-calls");
        await page.ClickAsync("text=Check all schedules");
        await Expect(page.Locator("#remarks")).ToContainTextAsync("not reached: stuck-between-calls.cs:");
        await page.ClickAsync("#open");
        await Expect(page.Locator(".finding")).ToContainTextAsync("can get stuck for good");
        await Shot(page, "stuck");
        await page.SelectOptionAsync("[name=protocol]", "throw-no-trace");
        await page.ClickAsync("text=Check all schedules");
        await Expect(page.Locator(".finding")).ToContainTextAsync("threw InvalidOperationException");
        await Expect(page.Locator(".now")).ToContainTextAsync("read owner = 1; error");
        await Shot(page, "exception");
        Assert.Empty(dashboard.Complaints);
    }

    [Fact]
    public async Task An_experiments_report_has_its_matrix_and_its_plots()
    {
        File.WriteAllText(
            scratch["e.yaml"],
            "engine: check\nprotocols: [peterson, one-bit]\nmatrix: {registers: [atomic, regular, safe]}\nexpect: holds\n"
        );
        await Cli.Run($"experiment {scratch["e.yaml"]} --out {scratch["out"]}");
        var page = await dashboard.Open($"file://{scratch["out/report.html"]}");
        await Expect(page.Locator(".matrix .unexpected a")).ToHaveCountAsync(2);
        await Expect(page.Locator("polyline")).ToHaveCountAsync(2);
        await Shot(page, "experiment");
    }

    public void Dispose() => scratch.Dispose();

    private static async Task StepThrough(IPage page, string file)
    {
        await Expect(page.Locator(".diagram .overlap")).ToHaveCountAsync(1);
        await Expect(page.Locator(".viewer h2")).ToContainTextAsync(file);
        await Expect(page.Locator(".source .current")).ToContainTextAsync("await");
        await page.Keyboard.PressAsync("Home");
        await page.Keyboard.PressAsync("ArrowRight");
        await Expect(page.Locator(".now")).ToContainTextAsync("Step 2 of");
        await page.Keyboard.PressAsync("End");
        await Expect(page.Locator(".now")).ToContainTextAsync("enter");
    }

    /// <summary>With DOORWAY_SCREENSHOTS naming a folder, keeps a picture in each colour scheme.</summary>
    private static async Task Shot(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("DOORWAY_SCREENSHOTS") is not { } folder)
            return;
        foreach (var scheme in new[] { ColorScheme.Dark, ColorScheme.Light })
        {
            await page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await Task.Delay(300);
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}-{scheme}.png".ToLowerInvariant()) });
        }
    }

    private async Task<IPage> Exported(string command)
    {
        await Cli.Run($"{command} --trace {scratch["t.jsonl"]}");
        await Cli.Run($"replay {scratch["t.jsonl"]} --html {scratch["t.html"]}");
        return await dashboard.Open($"file://{scratch["t.html"]}");
    }
}
