using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Doorway.Model;

/// <summary>Times as histories spell them, in nanoseconds since any fixed moment or since 1970.</summary>
internal static partial class TimeText
{
    public const string Advice = "write nanoseconds, or ISO 8601 such as \"2026-03-01T12:00:00.123Z\"";

    /// <summary>Times stay within this, so that the difference of two, with a skew, cannot overflow. It is in the year 2112.</summary>
    public const long Latest = 4_500_000_000_000_000_000;

    private const long NanosecondsPerSecond = 1_000_000_000;

    /// <summary>From a JSON number or string. Null if it is no time.</summary>
    public static long? Parse(ReadOnlySpan<byte> json)
    {
        var text = json.Trim("\" "u8);
        var time =
            Utf8Parser.TryParse(text, out long whole, out var length) && length == text.Length
                ? whole
                : Parse(Encoding.UTF8.GetString(text).Replace("\\u002B", "+", StringComparison.OrdinalIgnoreCase), IsInSeconds(json));
        return time is >= -Latest and <= Latest ? (long)time : null;
    }

    /// <summary>Whether it is a number with a point that is a plausible date in seconds, as Python writes one. No clock gives parts of nanoseconds.</summary>
    public static bool IsInSeconds(ReadOnlySpan<byte> json) =>
        json.TrimStart("\" "u8) is [>= (byte)'1' and <= (byte)'3', ..] digits && digits.IndexOf((byte)'.') == 10;

    /// <summary>The unit in which some times would be dates of these decades, if that is not nanoseconds.</summary>
    public static string? OtherUnitOf(long first, long last) =>
        (first, last) switch
        {
            (> 1_500_000_000, < 2_100_000_000) => "seconds",
            (> 1_500_000_000_000, < 2_100_000_000_000) => "milliseconds",
            (> 1_500_000_000_000_000, < 2_100_000_000_000_000) => "microseconds",
            _ => null,
        };

    /// <summary>A length of time in nanoseconds, to three digits.</summary>
    public static string Format(long nanoseconds) =>
        nanoseconds switch
        {
            < 1000 => $"{nanoseconds} ns",
            < 999_500 => $"{nanoseconds / 1e3:G3} us",
            < 999_500_000 => $"{nanoseconds / 1e6:G3} ms",
            _ => $"{nanoseconds / 1e9:#,0.##} s",
        };

    private static decimal? Parse(string text, bool isInSeconds)
    {
        if (decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            return isInSeconds && number < 4e9m ? decimal.Truncate(number * NanosecondsPerSecond)
                : decimal.IsInteger(number) ? number
                : null;
        var match = Iso8601().Match(text);
        var zone = match.Groups["zone"].Value.ToUpperInvariant() is "" or "Z" or "UTC" ? "+00:00" : match.Groups["zone"].Value;
        return
            match.Success
            && DateTimeOffset.TryParse($"{match.Groups["day"]}T{match.Groups["time"]}{zone}", CultureInfo.InvariantCulture, out var second)
            ? (decimal)second.ToUnixTimeSeconds() * NanosecondsPerSecond
                + long.Parse(match.Groups["part"].Value.PadRight(9, '0').AsSpan(0, 9))
            : null;
    }

    [GeneratedRegex(
        @"^(?<day>[0-9]{4}-[0-9]{2}-[0-9]{2})[Tt ](?<time>[0-9]{2}:[0-9]{2}:[0-9]{2})([.,](?<part>[0-9]+))? ?(?<zone>[Zz]|UTC|[+-][0-9]{2}(:?[0-9]{2})?)?$"
    )]
    private static partial Regex Iso8601();
}
