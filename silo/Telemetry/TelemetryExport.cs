using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;

namespace Doorway.Silo;

/// <summary>Exports the metrics, spans and logs of this process, for all the silos in it.</summary>
internal sealed class TelemetryExport : IAsyncDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly List<Exporters> exporters;

    private TelemetryExport(TelemetrySettings settings, List<Exporters> exporters, Action<ILoggingBuilder>? moreLogging)
    {
        Settings = settings;
        this.exporters = exporters;
        Logs = LoggerFactory.Create(logging =>
        {
            foreach (var logger in exporters.SelectMany(each => each.Loggers))
                logging.AddProvider(logger);

            // Orleans' own warnings are worth keeping, but would bury a report on the console.
            var others = settings.SignalsFor(Telemetry.Console).Contains(Signal.Logs) ? LogLevel.None : LogLevel.Warning;
            logging
                .AddFilter<OpenTelemetryLoggerProvider>(null, others)
                .AddFilter<OpenTelemetryLoggerProvider>(RunTelemetry.Source, LogLevel.Information);
            moreLogging?.Invoke(logging);
        });
    }

    /// <summary>Without the variables that could not be used.</summary>
    public TelemetrySettings Settings { get; }

    public ILoggerFactory Logs { get; }

    public bool IsOn => exporters.Count > 0;

    public bool UsesConsole => Settings.SignalsFor(Telemetry.Console).Length > 0;

    /// <summary>A variable with a bad value is ignored, with a warning, as OpenTelemetry's specification asks.</summary>
    public static TelemetryExport Start(Telemetry? choice, Action<string>? warn = null, Action<ILoggingBuilder>? moreLogging = null)
    {
        var settings = TelemetrySettings.OfEnvironment(choice);
        try
        {
            return new(settings, Open(settings), moreLogging);
        }
        catch (Exception)
        {
            settings = Usable(settings, warn);
            return new(settings, Open(settings), moreLogging);
        }
    }

    /// <summary>Builds a web server that also serves <c>/metrics</c>.</summary>
    public WebApplication WithMetrics(WebApplicationBuilder builder)
    {
        if (Settings.IsDisabled)
            return builder.Build();
        builder.Configuration.AddInMemoryCollection(Settings.Variables);
        Exporters.Describe(builder.Services).WithMetrics(metrics => metrics.AddMeter(Exporters.Meters).AddPrometheusExporter());
        var app = builder.Build();
        app.MapPrometheusScrapingEndpoint();
        return app;
    }

    public async ValueTask DisposeAsync()
    {
        await Retry.Quietly(exporters.Select(each => each.Close()), Patience);
        Logs.Dispose();
    }

    private static List<Exporters> Open(TelemetrySettings settings)
    {
        var console = settings.SignalsFor(Telemetry.Console);
        var otlp = settings.SignalsFor(Telemetry.Otlp);
        List<Exporters> opened = [];
        try
        {
            if (otlp.Length > 0)
                opened.Add(new(settings, Telemetry.Otlp, otlp));
            if (console.Length > 0)
                opened.Add(new(settings, Telemetry.Console, console));
            return opened;
        }
        catch
        {
            opened.ForEach(each => each.Dispose());
            throw;
        }
    }

    // The SDK does not say which variable it has choked on, so they are tried one by one.
    private static TelemetrySettings Usable(TelemetrySettings all, Action<string>? warn)
    {
        var usable = all with { Variables = new Dictionary<string, string?>() };
        foreach (var (name, value) in all.Variables.OrderByDescending(pair => pair.Key, StringComparer.Ordinal))
        {
            var more = usable with { Variables = new Dictionary<string, string?>(usable.Variables) { [name] = value } };
            try
            {
                _ = more.SignalsFor(Telemetry.Otlp);
                new Exporters(more, Telemetry.Otlp, []).Dispose();
                usable = more;
            }
            catch (Exception)
            {
                // Not the value, nor the SDK's words for it: headers hold keys.
                warn?.Invoke($"{name} has a value that OpenTelemetry cannot use, and is ignored");
            }
        }

        return usable;
    }
}
