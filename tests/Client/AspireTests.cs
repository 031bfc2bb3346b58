using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Doorway.Silo;
using static Microsoft.Playwright.Assertions;

namespace Doorway.Client.Tests;

[Collection(Lanes.Clusters)]
[Long]
public sealed class AspireTests(DashboardFixture browser) : IClassFixture<DashboardFixture>
{
    [Soak]
    [Fact]
    public async Task One_command_starts_a_cluster_whose_violation_shows_in_Aspires_dashboard()
    {
        Needs.Linux();
        Needs.Program("redis-server");
        static string Address() => $"http://localhost:{SiloSettings.FreePort()}";
        var web = Address();
        using var host = new Tool(
            "dotnet",
            $"run --project {Repository.Path("deploy/aspire")} --no-launch-profile",
            null,
            [
                ("ASPNETCORE_URLS", web),
                ("ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL", Address()),
                ("ASPIRE_RESOURCE_SERVICE_ENDPOINT_URL", Address()),
                ("ASPIRE_ALLOW_UNSECURED_TRANSPORT", "true"),
                ("ASPIRE_DASHBOARD_TELEMETRY_OPTOUT", "true"),
                ("ASPIRE_VERSION_CHECK_DISABLED", "true"),
            ]
        );
        try
        {
            var login = (await host.Prints(@"http://\S+/login\?t=\w+")).Value;
            var url = (await host.Prints(@"Doorway's dashboard is at (http\S+)")).Groups[1].Value;
            using var http = new HttpClient();
            await Needs.Eventually(
                async () => JsonNode.Parse(await http.GetStringAsync($"{url}/api/cluster"))!["silos"]!.AsArray().Count == 3,
                "three silos"
            );
            (await http.PostAsJsonAsync($"{url}/api/runs", new { protocol = "bakery-no-flag" })).EnsureSuccessStatusCode();

            var page = await browser.NewPage();
            await page.GotoAsync(login);
            await Expect(page.GetByText("silo-2").First).ToBeVisibleAsync();
            await DashboardFixture.Shot(page, "aspire-resources");
            await page.GotoAsync($"{web}/structuredlogs");
            await Expect(page.GetByText("violates exclusion").First).ToBeVisibleAsync();
            await page.GotoAsync($"{web}/traces?filters=trace.name:equals:doorway.violation");
            await page.GetByText(": doorway.violation").First.ClickAsync();
            await page.WaitForURLAsync("**/traces/detail/**");
            await DashboardFixture.Shot(page, "aspire-violation");
            await page.GotoAsync($"{web}/metrics/resource/silo-0");
            await Expect(page.GetByText("doorway.silo.up").First).ToBeAttachedAsync();
        }
        finally
        {
            await host.Signal("TERM");
            await host.Finish();
        }
    }
}
