using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Doorway.Silo;

internal enum Telemetry
{
    None,
    Console,
    Otlp,
}

/// <summary>Exports a process's metrics, spans and logs. They belong to the process, so only one of its hosts may export them.</summary>
internal static class TelemetryExport
{
    /// <summary>Without a choice, naming an endpoint in the standard variable is enough.</summary>
    public static Telemetry Default =>
        Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT") is { Length: > 0 } ? Telemetry.Otlp : Telemetry.None;

    public static void Add(IHostApplicationBuilder host, Telemetry target, bool forPrometheus = false)
    {
        if (target == Telemetry.None && !forPrometheus)
            return;
        host.Configuration.AddEnvironmentVariables();
        var telemetry = host
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource.AddService("doorway", serviceVersion: ProtocolClass.Version.ToString(3)).AddEnvironmentVariableDetector()
            )
            .WithMetrics(metrics =>
            {
                metrics.AddMeter(RunTelemetry.Source);
                if (forPrometheus)
                    metrics.AddPrometheusExporter();
                if (target == Telemetry.Console)
                    metrics.AddConsoleExporter();
            });
        if (target == Telemetry.None)
            return;
        telemetry.WithTracing(spans => spans.AddSource(RunTelemetry.Source)).WithLogging(null, logs => logs.IncludeFormattedMessage = true);
        if (target == Telemetry.Otlp)
            telemetry.UseOtlpExporter();
        else
            telemetry.WithTracing(spans => spans.AddConsoleExporter()).WithLogging(logs => logs.AddConsoleExporter());

        // Orleans' own warnings are worth keeping, but would bury a report on the console.
        var others = target == Telemetry.Otlp ? LogLevel.Warning : LogLevel.None;
        host.Logging.AddFilter<OpenTelemetryLoggerProvider>(null, others)
            .AddFilter<OpenTelemetryLoggerProvider>(RunTelemetry.Source, LogLevel.Information);
    }
}
