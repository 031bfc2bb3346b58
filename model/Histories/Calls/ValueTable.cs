using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Doorway.Model;

/// <summary>
/// Numbers the values in a history, so that equal ones have the same code. A value is kept as JSON in one spelling: <c>1.0</c> is <c>1</c>,
/// and the keys of an object are sorted.
/// </summary>
internal sealed class ValueTable
{
    public const int Null = 0;
    public const int False = 1;
    public const int True = 2;

    private const int LongestShown = 60;
    private const int MostOnStack = 256;

    private readonly List<string> texts = [];
    private readonly Dictionary<string, int> codes = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> bySpelling;
    private readonly Dictionary<int, int[]?> items = [];

    public ValueTable()
    {
        bySpelling = codes.GetAlternateLookup<ReadOnlySpan<char>>();
        Array.ForEach(["null", "false", "true"], text => Intern(text));
    }

    public int Count => texts.Count;

    /// <summary>The value as JSON.</summary>
    public string this[int code] => texts[code];

    public static string Quote(string text) => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    /// <summary>The one spelling of a JSON value.</summary>
    /// <exception cref="InvalidOperationException">A string in it is not valid Unicode.</exception>
    public static string Spell(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => Quote(value.GetString()!),
            JsonValueKind.Number => SpellNumber(value.GetRawText()),
            JsonValueKind.Array => $"[{string.Join(',', value.EnumerateArray().Select(Spell))}]",
            JsonValueKind.Object =>
                $"{{{string.Join(',', value.EnumerateObject().Select(each => $"{Quote(each.Name)}:{Spell(each.Value)}").Order(StringComparer.Ordinal))}}}",
            _ => value.GetRawText(),
        };

    /// <summary>The code of a valid JSON value in any spelling.</summary>
    /// <exception cref="InvalidOperationException">A string in it is not valid Unicode.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int CodeOf(ReadOnlySpan<byte> json)
    {
        var letters = json.Length <= MostOnStack ? stackalloc char[MostOnStack] : new char[json.Length];
        var spelling = letters[..Encoding.UTF8.GetChars(json, letters)];
        if (bySpelling.TryGetValue(spelling, out var code))
            return code;
        if (IsPlain(json))
            return Intern(new(spelling));
        using var parsed = JsonDocument.Parse(
            json.ToArray(),
            new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
        );
        code = Intern(Spell(parsed.RootElement));
        if (json.Length <= MostOnStack)
            bySpelling.TryAdd(spelling, code);
        return code;
    }

    public int CodeOf(string json) => codes.TryGetValue(json, out var code) ? code : CodeOf(Encoding.UTF8.GetBytes(json));

    public bool IsString(int code) => texts[code][0] == '"';

    /// <summary>A string without its quotes, or any other value as JSON.</summary>
    public string TextOf(int code)
    {
        var json = texts[code];
        if (!IsString(code) || !json.Contains('\\'))
            return IsString(code) ? json[1..^1] : json;
        using var parsed = JsonDocument.Parse(json);
        return parsed.RootElement.GetString()!;
    }

    /// <summary>Null unless the value is a whole number that fits.</summary>
    public long? IntegerOf(int code) =>
        long.TryParse(texts[code], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>The codes of a list's items, or null if the value is no list.</summary>
    public int[]? ItemsOf(int code)
    {
        if (texts[code][0] != '[')
            return null;
        if (items.TryGetValue(code, out var known))
            return known;
        using var parsed = JsonDocument.Parse(texts[code]);
        return items[code] = [.. parsed.RootElement.EnumerateArray().Select(item => Intern(item.GetRawText()))];
    }

    /// <summary>The value for a message, where a long one is shortened.</summary>
    public string Show(int code) => Shorten(texts[code]);

    /// <summary>Keeps both ends of a long text, as a value that has grown differs from others at its end.</summary>
    public static string Shorten(string text) =>
        text.Length <= LongestShown
            ? text
            : Encoding.UTF8.GetString(Encoding.UTF8.GetBytes($"{text[..(LongestShown / 3)]}…{text[^(2 * LongestShown / 3)..]}"));

    /// <summary>Whether this is surely the one spelling of its value: a whole number, or a string of printable ASCII.</summary>
    private static bool IsPlain(ReadOnlySpan<byte> json) =>
        json[0] == '"'
            ? !json.ContainsAnyExceptInRange((byte)' ', (byte)'~') && !json.Contains((byte)'\\')
            : !json.ContainsAnyExceptInRange((byte)'0', (byte)'9');

    // Digits are moved, and never rounded, so numbers of any size stay apart.
    private static string SpellNumber(string number)
    {
        const int MostZeros = 40;
        var parts = number.TrimStart('-').Split('e', 'E');
        if (
            !int.TryParse(
                parts is [_, var given] ? given : "0",
                NumberStyles.AllowLeadingSign,
                CultureInfo.InvariantCulture,
                out var exponent
            )
        )
            return number;
        var point = parts[0].IndexOf('.');
        var all = parts[0].Replace(".", "").TrimStart('0');
        var digits = all.TrimEnd('0');
        var power = (long)exponent - (point < 0 ? 0 : parts[0].Length - point - 1) + (all.Length - digits.Length);
        var sign = number[0] == '-' ? "-" : "";
        return digits == "" ? "0"
            : Math.Abs(power) > MostZeros ? $"{sign}{digits}e{power}"
            : power >= 0 ? $"{sign}{digits}{new string('0', (int)power)}"
            : $"{sign}{digits.PadLeft(1 - (int)power, '0').Insert(Math.Max(1, digits.Length + (int)power), ".")}";
    }

    private int Intern(string spelt)
    {
        if (codes.TryAdd(spelt, texts.Count))
        {
            texts.Add(spelt);
            return texts.Count - 1;
        }

        return codes[spelt];
    }
}
