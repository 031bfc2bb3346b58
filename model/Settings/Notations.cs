using System.Globalization;

namespace Doorway.Model;

/// <summary>The notations that rows are made from.</summary>
internal static class Notations
{
    private const double Megabyte = 1 << 20;

    public static Notation<bool> Switch { get; } =
        One(null, (text, what) => Truth(text, what), value => value ? "true" : "false") with
        {
            Form = ValueForm.Switch,
        };

    /// <summary>For what is on by default, and so cannot be a <see cref="Switch"/>.</summary>
    public static Notation<bool> OnOrOff { get; } =
        One(null, (text, what) => Truth(text, what, "on", "off"), value => value ? "on" : "off") with
        {
            Choices = () => ["on", "off"],
        };

    public static Notation<TimeSpan> Time { get; } = One("TIME", Durations.ParsePositive, Durations.Format);

    /// <summary>A number of bytes, such as 500MB.</summary>
    public static Notation<long> Size { get; } = One("SIZE", ParseSize, bytes => FormattableString.Invariant($"{bytes / Megabyte}MB"));

    public static Notation<NamedText?> File { get; } =
        new(
            ValueForm.File,
            "FILE",
            (items, what) =>
                items is [var name, var text]
                    ? new(name, text.Replace("\r\n", "\n").Replace('\r', '\n'))
                    : throw new BadInputException($"{what} takes one file"),
            file => file?.Items ?? []
        );

    /// <summary>A value that is one item. <paramref name="write"/> gives null for one that is absent.</summary>
    public static Notation<T> One<T>(string? placeholder, Func<string, string, T> parse, Func<T, string?> write) =>
        new(
            ValueForm.Text,
            placeholder,
            (items, what) => items is [var only] ? parse(only, what) : throw new BadInputException($"{what} takes one value"),
            value => write(value) is { } text ? [text] : []
        );

    public static Notation<int> Number(int least, int most) =>
        One("N", (text, what) => (int)Numbers.Parse(text, what, least, most), value => $"{value}") with
        {
            Form = ValueForm.Number,
            Least = least,
            Most = most,
        };

    public static Notation<long> LargeNumber(long least) =>
        One("N", (text, what) => Numbers.Parse(text, what, least, long.MaxValue), value => $"{value}") with
        {
            Form = ValueForm.Number,
            Least = least,
        };

    /// <summary>A member of an enum, by its name in kebab case.</summary>
    public static Notation<T> Choice<T>()
        where T : struct, Enum =>
        One(null, (text, what) => Names.Parse<T>(text, $"value of {what}"), value => value.Name()) with
        {
            Choices = () => Array.ConvertAll(Enum.GetValues<T>(), value => value.Name()),
        };

    /// <summary>A list, whose items are written back by their <c>ToString</c>.</summary>
    public static Notation<IReadOnlyList<T>> List<T>(string placeholder, Func<string, string, T> parse) =>
        new(
            ValueForm.List,
            placeholder,
            (items, what) => [.. items.Select(item => parse(item, what))],
            values => [.. values.Select(value => $"{value}")]
        )
        {
            Split = text => text.Split('&', StringSplitOptions.TrimEntries),
        };

    /// <summary>The same notation, for a property that is null until the setting is given.</summary>
    public static Notation<T?> OrAbsent<T>(this Notation<T> plain)
        where T : struct =>
        new(plain.Form, plain.Placeholder, (items, what) => plain.Parse(items, what), value => value is { } given ? plain.Write(given) : [])
        {
            Choices = plain.Choices,
            Least = plain.Least,
            Most = plain.Most,
        };

    /// <summary>Any of the usual words for true and false. An error suggests <paramref name="yes"/> and <paramref name="no"/>.</summary>
    public static bool Truth(string text, string what, string yes = "true", string no = "false") =>
        text.Trim().ToLowerInvariant() switch
        {
            "true" or "yes" or "on" => true,
            "false" or "no" or "off" => false,
            _ => throw BadInputException.Unknown($"value of {what}", text, [yes, no]),
        };

    private static long ParseSize(string text, string what)
    {
        var unit = Durations.UnitOf(text);
        var shift = unit.ToUpperInvariant() switch
        {
            "M" or "MB" or "MIB" => 20,
            "G" or "GB" or "GIB" => 30,
            "T" or "TB" or "TIB" => 40,
            _ => 0,
        };
        var isNumber = double.TryParse(text.Trim()[..^unit.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return shift > 0 && isNumber && number > 0
            ? (long)(number * (1L << shift))
            : throw new BadInputException($"{what} '{text}' is not a size; write it like 500MB or 4GB");
    }
}
