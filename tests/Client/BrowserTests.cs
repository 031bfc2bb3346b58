using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Doorway.Client.Tests.DashboardFixture;
using static Microsoft.Playwright.Assertions;

namespace Doorway.Client.Tests;

/// <summary>Each test has a dashboard of its own, as a page opens on the latest run.</summary>
[Collection(Lanes.Others)]
[Long]
public sealed class BrowserTests : IAsyncLifetime
{
    private readonly DashboardFixture dashboard = new();
    private readonly Scratch scratch = new();

    [Soak]
    [Fact]
    public async Task A_visitor_runs_the_bakery_injects_a_fault_breaks_it_steps_through_and_takes_the_view_away()
    {
        var page = await dashboard.Open(dashboard.Url);
        await Shot(page, "empty");
        await page.ClickAsync("#show-bakery");
        await Expect(page.Locator("#status")).ToContainTextAsync(new Regex(@"bakery running · .* [1-9]\d+ entries"));
        await Expect(page.Locator("#command")).ToContainTextAsync("doorway run bakery -n 3 --delay pareto:1ms");
        await Expect(page.Locator("#silos .card")).ToHaveCountAsync(3);
        await Expect(page.Locator("#charts canvas")).ToHaveCountAsync(4);
        await Expect(page.Locator("#silos")).ToContainTextAsync(new Regex(@"num\[1\] = \d"));
        await Expect(page.GetByText("Kill a silo")).ToBeDisabledAsync();
        await page.Shows("#fault-note", "add --isolate");
        await page.SelectOptionAsync("#aim-silo", new SelectOptionValue { Label = "silo-2" });
        await page.ClickAsync("text=Duplicate 20%");
        await Expect(page.Locator("#incidents")).ToContainTextAsync("20% of silo-2's protocol messages");
        await page.SelectOptionAsync("#aim-process", "1");
        await page.ClickAsync("text=Stop a process");
        await Expect(page.Locator("#incidents")).ToContainTextAsync("process 1 stopped");
        await Expect(page.Locator("#incidents")).ToContainTextAsync("its registers were reset");
        await Expect(page.Locator("#command")).ToContainTextAsync("--inject stop-process:1@");
        await Shot(page, "live");
        await page.SelectOptionAsync("#slow", "5ms");
        await page.ClickAsync("#stop");
        await Expect(page.Locator("#tiles .badge.holds")).ToHaveCountAsync(2);
        await Expect(page.Locator("#tiles .verdict").First).ToHaveTextAsync("holds sampled");
        await Shot(page, "verdicts");

        await page.ClickAsync("#show-violation");
        await Expect(page.Locator(".finding")).ToContainTextAsync("entered its critical section while");
        await page.ClickAsync("#shrink");
        await Expect(page.Locator("#viewer")).ToContainTextAsync("shrunk from");
        await Shot(page, "violation");
        await StepThrough(page, "BakeryNoFlag.cs");

        await (await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("text=Download the trace"))).SaveAsAsync(scratch["t.jsonl"]);
        Assert.Equal(1, (await Cli.Run($"replay {scratch["t.jsonl"]}")).Status);
        await (await page.RunAndWaitForDownloadAsync(() => page.ClickAsync("text=Download this view"))).SaveAsAsync(scratch["view.html"]);
        Assert.Empty(dashboard.Complaints);
        await StepThrough(await dashboard.Open($"file://{scratch["view.html"]}"), "BakeryNoFlag.cs");
        Assert.Empty(dashboard.Complaints);
    }

    [Soak]
    [Fact]
    public async Task The_form_takes_every_choice_and_follows_the_run_that_is_shown()
    {
        var page = await dashboard.Open(dashboard.Url);
        await page.SelectOptionAsync("[name=protocol]", "bakery");
        await page.FillAsync("[name='parameter:overtakes']", "2");
        await page.ClickAsync("#families summary");
        await page.SelectOptionAsync("[name='family:num']", "regular");
        await page.ClickAsync("#for-run summary");
        await page.SelectOptionAsync("[name=adversary]", "random");
        await page.CheckAsync("[name=durable]");
        await page.CheckAsync("[name=restart]");
        await page.FillAsync("[name=duration]", "300ms");
        await page.ClickAsync("button[value=run]");
        await Expect(page.Locator("#command"))
            .ToContainTextAsync(new Regex("--param overtakes=2 --registers num=regular .* --adversary random --durable --restart"));
        await Expect(page.Locator("#status .holds")).ToBeVisibleAsync();
        await page.SelectOptionAsync("[name=protocol]", "buffer");
        await page.UncheckAsync("[name=restart]");
        await page.ClickAsync("button[value=run]");
        await Expect(page.Locator("#status")).ToContainTextAsync("buffer");

        await page.GoBackAsync();
        await Expect(page.Locator("[name=protocol]")).ToHaveValueAsync("bakery");
        foreach (
            var (name, value) in new[]
            {
                ("parameter:overtakes", "2"),
                ("family:num", "regular"),
                ("adversary", "random"),
                ("duration", "300ms"),
            }
        )
            await Expect(page.Locator($"[name='{name}']")).ToHaveValueAsync(value);
        await Expect(page.Locator("[name=restart]")).ToBeCheckedAsync();
        await Expect(page.Locator("[name=seed]")).ToHaveValueAsync("");
        await Shot(page, "form");
        Assert.Empty(dashboard.Complaints);
    }

    [Soak]
    [Fact]
    public async Task The_form_has_a_modules_settings_only_for_a_module_and_a_required_basis_lowers_a_verdict()
    {
        var page = await dashboard.Open(dashboard.Url);
        await Expect(page.Locator("#module")).ToBeHiddenAsync();
        await page.SelectOptionAsync("[name=protocol]", "Peterson");
        await page.FillAsync("[name=config]", "SPECIFICATION Spec\nINVARIANT TypeOK");
        await page.FillAsync("[name=critical]", "cs");
        await page.CheckAsync("[name=split]");
        await page.SelectOptionAsync("[name=registers]", "safe");
        await page.FillAsync("[name=property]", "exclusion");
        await page.ClickAsync("text=Check all schedules");
        await Expect(page.Locator("#command")).ToContainTextAsync("--property exclusion --config pasted-config --critical cs --split");
        await Expect(page.Locator(".finding")).ToContainTextAsync("entered its critical section while");
        await page.ReloadAsync();
        await Expect(page.Locator("[name=config]")).ToHaveValueAsync("SPECIFICATION Spec\nINVARIANT TypeOK");
        await Shot(page, "module");

        await page.SelectOptionAsync("[name=protocol]", "peterson");
        await Expect(page.Locator("#module")).ToBeHiddenAsync();
        await page.SelectOptionAsync("[name=registers]", "");
        await page.FillAsync("[name=duration]", "300ms");
        await page.ClickAsync("#scenario summary");
        await page.SelectOptionAsync("[name=require]", "exhaustive");
        await page.ClickAsync("button[value=run]");
        await Expect(page.Locator("#command")).ToContainTextAsync("doorway run peterson -n 2 --require exhaustive");
        await Expect(page.Locator("#status .inconclusive")).ToBeVisibleAsync();
        await Expect(page.Locator("#runs tr").First).ToContainTextAsync("inconclusive");
        await page.ClickAsync("#for-run summary");
        await page.ClickAsync("#for-check summary");
        await Shot(page, "unfolded");
        Assert.Empty(dashboard.Complaints);
    }

    [Soak]
    [Fact]
    public async Task A_trace_file_opens_in_the_page_with_its_lines_whole_and_its_sections_named_for_what_they_are()
    {
        var page = await dashboard.Open(dashboard.Url);
        await Cli.Run($"simulate bakery -n 2 --schedules 1 --steps 40 --scheduler uniform --seed 1 --trace {scratch["lock.jsonl"]}");
        await page.SetInputFilesAsync("#file", scratch["lock.jsonl"]);
        await Expect(page.Locator("#status")).ToContainTextAsync("bakery");
        await Expect(page.Locator("#viewer .swatch.exit")).ToBeVisibleAsync();
        Assert.Equal(
            4,
            await page.EvaluateAsync<int>(
                "new Set([...document.querySelectorAll('#viewer .swatch')].map(each => getComputedStyle(each).backgroundColor)).size"
            )
        );
        Assert.Equal(
            1,
            await page.EvaluateAsync<int>(
                "new Set([...document.querySelectorAll('.source > div')].map(line => Math.round(line.getBoundingClientRect().height))).size"
            )
        );
        await Shot(page, "file");

        await Cli.Run($"check mailbox-naive --trace {scratch["object.jsonl"]}");
        await page.SetInputFilesAsync("#file", scratch["object.jsonl"]);
        await Expect(page.Locator("#viewer h2").First).ToContainTextAsync("mailbox-naive");
        await Expect(page.Locator(".diagram")).ToContainTextAsync("idle");
        await Expect(page.Locator(".diagram")).Not.ToContainTextAsync("noncritical");
        Assert.Empty(dashboard.Complaints);

        File.WriteAllText(scratch["odd.jsonl"], File.ReadAllText(scratch["lock.jsonl"]).Replace("\"bakery\"", "\"<img src=x>\""));
        await page.SetInputFilesAsync("#file", scratch["odd.jsonl"]);
        await Expect(page.Locator("#error")).ToContainTextAsync("'<img src=x>'");
        Assert.Equal(0, await page.Locator("img").CountAsync());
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

    [Soak]
    [Fact]
    public async Task A_block_points_at_all_its_registers_and_readers_may_be_inside_together()
    {
        var page = await Exported($"check {Repository.Path("tests/Shared/Bank.cs")} -n 2 --param split=1 --property linearizability");
        await Expect(page.Locator(".now")).ToContainTextAsync("atomic {read coins[2]");
        await Expect(page.Locator(".diagram")).ToContainTextAsync("coins[0]");
        await Shot(page, "blocks");
        page = await Exported("check readers-writer --property lockout-freedom --fairness strong");
        await Expect(page.Locator(".diagram rect.shared").First).ToBeVisibleAsync();
        await Expect(page.Locator(".diagram rect.overlap")).ToHaveCountAsync(0);
        await Shot(page, "shared");
        Assert.Empty(dashboard.Complaints);
    }

    [Soak]
    [Fact]
    public async Task A_weak_memory_is_chosen_in_the_form_and_the_viewer_shows_the_buffers()
    {
        var page = await dashboard.Open(dashboard.Url);
        await page.SelectOptionAsync("[name=protocol]", "peterson");
        await page.ClickAsync("#scenario summary");
        await page.SelectOptionAsync("[name=memory]", "pso");
        await page.FillAsync("[name=buffer]", "3");
        await page.FillAsync("[name=fences]", "Peterson.cs:20, critical-section");
        await page.ClickAsync("text=Check all schedules");
        await Expect(page.Locator("#command"))
            .ToContainTextAsync("--memory pso --buffer 3 --fence Peterson.cs:20 --fence critical-section");
        await Expect(page.Locator(".diagram rect.stay").First).ToBeVisibleAsync();
        await Expect(page.Locator(".diagram")).ToContainTextAsync("flush");
        await Shot(page, "buffers");
        page = await Exported("check peterson --memory tso");
        await Expect(page.Locator(".now")).ToContainTextAsync("read flag[0] = false (stale)");
        await Expect(page.Locator(".buffers")).ToContainTextAsync("process 0 has flag[0] := true, turn := 1; process 1 has");
        await Shot(page, "stale");
        Assert.Empty(dashboard.Complaints);
    }

    [Soak]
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
        await page.ClickAsync("#for-run summary");
        await page.FillAsync("[name=delay]", "<img src=x>");
        await page.ClickAsync("button[value=run]");
        await Expect(page.Locator("#error")).ToContainTextAsync("'<img src=x>' is not a length of time");
        await Shot(page, "error");
        var saved = await dashboard.Open($"file://{scratch["view.html"]}");
        await Expect(saved.Locator("h2").First).ToContainTextAsync(DashboardFixture.Hostile);
        Assert.Equal((0, 0), (await page.Locator("img").CountAsync(), await saved.Locator("img").CountAsync()));
        Assert.Empty(dashboard.Complaints);
    }

    [Soak]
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
        await page.ClickAsync("button[value=run]");
        await page.Shows("#command", @"doorway run \S+/throw-no-trace.cs:throw-no-trace ");
        await Expect(page.Locator(".finding")).ToContainTextAsync("threw InvalidOperationException");
        await Expect(page.Locator("#run .badge.error")).ToHaveCountAsync(2);
        Assert.Empty(dashboard.Complaints);
    }

    [Fact]
    public async Task The_viewer_draws_messages_as_arrows_with_losses_and_ticks()
    {
        await Cli.Run($"replay {Repository.Path("tests/Client/Data/messages/renewal.jsonl")} --html {scratch["stored.html"]}");
        var page = await dashboard.Open($"file://{scratch["stored.html"]}");
        await Expect(page.Locator(".diagram .flight.received title").Last).ToHaveTextAsync("Grant from 0 to 2: received");
        await Expect(page.Locator(".diagram .tick").First).ToBeAttachedAsync();
        await Shot(page, "messages");
        page = await Exported("check ricart-agrawala --losses 1 --param rounds=1 --property deadlock-freedom");
        await Expect(page.Locator(".diagram .flight.lost title")).ToContainTextAsync(": lost");
        await Shot(page, "lost-message");
    }

    public ValueTask InitializeAsync() => dashboard.InitializeAsync();

    public async ValueTask DisposeAsync()
    {
        await dashboard.DisposeAsync();
        scratch.Dispose();
    }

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

    private async Task<IPage> Exported(string command)
    {
        await Cli.Run($"{command} --trace {scratch["t.jsonl"]}");
        await Cli.Run($"replay {scratch["t.jsonl"]} --html {scratch["t.html"]}");
        return await dashboard.Open($"file://{scratch["t.html"]}");
    }
}
