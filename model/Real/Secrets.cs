using System.Text.RegularExpressions;

namespace Doorway.Model;

/// <summary>Keeps connection strings out of whatever real code says, as libraries put them into the messages of their exceptions.</summary>
internal sealed partial class Secrets(IEnumerable<ServiceAddress> addresses)
{
    private const string Mask = "***";
    private const int ShortSecret = 3;
    private const int LongestMessage = 300;

    /// <summary>Longer ones first, so that no part of one is left when another within it is masked.</summary>
    private readonly string[] hidden =
    [
        .. addresses
            .Where(address => !address.IsBare)
            .SelectMany(address => PasswordsIn(address.Text).Append(address.Text).Append(MaskPasswords(address.Text)))
            .Where(text => text != "")
            .Distinct()
            .OrderByDescending(text => text.Length),
    ];

    /// <summary>One short line that names the exception.</summary>
    public string Describe(Exception thrown)
    {
        var cause = thrown is AggregateException or System.Reflection.TargetInvocationException ? thrown.InnerException ?? thrown : thrown;
        var message = Hide(cause.Message).ReplaceLineEndings(" ").TrimEnd(' ', '.');
        return $"{cause.GetType().PlainName()}: {PlainText.Of(message.Length > LongestMessage ? $"{message[..LongestMessage]}…" : message)}";
    }

    // A short password could be part of any word, and masking it there would only give it away.
    public string Hide(string text) =>
        hidden.Aggregate(MaskPasswords(text), (soFar, secret) =>
            secret.Length > ShortSecret ? soFar.Replace(secret, Mask) : Regex.Replace(soFar, $@"(?<!\w){Regex.Escape(secret)}(?!\w)", Mask)
        );

    private static string MaskPasswords(string text) => Password().Replace(text, match => match.Groups["key"].Value + Mask);

    /// <summary>Where a password ends depends on the library that reads it, so each place at which it could is taken.</summary>
    private static IEnumerable<string> PasswordsIn(string text) =>
        Password()
            .Matches(text)
            .Select(match => match.Groups["value"].Value.Trim('"', '\''))
            .SelectMany(value => new[] { value, value.Split(',')[0], value.Split('&')[0] })
            .SelectMany(password => new[] { password, Uri.UnescapeDataString(password) });

    [GeneratedRegex(
        """(?<key>(password|pwd|secret|token|(access|account|api)_?key)\s*=\s*)(?<value>"[^"]*"|'[^']*'|[^;\r\n]+)|(?<key>://[^/:@\s]*:)(?<value>\S+)(?=@)""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Password();
}
