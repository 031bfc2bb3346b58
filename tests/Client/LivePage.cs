using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Doorway.Client.Tests;

/// <summary>What a visitor does with a run's page.</summary>
internal static class LivePage
{
    /// <summary>Starts a run whose steps are quick, and waits until it moves.</summary>
    public static async Task Start(this IPage page, string protocol)
    {
        var before = page.Url;
        await page.SelectOptionAsync("[name=protocol]", protocol);
        await page.EvaluateAsync(
            "() => { const { delay, adversary } = document.forms.choices; delay.value = '200us'; adversary.value = 'none'; }"
        );
        await page.ClickAsync("button[value=run]");
        await Expect(page).Not.ToHaveURLAsync(before);
        await page.Shows("#status", $@"^{protocol} running · .* [1-9]\d+ (entries|calls|steps)");
    }

    public static Task Shows(this IPage page, string selector, string pattern) =>
        Expect(page.Locator(selector)).ToContainTextAsync(new Regex(pattern));

    public static async Task Press(this IPage page, string kind, string place = "")
    {
        await page.SelectOptionAsync("#aim-place", place);
        await page.ClickAsync($"#faults [value={kind}]");
    }

    public static async Task<JsonNode> Stop(this IPage page)
    {
        await page.ClickAsync("#stop");
        await Expect(page.Locator("#stop")).ToBeHiddenAsync();
        return await page.State();
    }

    public static async Task<JsonNode> State(this IPage page) =>
        JsonNode.Parse(await page.EvaluateAsync<string>("fetch(`/api${location.pathname}`).then((answer) => answer.text())"))!;

    /// <summary>Waits until the timeline has a stretch of nearly two seconds in which the process did nothing.</summary>
    public static Task StandsStill(this IPage page, int process) =>
        Needs.Eventually(
            async () =>
            {
                var live = (await page.State())["live"]!;
                var times = live["timeline"]!
                    .AsArray()
                    .Where(change => (int)change!["p"]! == process)
                    .Select(change => (double)change!["t"]!)
                    .ToList();
                return times.Zip(times.Skip(1).Append((double)live["timelineTo"]!)).Any(pair => pair.Second - pair.First > 1.8);
            },
            $"a pause of process {process}"
        );

    /// <summary>The arguments of the command that is shown.</summary>
    public static async Task<string> Command(this IPage page) =>
        (await page.TextContentAsync("#command"))!["doorway ".Length..].Replace("'", "");
}
