using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Doorway.Silo;

/// <summary>One silo of a shared cluster, with health endpoints and metrics.</summary>
internal static class SiloServer
{
    /// <summary>Redis often starts at the same moment as its silos.</summary>
    private static readonly TimeSpan RedisPatience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(20);

    public static async Task Run(SiloConfiguration configuration, TextWriter log, CancellationToken stop)
    {
        var (settings, protocols) = (configuration.Silo(), configuration.Protocols());
        using var redis = await RedisLink.Connect(
            configuration["Redis"]
                ?? throw new BadInputException("a silo needs --redis CONNECTION, or Doorway__Redis, such as localhost:6379"),
            RedisPatience
        );
        var builder = WebHosting.Builder(configuration["Urls"] ?? configuration.Root["ASPNETCORE_URLS"]);
        builder
            .Logging.AddSimpleConsole(console => console.SingleLine = true)
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter(RunTelemetry.Source, LogLevel.Information);
        builder.Logging.AddConfiguration(configuration.Root.GetSection("Logging"));
        TelemetryExport.Add(builder, configuration.Telemetry, forPrometheus: true);
        builder.UseOrleans(silo => (settings with { Redis = redis }).Apply(silo, protocols));
        var app = builder.Build();
        var oracle = app.Services.GetRequiredService<ISiloStatusOracle>();
        IResult Health(string? trouble) => Results.Text(trouble ?? "ok", statusCode: trouble is null ? 200 : 503);
        app.MapGet("/health/live", () => Health(oracle.CurrentStatus == SiloStatus.Dead ? "declared dead" : null));
        app.MapGet("/health/ready", () => Health(oracle.CurrentStatus != SiloStatus.Active ? $"{oracle.CurrentStatus}" : redis.Trouble));
        app.MapPrometheusScrapingEndpoint();
        try
        {
            await WebHosting.Start(app, stop);
            log.WriteLine(
                $"{settings.Name} joined cluster {settings.Cluster} at {settings.Advertise}:{settings.Port}, "
                    + $"with {protocols.Count} protocols; health and metrics at {app.Urls.First()}"
            );
            await Task.Delay(Timeout.Infinite, stop);
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            // Told to stop, perhaps while still joining.
        }

        await Guest.Stop(app, StopPatience);
    }
}
