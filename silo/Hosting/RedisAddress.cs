using System.Globalization;
using System.Text.RegularExpressions;
using StackExchange.Redis;

namespace Doorway.Silo;

/// <summary>
/// A connection string, and the part of it that may be shown. No message quotes the text or the parser's complaint: where a password
/// is written wrongly, any piece may be part of it.
/// </summary>
internal sealed partial class RedisAddress
{
    private const string Encoding = "percent-encode any / # ? @ or , in the password, as %2F %23 %3F %40 %2C";

    private readonly string where;

    private RedisAddress(ConfigurationOptions options, int safeEndPoints)
    {
        Options = options;
        var shown = string.Join(", ", options.EndPoints.Take(safeEndPoints).Select(EndPointCollection.ToString));
        where = shown == "" ? "the given address" : shown;
    }

    public ConfigurationOptions Options { get; }

    public static RedisAddress Parse(string text) => Scheme().IsMatch(text) ? OfUrl(text.Trim()) : OfList(text);

    /// <summary>For a message that quotes arguments, among which a connection string may have strayed.</summary>
    public static string WithoutSecrets(string message) => Secret().Replace(message, "***");

    public override string ToString() => where;

    // The client library does not read the form that hosting services hand out.
    private static RedisAddress OfUrl(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || $"{url.PathAndQuery}{url.Fragment}".Contains('@'))
            throw new BadInputException($"--redis is no valid URL; {Encoding}");
        if (url.Scheme is not ("redis" or "rediss" or "valkey" or "valkeys"))
            throw new BadInputException("the URL in --redis must begin with redis://, rediss://, valkey:// or valkeys://");
        if (url.DnsSafeHost == "")
            throw new BadInputException("the URL in --redis names no host; write it like redis://localhost:6379");
        if (url.Port == 0)
            throw new BadInputException("the URL in --redis has the port 0; leave it out for 6379");
        if (url.Query.Length > 1 || url.Fragment.Length > 1)
            throw new BadInputException(
                "the URL in --redis takes nothing after a ? or a #; for TLS write rediss://, and for other options host:port,option=value"
            );
        var account = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var options = new ConfigurationOptions
        {
            EndPoints = { { url.DnsSafeHost, url.Port > 0 ? url.Port : 6379 } },
            Ssl = url.Scheme is "rediss" or "valkeys",
            User = account is [not "", _] ? account[0] : null,
            Password = account[^1] == "" ? null : account[^1],
            DefaultDatabase = DatabaseOf(url),
        };
        return new(options, 1);
    }

    private static int? DatabaseOf(Uri url)
    {
        var path = url.AbsolutePath.Trim('/');
        if (path == "")
            return null;
        return int.TryParse(path, NumberStyles.None, CultureInfo.InvariantCulture, out var database)
            ? database
            : throw new BadInputException("the path of the URL in --redis must be a database's number, as in redis://localhost:6379/2");
    }

    private static RedisAddress OfList(string text)
    {
        var parts = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var hosts = Array.FindAll(parts, part => !part.Contains('='));
        try
        {
            var options = ConfigurationOptions.Parse(text);
            options.AbortOnConnectFail = true;
            if (options.EndPoints.Count > 0 && Array.TrueForAll(hosts, Host().IsMatch))
                return new(options, parts.TakeWhile(part => !part.Contains('=')).Count());
        }
        catch (ArgumentException)
        {
            // Refused below, without its words.
        }

        throw new BadInputException(
            $"--redis is no connection string; write it like localhost:6379, with any password= after a comma, or as a URL, and there {Encoding}"
        );
    }

    [GeneratedRegex(@"^[^,=]*:/")]
    private static partial Regex Scheme();

    [GeneratedRegex(@"^(!.+|[^@\s/;]+)$")]
    private static partial Regex Host();

    [GeneratedRegex(@"(?<=://).*(?=@)|(?<=password=)[^\s.].*", RegexOptions.IgnoreCase)]
    private static partial Regex Secret();
}
