using System.Globalization;
using System.Text.RegularExpressions;

namespace Doorway.Model;

/// <summary>What a user has given for a service, and where its host and port stand in that. It may have a password, so it is never shown.</summary>
internal sealed partial class ServiceAddress
{
    private readonly Group host;
    private readonly Group port;

    private ServiceAddress(string text, Group host, Group port) => (Text, this.host, this.port) = (text, host, port);

    public string Text { get; }

    public string Host => host.Value.Trim('[', ']');

    public int Port => int.Parse(port.Value, CultureInfo.InvariantCulture);

    public string Endpoint => $"{host.Value}:{port.Value}";

    /// <summary>Whether it is only a host and a port, and so has nothing to hide.</summary>
    public bool IsBare => Text == Endpoint;

    /// <exception cref="BadInputException">It does not name just one host, with its port.</exception>
    public static ServiceAddress Parse(string service, string given)
    {
        var text = given.Trim();
        var (named, namedPort) = (NamedHost().Match(text), NamedPort().Match(text));
        var match =
            Url().Match(text) is { Success: true } url ? url
            : named.Success ? named
            : Leading().Match(text);
        var port = match.Groups["port"].Success ? match.Groups["port"] : namedPort.Groups["port"];
        if (
            !match.Success
            || !ushort.TryParse(port.Value, out var number)
            || number == 0
            || Leading().IsMatch(text) && FurtherHost().IsMatch(text)
        )
            throw new BadInputException(
                $"the address of the service {service} must name one host and its port, as in 127.0.0.1:6379, alone or within a URL or a connection string"
            );
        return new(text, match.Groups["host"], port);
    }

    /// <summary>The same, for a relay at this port of the loopback address.</summary>
    public ServiceAddress Through(int relay)
    {
        (Group Place, string By)[] changes = [(host, "127.0.0.1"), (port, $"{relay}")];
        var text = changes
            .OrderByDescending(change => change.Place.Index)
            .Aggregate(Text, (soFar, change) =>
                soFar.Remove(change.Place.Index, change.Place.Length).Insert(change.Place.Index, change.By)
            );
        return Parse("", text);
    }

    [GeneratedRegex(@"^[A-Za-z][\w+.-]*://(.*@)?(?<host>\[[\w:.]+\]|[\w.-]+)(:(?<port>\d+))?(?=[/?]|\z)")]
    private static partial Regex Url();

    [GeneratedRegex(
        @"(^|;)\s*(host|server|data source)\s*=\s*(tcp:)?(?<host>\[[\w:.]+\]|[\w.-]+)([:,](?<port>\d+))?\s*(?=;|\z)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NamedHost();

    [GeneratedRegex(@"(^|;)\s*port\s*=\s*(?<port>\d+)\s*(?=;|\z)", RegexOptions.IgnoreCase)]
    private static partial Regex NamedPort();

    [GeneratedRegex(@"^(?<host>\[[\w:.]+\]|[\w.-]+):(?<port>\d+)(?=,|\z)")]
    private static partial Regex Leading();

    [GeneratedRegex(@",\s*[^,=]+:\d+\s*(,|\z)")]
    private static partial Regex FurtherHost();
}
