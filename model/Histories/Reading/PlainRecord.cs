using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>
/// Reads the commonest JSON object, which has only null, whole numbers and strings of plain ASCII, and leaves any other to
/// <see cref="JsonRecord"/>. Most histories are judged before the runtime would have optimized the general reader.
/// </summary>
internal static class PlainRecord
{
    /// <summary>Fills in a line from the object at the beginning of a text, and returns its length; or 0 if it is not that plain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Parse(ReadOnlySpan<byte> text, HistoryLine line)
    {
        line.Clear();
        for (var at = 0; at < text.Length && text[at] == (at == 0 ? '{' : ','); )
        {
            var name = AfterSpace(text, at + 1);
            var colon = EndOfString(text, name);
            var value = colon > 0 && colon < text.Length && text[colon] == ':' ? AfterSpace(text, colon + 1) : text.Length;
            at = EndOfValue(text, value);
            var field =
                at == 0 || at == text.Length || text[at] is not ((byte)',' or (byte)'}')
                    ? (HistoryLine.Field?)null
                    : HistoryLine.FieldOf(text[(name + 1)..(colon - 1)]);
            if (field is null)
                return 0;
            if (field != HistoryLine.Field.None)
                line.Set(field.Value, text[value..at]);
            if (text[at] == '}')
                return at + 1;
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AfterSpace(ReadOnlySpan<byte> text, int at) => at < text.Length && text[at] == ' ' ? at + 1 : at;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int EndOfValue(ReadOnlySpan<byte> text, int start)
    {
        var at = start;
        while (at < text.Length && char.IsAsciiDigit((char)text[at]))
            at++;
        return text[start..] switch
        {
            [(byte)'0', ..] => start + 1,
            [(byte)'n', (byte)'u', (byte)'l', (byte)'l', ..] => start + 4,
            _ => at > start ? at : EndOfString(text, start),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int EndOfString(ReadOnlySpan<byte> text, int start)
    {
        if (start == text.Length || text[start] != '"')
            return 0;
        for (var at = start + 1; at < text.Length && text[at] is >= (byte)' ' and <= (byte)'~' and not (byte)'\\'; at++)
            if (text[at] == '"')
                return at + 1;
        return 0;
    }
}
