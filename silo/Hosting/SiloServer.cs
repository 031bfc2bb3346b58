using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Doorway.Silo;

/// <summary>One silo of a shared cluster, with health endpoints and metrics that outlast each of its lives.</summary>
internal static class SiloServer
{
    /// <summary>Redis often starts at the same moment as its silos.</summary>
    private static readonly TimeSpan RedisPatience = TimeSpan.FromSeconds(10);

    public static async Task<SiloEnd> Run(SiloConfiguration configuration, TextWriter log, CancellationToken stop)
    {
        var settings = configuration.Silo();
        var allowsFaults = configuration.AllowsFaults;
        var protocols = configuration.Protocols(log.WriteLine);
        using var redis = await RedisLink.Connect(
            configuration["Redis"]
                ?? throw new BadInputException("a silo needs --redis CONNECTION, or Doorway__Redis, such as localhost:6379"),
            settings.Cluster,
            RedisPatience,
            stop
        );
        await redis.RequireService();
        redis.WatchService();
        await using var telemetry = TelemetryExport.Start(configuration.Telemetry, log.WriteLine, logging => Log(logging, configuration));
        SiloLife? life = null;
        using var gauge = new SiloGauge(settings.Cluster, () => [(settings.Name, life is { Unready: null })]);
        var app = telemetry.WithMetrics(WebHosting.Builder(configuration["Urls"] ?? configuration.Root["ASPNETCORE_URLS"]));

        // A silo that cannot recover exits, so one that answers is alive.
        app.MapGet("/health/live", () => "ok");
        app.MapGet("/health/ready", () =>
            (life is null ? "starting" : life.Unready) is { } why ? Results.Text(why, statusCode: 503) : Results.Text("ok")
        );
        await WebHosting.Start(app, CancellationToken.None);
        void Say(string what) => log.WriteLine($"{settings.Name} {what}");
        var joined =
            $"joined cluster {settings.Cluster} at {new IPEndPoint(settings.Advertise, settings.Port)}, "
            + $"with {protocols.Count} protocols; health and metrics at {app.Urls.First()}";
        try
        {
            while (true)
            {
                life = new(settings with { Redis = redis }, protocols, telemetry, allowsFaults ? new OwnFaults(Say) : null);
                var end = await life.Live(Say, () => Say(joined), stop);
                if (end == SiloEnd.DeclaredDead)
                {
                    Say(
                        life.HasJoined
                            ? "was declared dead by the other silos, as it did not answer them in time; start it again"
                            : "was declared dead before it could join, as the other silos cannot reach it; check --advertise and the TLS files"
                    );
                }

                if (end != SiloEnd.Forgotten)
                    return end;
                Say("finds that Redis has lost the cluster's membership; its runs are over, and it joins again");
            }
        }
        finally
        {
            await EmbeddedHost.Stop(app, TimeSpan.FromSeconds(1));
        }
    }

    // Orleans logs a stack trace for each message that a dead silo misses, so it speaks only if the settings ask it to.
    private static void Log(ILoggingBuilder logging, SiloConfiguration configuration) =>
        logging
            .AddSimpleConsole(console => console.SingleLine = true)
            .SetMinimumLevel(LogLevel.None)
            .AddFilter(RunTelemetry.Source, LogLevel.Information)
            .AddConfiguration(configuration.Root.GetSection("Logging"));
}
