using System.Text;
using System.Text.RegularExpressions;

namespace Doorway.Model;

/// <summary>
/// Reads Jepsen's text logs, whose lines are like <c>INFO jepsen.util - 3 :ok :read 2</c>, with or without all before the process. Other
/// lines are what else was logged.
/// </summary>
internal static partial class JepsenLog
{
    /// <summary>Calls <paramref name="accept"/> after each line is filled in, while the window is still on it.</summary>
    public static void Read(InputWindow input, HistoryLine line, Action accept, List<string> notes)
    {
        var (firstLine, read, others) = (input.Line, 0, 0);
        while (Records.TrySkipToRecord(input))
        {
            var length = input.LineLength();
            var text = Encoding.UTF8.GetString(input.Unread[..length]);
            var isCutShort = length == input.Unread.Length;
            if (Operation().Match(text) is not { Success: true } match)
                others++;
            else if (TryFill(line, text[match.Groups["process"].Index..], input))
            {
                read++;
                accept();
                if (isCutShort && char.IsLetterOrDigit(text[^1]))
                    notes.Add($"{input.Name} has no line end after line {input.Line}, which was taken to be whole");
            }
            else if (isCutShort)
                notes.Add($"{input.Name} is cut short in line {input.Line}, which was left out");
            else
                throw input.Refusal("this line should have a process, a type, an operation and a value, as in '3 :ok :read 2'");
            input.Skip(length);
        }

        if (read == 0)
            throw new BadInputException(
                $"{input.Name}:{firstLine}: this is no history: not JSON Lines, nor EDN, nor a text log of Jepsen's"
            );
        if (others > 0)
            notes.Add($"{input.Name} has {Names.Count(others, "line")} with no call, which the log has for other ends");
    }

    private static bool TryFill(HistoryLine line, string text, InputWindow input)
    {
        line.Clear();
        var edn = new EdnReader(Encoding.UTF8.GetBytes(text + " "));
        HistoryLine.Field[] fields =
        [
            HistoryLine.Field.Process,
            HistoryLine.Field.Type,
            HistoryLine.Field.Operation,
            HistoryLine.Field.Value,
        ];
        foreach (var field in fields)
        {
            // The nemesis has values of any shape, which are only shown.
            var isFree = field == HistoryLine.Field.Value && text.StartsWith(":nemesis", StringComparison.Ordinal);
            try
            {
                if (edn.Value() is not { } json)
                    return isFree;
                line.Set(field, Encoding.UTF8.GetBytes(json));
            }
            catch (MalformedRecordException thrown)
            {
                return isFree ? true : throw input.Refusal(thrown.Message);
            }
        }

        return true;
    }

    [GeneratedRegex(@"(^| - |jepsen\.util:? )(?<process>[0-9]+|:[\w-]+)\s+:[a-z]*(\s|$)")]
    private static partial Regex Operation();
}
