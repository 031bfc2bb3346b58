using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace Doorway.Model;

/// <summary>
/// Reads EDN, the notation of Clojure in which Jepsen writes, as JSON. Keywords, symbols and characters become strings, lists and sets
/// become arrays, and a tag gives way to the value that it marks.
/// </summary>
internal ref partial struct EdnReader(ReadOnlySpan<byte> text)
{
    private const int MostDepth = 48;

    private static readonly SearchValues<byte> EndsOfWord = SearchValues.Create(" \t\r\n,;\"()[]{}"u8);

    private readonly ReadOnlySpan<byte> text = text;
    private int at;

    /// <summary>Fills in a line from the map at the beginning of a text, and returns its length or <see cref="Records.Unfinished"/>.</summary>
    public static int ParseMap(ReadOnlySpan<byte> text, HistoryLine line)
    {
        line.Clear();
        var edn = new EdnReader(text);
        if (text.StartsWith("#_"u8))
            throw new MalformedRecordException("this record is marked as discarded; delete it, or make it a comment", 0);
        if (text[0] == '#')
            edn.Word();
        if (!edn.TrySkipBlanks(0))
            return Records.Unfinished;
        if (text[edn.at] != '{')
            throw new MalformedRecordException("this is not an EDN map, though the file began with one", 0);
        edn.at++;
        while (edn.TrySkipBlanks(0))
        {
            if (text[edn.at] == '}')
                return edn.at + 1;
            if (edn.Value(0) is not { } name || edn.Value(0) is not { } value)
                break;
            if (HistoryLine.FieldOf(Encoding.UTF8.GetBytes(name.Trim('"'))) is not HistoryLine.Field.None and var field)
                line.Set(field, Encoding.UTF8.GetBytes(value));
        }

        return Records.Unfinished;
    }

    /// <summary>The next value as JSON, or null if the text ends first. A word at its very end may be only a part of one.</summary>
    public string? Value(int depth = 0)
    {
        if (!TrySkipBlanks(depth))
            return null;
        RequireShallow(depth);
        switch (text[at..])
        {
            case [(byte)'"', ..]:
                return Text();
            case [(byte)'[' or (byte)'(', ..]:
                return Items(text[at] == '[' ? ']' : ')', depth) is { } items ? $"[{string.Join(',', items)}]" : null;
            case [(byte)'{', ..]:
                return Map(depth);
            case [(byte)'#', (byte)'{', ..]:
                at++;
                return Items('}', depth) is { } members ? $"[{string.Join(',', members.Order(StringComparer.Ordinal))}]" : null;
            case [(byte)'#', not (byte)'#', ..]:
                Word();
                return Value(depth + 1);
            case [(byte)']' or (byte)')' or (byte)'}', ..]:
                throw new MalformedRecordException($"this has a '{(char)text[at]}' where a value should be", at);
            default:
                var word = Word();
                return at < text.Length ? Atom(word) : null;
        }
    }

    private static string Atom(string word) =>
        word switch
        {
            "nil" => "null",
            "true" or "false" => word,
            _ when Number().Match(word) is { Success: true } number => number.Groups["sign"].Value.TrimStart('+') + number.Groups["digits"],
            _ => ValueTable.Quote(word[0] is ':' or '\\' ? word[1..] : word),
        };

    [GeneratedRegex(@"^(?<sign>[+-]?)0*(?<digits>(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?)[NM]?$")]
    private static partial Regex Number();

    private readonly void RequireShallow(int depth)
    {
        if (depth > MostDepth)
            throw new MalformedRecordException($"this is nested more than {MostDepth} deep", at);
    }

    /// <summary>Skips blanks, comments and values that are marked as discarded. Returns false if the text ends first.</summary>
    private bool TrySkipBlanks(int depth)
    {
        RequireShallow(depth);
        while (at < text.Length)
        {
            if (text[at] == ';')
                at = text[at..].IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var length ? at + length : text.Length;
            else if (text[at] is (byte)',' or <= (byte)' ')
                at++;
            else if (text[at..].StartsWith("#_"u8))
            {
                at += 2;
                if (Value(depth + 1) is null)
                    return false;
            }
            else
                return true;
        }

        return false;
    }

    private string Word()
    {
        var start = at;
        at = Math.Min(text.Length, at + (text[at] == '\\' ? 2 : 1));
        at = text[at..].IndexOfAny(EndsOfWord) is >= 0 and var length ? at + length : text.Length;
        return Encoding.UTF8.GetString(text[start..at]);
    }

    // The escapes of EDN are those of JSON, but a string may also have a bare line end or tab.
    private string? Text()
    {
        for (var end = at + 1; end < text.Length; end += text[end] == '\\' ? 2 : 1)
        {
            if (text[end] != '"')
                continue;
            if (!System.Text.Unicode.Utf8.IsValid(text[at..end]))
                throw new MalformedRecordException("this has a string that is not valid UTF-8", at);
            var quoted = Encoding.UTF8.GetString(text[at..(end + 1)]);
            at = end + 1;
            return Control().Replace(quoted, letter => $"\\u{(int)letter.Value[0]:x4}");
        }

        at = text.Length;
        return null;
    }

    [GeneratedRegex(@"[\x00-\x1f]")]
    private static partial Regex Control();

    private List<string>? Items(char closing, int depth)
    {
        List<string> items = [];
        for (at++; TrySkipBlanks(depth + 1); )
        {
            if (text[at] == closing)
            {
                at++;
                return items;
            }

            if (Value(depth + 1) is not { } item)
                return null;
            items.Add(item);
        }

        return null;
    }

    private string? Map(int depth)
    {
        if (Items('}', depth) is not { } items)
            return null;
        if (items.Count % 2 == 1)
            throw new MalformedRecordException("this has a map in which a key has no value", at);
        var entries = items.Chunk(2).Select(entry => $"{(entry[0][0] == '"' ? entry[0] : Named(entry[0]))}:{entry[1]}");
        return $"{{{string.Join(',', entries)}}}";
    }

    // A key that is no string is made one. Quotes in it are not escaped, as a map that is a key of a key would grow without bound.
    private static string Named(string json) => $"\"{json.Replace('"', '\'').Replace('\\', '/')}\"";
}
