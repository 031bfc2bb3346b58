using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Doorway.Silo;

internal enum Telemetry { None, Console, Otlp }

/// <summary>Exports this process's metrics and spans. Disposing it sends what is left.</summary>
internal sealed class TelemetryExport : IDisposable
{
    private readonly MeterProvider metrics;
    private readonly TracerProvider spans;

    private TelemetryExport(Telemetry target)
    {
        var resource = ResourceBuilder.CreateEmpty().AddService("doorway").AddTelemetrySdk().AddEnvironmentVariableDetector();
        var meters = Sdk.CreateMeterProviderBuilder().SetResourceBuilder(resource).AddMeter(RunTelemetry.Source);
        var tracers = Sdk.CreateTracerProviderBuilder().SetResourceBuilder(resource).AddSource(RunTelemetry.Source);
        metrics = (target == Telemetry.Console ? meters.AddConsoleExporter() : meters.AddOtlpExporter()).Build();
        spans = (target == Telemetry.Console ? tracers.AddConsoleExporter() : tracers.AddOtlpExporter()).Build();
    }

    public static TelemetryExport? Start(Telemetry target) => target == Telemetry.None ? null : new(target);

    public void Dispose()
    {
        spans.Dispose();
        metrics.Dispose();
    }
}
