using System.Text.Json.Nodes;

namespace Doorway.Testing;

/// <summary>A real <c>doorway judge --listen</c>, on a free port, for the spans of the example service.</summary>
internal sealed class Listener : IDisposable
{
    public const string Names = "--held lock.held --waiting lock.acquire --key lock.name --token lock.fence";

    private readonly Scratch scratch = new();
    private readonly List<Tool> services = [];

    private Listener(string options) => Tool = new($"judge --listen 127.0.0.1:0 {Names} {options}");

    public Tool Tool { get; }

    public string Url { get; private set; } = "";

    public HttpClient Http { get; } = new();

    public static async Task<Listener> Start(string options = "")
    {
        var listener = new Listener(options);
        listener.Url = (await listener.Tool.Prints(@"spans at (http[^,]+),")).Groups[1].Value;
        listener.Http.BaseAddress = new(listener.Url);
        return listener;
    }

    /// <summary>Starts the example service in a process of its own, with the OpenTelemetry SDK. All that are started share one lock.</summary>
    public Tool Serve(string protocol, int leaseMs, int orders)
    {
        (string, string)[] environment =
        [
            ("OTEL_EXPORTER_OTLP_ENDPOINT", Url),
            ("OTEL_EXPORTER_OTLP_PROTOCOL", protocol),
            ("OTEL_BSP_SCHEDULE_DELAY", "100"),
        ];
        services.Add(new(Path.Combine(AppContext.BaseDirectory, "Orders"), $"lock {leaseMs} {orders}", scratch.Path, environment));
        return services[^1];
    }

    public async Task<JsonNode> Report() => JsonNode.Parse(await Http.GetStringAsync("/api/report"))!;

    public async Task<Finished> Stop()
    {
        await Tool.Signal("TERM");
        return await Tool.Finish();
    }

    public void Dispose()
    {
        services.Append(Tool).ToList().ForEach(process => process.Dispose());
        Http.Dispose();
        scratch.Dispose();
    }
}
