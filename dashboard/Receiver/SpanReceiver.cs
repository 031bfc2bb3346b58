using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Doorway.Dashboard;

/// <summary>One port that takes spans by OTLP, and serves the page and the metrics of their verdicts.</summary>
internal sealed class SpanReceiver(WebApplication app) : IAsyncDisposable
{
    /// <summary>Each may hold an export of the largest size, so this bounds the memory of those under way.</summary>
    private const int MostExportsAtOnce = 16;
    private const int MostConnections = 2000;

    public string Url => app.Urls.First();

    public static async Task<SpanReceiver> Start(AccessControl access, SpanDesk desk, TelemetryExport telemetry)
    {
        var builder = WebHosting.Builder(access.Urls);
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxRequestBodySize = TraceEndpoints.MostBytes;
            kestrel.Limits.MaxConcurrentConnections = MostConnections;
            kestrel.AllowAlternateSchemes = true;
            kestrel.ConfigureEndpointDefaults(endpoint => endpoint.Use(BothProtocols.Before));
        });
        var endpoints = new TraceEndpoints(desk);
        builder.Services.AddSingleton(endpoints).AddGrpc(grpc => grpc.MaxReceiveMessageSize = TraceEndpoints.MostBytes);
        var app = telemetry.WithMetrics(builder);
        app.Use(access.Admit).Use(InTurn(new(MostExportsAtOnce)));
        app.MapGrpcService<TraceEndpoints>();
        app.MapPost(TraceEndpoints.Path, endpoints.Post);
        app.MapGet("/", () => Pages.File("listening.html"));
        app.MapGet("/page/{name}", Pages.File);
        app.MapGet("/api/report", () => Results.Text(desk.Snapshot().Report.ToJson(), "application/json"));
        app.MapGet("/api/view", () => Results.Json(HistoryView.Of(desk.Snapshot(), desk.Names), Pages.Json));
        await WebHosting.Start(app, CancellationToken.None);
        return new(app);
    }

    public async ValueTask DisposeAsync() => await EmbeddedHost.Stop(app, TimeSpan.FromSeconds(1));

    private static Func<HttpContext, RequestDelegate, Task> InTurn(SemaphoreSlim turns) =>
        async (context, next) =>
        {
            if (!HttpMethods.IsPost(context.Request.Method))
            {
                await next(context);
                return;
            }

            await turns.WaitAsync(context.RequestAborted);
            try
            {
                await next(context);
            }
            finally
            {
                turns.Release();
            }
        };
}
