using System.Buffers;
using System.Runtime.CompilerServices;

namespace Doorway.Model;

/// <summary>A record is not well formed. <paramref name="offset"/> says where that showed, counted from its beginning.</summary>
internal sealed class MalformedRecordException(string why, int offset) : Exception(why)
{
    public int Offset => offset;
}

/// <summary>
/// Goes through a text that is a series of records in braces. They may have a line each or several, and stand in one list or in none, with
/// blank lines and comments between them.
/// </summary>
internal static class Records
{
    /// <summary>What a parser returns if the text ends within the record.</summary>
    public const int Unfinished = -1;

    private static readonly SearchValues<byte> Separators = SearchValues.Create(" \t\r\n,[]()\0"u8);

    /// <summary>Reads the record at the beginning of a text, and returns its length.</summary>
    public delegate int Parser(ReadOnlySpan<byte> text);

    /// <summary>Calls <paramref name="accept"/> after each record is parsed, while the window is still on its first line.</summary>
    public static void Read(InputWindow input, Parser parse, Action accept, List<string> notes)
    {
        while (TrySkipToRecord(input))
        {
            var length = Parse(input, parse);
            if (length == Unfinished)
            {
                notes.Add($"{input.Name} is cut short in line {input.Line}, which was left out");
                return;
            }

            accept();
            input.Skip(length);
        }
    }

    /// <summary>Skips all that can stand between records. Returns false at the end of the text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TrySkipToRecord(InputWindow input)
    {
        while (true)
        {
            var blanks = input.Unread.IndexOfAnyExcept(Separators);
            input.Skip(blanks < 0 ? input.Unread.Length : blanks);
            if (input.Unread.Length < 3 && input.TryReadMore())
                continue;
            if (input.Unread is [0xef, 0xbb, 0xbf, ..])
                input.Skip(3);
            else if (IsAtComment(input))
                input.Skip(input.LineLength());
            else
                return !input.Unread.IsEmpty;
        }
    }

    // In EDN, a hash sign and a name are a tag, and Jepsen puts one before each record.
    private static bool IsAtComment(InputWindow input)
    {
        if (input.Unread is not [(byte)'#', ..])
            return input.Unread is [(byte)';', ..] or [(byte)'/', (byte)'/', ..];
        var length = input.LineLength();
        var line = input.Unread[..length];
        var tag = line.IndexOfAny(" {"u8);
        return tag < 2 || line[tag..].TrimStart((byte)' ') is not [(byte)'{', not (byte)'"', ..];
    }

    private static int Parse(InputWindow input, Parser parse)
    {
        try
        {
            var length = parse(input.Unread);
            while (length == Unfinished && input.TryReadMore())
                length = parse(input.Unread);

            // A quote or a bracket that is never closed would otherwise take all later records with it, unseen.
            return length != Unfinished || !HasLaterRecord(input)
                ? length
                : throw input.Refusal("what begins here never ends; a quote or a bracket is not closed");
        }
        catch (MalformedRecordException thrown)
        {
            var isInLaterLine = thrown.Offset > input.LineLength();
            throw input.Refusal(
                isInLaterLine ? $"what begins here is cut short, or is malformed in a later line: {thrown.Message}" : thrown.Message
            );
        }
    }

    private static bool HasLaterRecord(InputWindow input)
    {
        var length = input.LineLength();
        return input.Unread[length..].Contains((byte)'}') || input.Unread.Count(":process "u8) + input.Unread.Count("\"process\""u8) > 1;
    }
}
