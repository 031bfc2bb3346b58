using System.Net;
using System.Net.Sockets;
using Doorway.Languages;
using Microsoft.Extensions.Configuration;

namespace Doorway.Silo;

/// <summary>
/// Settings under "Doorway", as .NET layers them: appsettings.json in the working folder, then environment variables such as
/// <c>Doorway__Redis</c>, then flags.
/// </summary>
internal sealed class SiloConfiguration
{
    private const string Section = "Doorway";

    private static readonly string[] Keys =
    [
        "Redis",
        "Cluster",
        "Name",
        "Listen",
        "Advertise",
        "Port",
        "GatewayPort",
        "Urls",
        "Protocols",
        "AllowFaults",
        "Telemetry",
        "TlsCert",
        "TlsKey",
        "TlsCa",
    ];

    private readonly IConfigurationSection section;

    /// <summary>A flag such as <c>--gateway-port</c> sets the key <c>GatewayPort</c>.</summary>
    public SiloConfiguration(IEnumerable<(string Flag, string? Value)> flags)
    {
        var given = flags
            .Where(flag => flag.Value is not null)
            .Select(flag => KeyValuePair.Create($"{Section}:{flag.Flag.Replace("-", "")}", flag.Value));
        try
        {
            Root = new ConfigurationBuilder()
                .AddJsonFile(Path.GetFullPath("appsettings.json"), optional: true)
                .AddEnvironmentVariables()
                .AddInMemoryCollection(given)
                .Build();
        }
        catch (InvalidDataException thrown)
        {
            throw new BadInputException($"appsettings.json is not valid: {thrown.GetBaseException().Message}", thrown);
        }

        section = Root.GetSection(Section);
        if (section.GetChildren().Select(child => child.Key).Except(Keys, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } key)
            throw BadInputException.Unknown($"setting under {Section}", key, Keys);
    }

    public IConfigurationRoot Root { get; }

    public string Cluster => this["Cluster"] ?? SiloSettings.DefaultCluster;

    /// <summary>Whether a run may kill or pause the silo.</summary>
    public bool AllowsFaults => this["AllowFaults"] is { } text && Notations.Truth(text, "AllowFaults");

    /// <summary>Null leaves it to OpenTelemetry's variables.</summary>
    public Telemetry? Telemetry => this["Telemetry"] is { } text ? Names.Parse<Telemetry>(text, "value of --telemetry") : null;

    public string? this[string key] => section[key] is { Length: > 0 } value ? value : null;

    public MutualTls? Tls(bool isSilo) => MutualTls.Load(this["TlsCert"], this["TlsKey"], this["TlsCa"], isSilo);

    /// <summary>The built-in protocols, and those of each file, or folder of files, that the setting lists. Of one name, a file's comes first.</summary>
    public List<IProtocolDefinition> Protocols(Action<string> warn)
    {
        var own = (this["Protocols"]?.Split(Path.PathSeparator) ?? [])
            .SelectMany(path => Directory.Exists(path) ? ProtocolFolder.Load(path, warn) : ProtocolLoader.AllIn(path))
            .ToList();
        var builtIn = Doorway.Protocols.BuiltIn.All.ToLookup(protocol => own.Exists(other => other.Name == protocol.Name));
        return [.. builtIn[false], .. own, .. builtIn[true]];
    }

    public SiloSettings Silo()
    {
        var listen = this["Listen"] == "*" ? WebHosting.EveryAddress : Address("Listen") ?? IPAddress.Loopback;
        var port = Port("Port");
        return new(Cluster, this["Name"] ?? $"{Dns.GetHostName()}-{port}", port)
        {
            Listen = listen,
            Advertise = Address("Advertise")
                ?? (listen.Equals(IPAddress.Any) || listen.Equals(IPAddress.IPv6Any) ? OwnAddress(listen) : listen),
            GatewayPort = Port("GatewayPort"),
            Tls = Tls(isSilo: true),
        };
    }

    /// <summary>Of a machine's addresses, the one to advertise: of IPv4 if there is one, and else of IPv6 if the silo listens there.</summary>
    public static IPAddress? Reachable(IEnumerable<IPAddress> own, IPAddress listen) =>
        own.Where(address => !IPAddress.IsLoopback(address) && !address.IsIPv6LinkLocal)
            .Where(address => address.AddressFamily == AddressFamily.InterNetwork || address.AddressFamily == listen.AddressFamily)
            .MinBy(address => address.AddressFamily != AddressFamily.InterNetwork);

    private static IPAddress OwnAddress(IPAddress listen) =>
        Reachable(Dns.GetHostAddresses(Dns.GetHostName()), listen)
        ?? throw new BadInputException("this machine has no address that other silos could reach; name one with --advertise");

    private IPAddress? Address(string key) =>
        this[key] is not { } text ? null
        : IPAddress.TryParse(text, out var address) ? address
        : throw new BadInputException($"{key} must be an IP address such as 127.0.0.1, not '{text}'");

    private int Port(string key) =>
        this[key] is not { } text ? SiloSettings.FreePort()
        : ushort.TryParse(text, out var port) && port > 0 ? port
        : throw new BadInputException($"{key} must be a port from 1 to 65535, not '{text}'; leave it out for a free one");
}
