using Doorway.Silo;

namespace Doorway.Client;

/// <summary>
/// The options that say how to reach a cluster in Redis. Each is also a setting in the environment or in appsettings.json.
/// </summary>
internal sealed class ConnectionOptions(Verb verb, string redisMeaning)
{
    private readonly List<Option<string?>> options =
    [
        verb.Text("--redis", "CONNECTION", redisMeaning),
        verb.Text("--cluster", "NAME", $"Which of the clusters in that Redis. [default: {SiloSettings.DefaultCluster}]"),
        verb.Text("--tls-cert", "FILE", "This end's certificate for mutual TLS, as PEM."),
        verb.Text("--tls-key", "FILE", "Its private key."),
        verb.Text("--tls-ca", "FILE", "The authority that has signed every end's certificate."),
        verb.Text("--telemetry", "console|otlp|none", "Where OpenTelemetry data goes. [default: as the OTEL_ variables say]"),
    ];
    private readonly List<Option<bool>> switches = [];

    public void Add(string name, string placeholder, string description) => options.Add(verb.Text(name, placeholder, description));

    public void AddSwitch(string name, string description) => switches.Add(verb.Flag(name, description));

    public SiloConfiguration Read(ParseResult args) =>
        new([
            .. options.Select(option => (option.Name, args.GetValue(option))),
            .. switches.Select(option => (option.Name, args.GetValue(option) ? "true" : null)),
        ]);
}
