using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Doorway.Dashboard;

/// <summary>The dashboard's routes.</summary>
internal sealed class DashboardServer(WebApplication app, AccessControl access, RunRegistry runs) : IAsyncDisposable
{
    private const int MostBodyBytes = 8 << 10;
    private const int LongestReason = 1000;
    private const int MostWatchers = 32;
    private const string Download = "application/octet-stream";
    private static readonly TimeSpan FramePeriod = TimeSpan.FromMilliseconds(100);

    private int watchers;

    public string Url => app.Urls.First();

    public bool NeedsToken => access.NeedsToken;

    public RunRegistry Runs => runs;

    public static async Task<DashboardServer> Start(
        AccessControl access,
        RunningCluster cluster,
        IReadOnlyList<IProtocolDefinition> protocols
    )
    {
        var builder = WebHosting.Builder(access.Urls);
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = MostBodyBytes);
        var app = cluster.Telemetry.WithMetrics(builder);
        var server = new DashboardServer(app, access, new(cluster, protocols));
        server.Route(cluster, protocols);
        await WebHosting.Start(app, CancellationToken.None);
        return server;
    }

    public async ValueTask DisposeAsync()
    {
        await runs.DisposeAsync();
        await EmbeddedHost.Stop(app, TimeSpan.FromSeconds(1));
    }

    private static async Task Explain(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception thrown)
            when (thrown is BadInputException or JsonException or BadHttpRequestException && !context.Response.HasStarted)
        {
            var (status, why) = thrown switch
            {
                RefusalException refusal => (refusal.Status, refusal.Message),
                BadHttpRequestException { StatusCode: 413 } => (413, $"a request can have at most {MostBodyBytes >> 10} KiB"),
                JsonException json => (400, $"the request is not valid at {json.Path}"),
                _ => (400, thrown.Message),
            };
            await Results
                .Json(new { Error = why.Length > LongestReason ? $"{why[..LongestReason]}…" : why }, statusCode: status)
                .ExecuteAsync(context);
        }
    }

    private static async Task<T> Body<T>(HttpRequest request) =>
        await request.ReadFromJsonAsync<T>(Pages.Json) ?? throw new BadInputException("the request is empty");

    private static async Task<string> Value(HttpRequest request) => (await Body<Order>(request)).Value;

    private static object NameOf(OwnRun run) => new { run.Id, run.Key };

    private void Route(RunningCluster cluster, IReadOnlyList<IProtocolDefinition> protocols)
    {
        app.Use(access.Admit).Use(Explain);
        app.MapGet("/", () => Pages.File("index.html"));
        app.MapGet(AccessControl.RunPages + "/{name}", () => Pages.File("index.html"));
        app.MapGet("/page/{name}", Pages.File);
        var offered = protocols.Where(protocol => protocol.StandsAlone).DistinctBy(protocol => protocol.Name).ToList();
        var summaries = offered.ConvertAll(ProtocolSummary.Of);
        var fields = JsonSerializer.SerializeToElement(FormField.AllFor(offered), Pages.Json);
        app.MapGet("/api/setup", () => Results.Json(
                new
                {
                    Protocols = summaries,
                    Settings = fields,
                    Cluster = $"{cluster.Choice}",
                    cluster.Choice.Isolate,
                    cluster.Choice.IsShared,
                    runs.Latest,
                    Aftermath = IncidentKinds.All,
                    MostTraceBytes = TraceUpload.MostBytes,
                    HistorySettings = HistoryUpload.Fields(HistorySettings.Rows),
                    SpanSettings = HistoryUpload.Fields(SpanSettings.Rows),
                },
                Pages.Json
            ));
        app.MapGet("/api/cluster", async () =>
        {
            var (state, rows) = await runs.Overview();
            return Results.Json(
                new
                {
                    state.Silos,
                    Runs = rows,
                    state.Trouble,
                },
                Pages.Json
            );
        });
        app.MapPost("/api/runs", async (HttpRequest request) =>
            NameOf(RunRequest.Read(await Body<Dictionary<string, JsonElement>>(request), protocols).StartOn(runs, cluster.Choice))
        );
        app.MapPost("/api/traces", async (HttpRequest request) => NameOf(await runs.Open(request.HttpContext)));
        app.MapPost("/api/histories", async (HttpRequest request) =>
            Results.Json(await runs.Histories.Judge(request.HttpContext), Pages.Json)
        );

        var run = app.MapGroup("/api/runs/{id}");
        run.MapGet("", async (string id) => Results.Json((await runs.Find(id)).Snapshot, Pages.Json));
        run.MapGet("/events", async (string id, HttpContext context) => await Watch(await runs.Find(id), context));
        run.MapPost("/stop", async (string id) => (await runs.Started(id)).Stop());
        run.MapPost("/slow", async (string id, HttpRequest request) =>
            await (await runs.Own(id)).Slow(Durations.Parse(await Value(request), "the slowdown"))
        );
        run.MapPost("/inject", async (string id, HttpRequest request) =>
            await (await runs.Started(id)).Inject(Injection.Parse(await Value(request)))
        );
        run.MapPost("/shrink", async (string id) => await (await runs.Find(id)).Shrink());
        run.MapGet("/view", async (string id) => Results.Json(await (await runs.Find(id)).View(), Pages.Json));
        run.MapGet("/view.html", async (string id) =>
            Results.File(Encoding.UTF8.GetBytes(await (await runs.Find(id)).Page()), Download, $"doorway-{id}.html")
        );
        run.MapGet("/trace", async (string id) => Results.File((await runs.Find(id)).OpenTrace(), Download, $"doorway-{id}.jsonl"));
    }

    // Each watcher takes the latest snapshot when it is ready for one. A slow one skips some, and the run never hears of it.
    private static async IAsyncEnumerable<string> Snapshots(ShownRun run, [EnumeratorCancellation] CancellationToken closed = default)
    {
        for (RunSnapshot? sent = null; sent?.IsLast != true; await Task.Delay(FramePeriod, closed))
        {
            await run.Refresh();
            if (!ReferenceEquals(run.Snapshot, sent))
                yield return JsonSerializer.Serialize(sent = run.Snapshot, Pages.Json);
        }
    }

    private async Task Watch(ShownRun run, HttpContext context)
    {
        try
        {
            if (Interlocked.Increment(ref watchers) > MostWatchers)
                throw new RefusalException(429, $"at most {MostWatchers} pages can watch at once; close one");
            await TypedResults.ServerSentEvents(Snapshots(run, context.RequestAborted)).ExecuteAsync(context);
        }
        catch (OperationCanceledException)
        {
            // The page was closed.
        }
        finally
        {
            Interlocked.Decrement(ref watchers);
        }
    }

    private sealed record Order(string Value);
}
