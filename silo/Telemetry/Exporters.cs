using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Doorway.Silo;

/// <summary>OpenTelemetry's providers for one target. OTLP is set up for all signals or none, so the unwanted ones are given no data.</summary>
internal sealed class Exporters : IDisposable
{
    /// <summary>Doorway's own, Orleans' and the runtime's. The console gets only the first, as the others would bury it.</summary>
    public static readonly string[] Meters = [RunTelemetry.Source, "Microsoft.Orleans", "System.Runtime"];

    private readonly ServiceProvider services;
    private readonly IDisposable[] providers;

    /// <summary>The SDK reads its variables here, and throws if it cannot use one.</summary>
    public Exporters(TelemetrySettings settings, Telemetry target, Signal[] signals)
    {
        var collection = new ServiceCollection().AddLogging().AddSingleton(settings.Configuration());
        var telemetry = Describe(collection)
            .WithMetrics(metrics =>
                metrics.AddMeter(
                    !signals.Contains(Signal.Metrics) ? []
                    : target == Telemetry.Console ? [RunTelemetry.Source]
                    : Meters
                )
            )
            .WithTracing(spans => spans.AddSource(signals.Contains(Signal.Traces) ? [RunTelemetry.Source] : []))
            .WithLogging(null, logs => logs.IncludeFormattedMessage = true);
        if (target == Telemetry.Otlp)
            telemetry.UseOtlpExporter();
        else
        {
            telemetry
                .WithMetrics(metrics => metrics.AddConsoleExporter())
                .WithTracing(spans => spans.AddConsoleExporter())
                .WithLogging(logs => logs.AddConsoleExporter());
        }

        services = collection.BuildServiceProvider();
        try
        {
            providers =
            [
                services.GetRequiredService<MeterProvider>(),
                services.GetRequiredService<TracerProvider>(),
                services.GetRequiredService<LoggerProvider>(),
            ];
            Loggers = signals.Contains(Signal.Logs) ? [.. services.GetServices<ILoggerProvider>()] : [];
        }
        catch
        {
            services.Dispose();
            throw;
        }
    }

    public ILoggerProvider[] Loggers { get; }

    public static OpenTelemetryBuilder Describe(IServiceCollection services) =>
        services
            .AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource.AddService("doorway", serviceVersion: ProtocolClass.Version.ToString(3)).AddEnvironmentVariableDetector()
            );

    /// <summary>Sends what is left. Each signal has a thread, so that one dead collector does not hold up the others.</summary>
    public Task Close() =>
        Task.WhenAll(
            providers.Select(provider =>
                Task.Factory.StartNew(provider.Dispose, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            )
        );

    public void Dispose() => services.Dispose();
}
