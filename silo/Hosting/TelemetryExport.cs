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

internal enum Telemetry { None, Console, Otlp }

/// <summary>Exports a process's metrics, spans and logs. They belong to the process, so only one of its hosts may export them.</summary>
internal static class TelemetryExport
{
    /// <summary>Without a choice, naming an endpoint in the standard variable is enough.</summary>
    public static Telemetry Default =>
        Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT") is { Length: > 0 } ? Telemetry.Otlp : Telemetry.None;

    public static void Add(IHostApplicationBuilder host, Telemetry target, bool forPrometheus = false)
    {
        if (target == Telemetry.None && !forPrometheus) return;
        host.Configuration.AddEnvironmentVariables();
        var telemetry = host.Services.AddOpenTelemetry()
            .ConfigureResource(
                resource => resource.AddService("doorway", serviceVersion: typeof(Protocol).Assembly.GetName().Version!.ToString(3)).AddEnvironmentVariableDetector())
            .WithMetrics(metrics =>
            {
                metrics.AddMeter(RunTelemetry.Source);
                if (forPrometheus) metrics.AddPrometheusExporter();
                if (target == Telemetry.Console) metrics.AddConsoleExporter();
            });
        if (target == Telemetry.None) return;
        telemetry.WithTracing(
            spans => _ = target == Telemetry.Console ? spans.AddSource(RunTelemetry.Source).AddConsoleExporter() : spans.AddSource(RunTelemetry.Source));
        telemetry.WithLogging(
            logs => _ = target == Telemetry.Console ? logs.AddConsoleExporter() : logs, options => options.IncludeFormattedMessage = true);
        host.Logging.AddFilter<OpenTelemetryLoggerProvider>(
            (category, level) => category?.StartsWith(RunTelemetry.Source, StringComparison.Ordinal) == true ? level >= LogLevel.Information : target == Telemetry.Otlp && level >= LogLevel.Warning);
        if (target == Telemetry.Otlp) telemetry.UseOtlpExporter();
    }
}
