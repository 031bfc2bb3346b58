using Microsoft.Playwright;

namespace Doorway.Client.Tests;

/// <summary>A real dashboard that also offers faulty protocols and one with hostile names, and a real Chromium when a test asks for one.</summary>
public sealed class DashboardFixture : IAsyncLifetime
{
    public const string Hostile = "</script><img src=x onerror=alert(1)>";

    private readonly Scratch folder = new();
    private Tool? tool;
    private IPlaywright? playwright;
    private IBrowser? browser;

    public string Url { get; private set; } = "";

    /// <summary>Further options of the command.</summary>
    public string Arguments { get; init; } = "";

    /// <summary>Whatever a page has thrown, logged as an error, or popped up.</summary>
    public List<string> Complaints { get; } = [];

    public async ValueTask InitializeAsync()
    {
        File.WriteAllText(
            folder["odd.cs"],
            File.ReadAllText(Repository.Path("examples/my-lock.cs"))
                .Replace("\"my-lock\"", $"\"{Hostile}\"")
                .Replace("\"yielding\"", $"\"{Hostile}\"")
        );
        foreach (var name in new[] { "throw-no-trace.cs", "stuck-between-calls.cs" })
            File.Copy(Repository.Path($"tests/Client/Data/faults/{name}"), folder[name]);
        foreach (var name in new[] { "Peterson.tla", "Peterson.cfg" })
            File.Copy(Repository.Path($"examples/pluscal/{name}"), folder[name]);
        tool = new($"dashboard --protocols {folder.Path} {Arguments}");
        Url = (await tool.Prints(@"is at (http\S+)")).Groups[1].Value;
    }

    public async Task<IPage> Open(string url)
    {
        var page = await NewPage();
        await page.GotoAsync(url);
        if (url.StartsWith("http", StringComparison.Ordinal))
            await page.WaitForSelectorAsync("body[data-ready]");
        return page;
    }

    public async Task<IPage> NewPage()
    {
        var chromium = Needs.Program("chromium", "chromium-browser", "google-chrome");
        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1280, Height = 800 },
            }
        );
        page.SetDefaultTimeout(90_000);
        Assertions.SetDefaultExpectTimeout(90_000);
        Complaints.Clear();
        page.PageError += (_, error) => Complaints.Add(error);
        page.Dialog += (_, dialog) => Complaints.Add(dialog.Message);
        page.Console += (_, message) => Complaints.AddRange(message.Type == "error" ? [message.Text] : []);
        return page;
    }

    /// <summary>With DOORWAY_SCREENSHOTS naming a folder, keeps a picture in each colour scheme.</summary>
    public static async Task Shot(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("DOORWAY_SCREENSHOTS") is not { } folder)
            return;
        foreach (var scheme in new[] { ColorScheme.Dark, ColorScheme.Light })
        {
            await page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await Task.Delay(300);
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}-{scheme}.png".ToLowerInvariant()), FullPage = true });
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
        if (tool is not null && !OperatingSystem.IsWindows())
            await tool.Signal("TERM").ContinueWith(_ => tool.Finish(), TaskScheduler.Default).Unwrap();
        tool?.Dispose();
        folder.Dispose();
    }
}
