using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Doorway.Model.Tests;

/// <summary>Damages files of every format that <c>judge</c> reads. Each must get a verdict, or an error with its line.</summary>
internal static partial class ReaderFuzzer
{
    private const string Spans = """
        {"resourceSpans":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"shop"}},{"key":"process.pid","value":{"intValue":"7"}}]},"scopeSpans":[{"spans":[{"traceId":"000000000000000000000000000000a1","spanId":"00000000000000b1","name":"held","kind":1,"startTimeUnixNano":"100","endTimeUnixNano":"200","attributes":[{"key":"key","value":{"stringValue":"a"}},{"key":"token","value":{"intValue":"1"}}]}]}]}]}
        {"resourceSpans":[{"scopeSpans":[{"spans":[{"traceId":"000000000000000000000000000000a2","spanId":"00000000000000b2","parentSpanId":"00000000000000b9","name":"wait","startTimeUnixNano":"150","endTimeUnixNano":"210","status":{"code":1},"events":[{"name":"queued","timeUnixNano":"160"}],"attributes":[{"key":"key","value":{"stringValue":"a"}}]},{"traceId":"000000000000000000000000000000a2","spanId":"00000000000000b3","name":"held","startTimeUnixNano":"220","endTimeUnixNano":"300","attributes":[{"key":"key","value":{"stringValue":"a"}},{"key":"mode","value":{"stringValue":"shared"}}]}]}]}]}

        """;

    private static readonly string[] Scraps =
    [
        .. "{ } [ ] ( ) \" \\ : , ; # #_ #{ // /* null nil true -1 0 1e999 1e-999 -0.0 9223372036854775807 99999999999999999999999 \\ud800 \\u0000 é \0 \r \n \uFEFF".Split(
            ' '
        ),
        .. "\"nemesis\" \"invoke\" \"ok\" \"info\" \"queued\" \"shared\" [1,2] [] {} \"\" [null,null] \"2026-13-45T25:61:61Z\" \"0001-01-01T00:00:00+14:00\"".Split(
            ' '
        ),
        new('[', 5000),
        new('9', 5000),
    ];

    /// <summary>Whether it was refused, and what went wrong, if anything did.</summary>
    public static (bool IsRefused, string? Fault) Try(int seed)
    {
        var (random, history) = (new Random(seed), new DrawnHistory(seed));
        var format = random.Next(4);
        var whole = format == 3 ? Spans : string.Concat(history.Files);
        var text = Damaged(
            format switch
            {
                1 => AsEdn(whole),
                2 => AsLog(whole),
                _ => whole,
            },
            random
        );
        var bytes = Encoded(text, random);
        HistorySource[] sources = [new("h", () => new MemoryStream(bytes))];
        var options = history.Options with
        {
            Skew = format == 2 ? null : history.Options.Skew,
            Reentrant = history.Model == "lock" && random.Next(2) == 0,
        };
        var judging = Task.Run(() =>
            format == 3
                ? SpanFiles.Judge(sources, new(DrawnSpans.Names, new()), default).Report
                : HistoryJudge.Judge(sources, options, keepsOrders: true, default).Report
        );
        try
        {
            judging.WaitAsync(TimeSpan.FromMinutes(2)).GetAwaiter().GetResult().ToJson();
            return (false, null);
        }
        catch (Exception thrown)
        {
            return (true, thrown is BadInputException && Located().IsMatch(thrown.Message) ? null : $"seed {seed}: {thrown}\n{text}");
        }
    }

    public static string AsEdn(string json) => Name().Replace(json, ":$1 ").Replace("null", "nil");

    /// <summary>A text log has no place for keys, modes and times.</summary>
    public static string AsLog(string json) =>
        Fields()
            .Replace(json, match =>
                $"INFO  jepsen.util - {match.Groups[1]}\t:{match.Groups[2]}\t:{match.Groups[3]}\t{match.Groups[4].Value.Replace("null", "nil")}"
            );

    private static string Damaged(string text, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0 && text != ""; edits--)
        {
            var (words, at, scrap) = (Word().Matches(text), random.Next(text.Length), Scraps[random.Next(Scraps.Length)]);
            var (lines, word) = (text.Split('\n'), words.Count == 0 ? Match.Empty : words[random.Next(words.Count)]);
            var line = random.Next(lines.Length);
            text = random.Next(8) switch
            {
                0 => text[..at],
                1 => text.Remove(at, Math.Min(random.Next(1, 12), text.Length - at)),
                2 => text.Insert(at, scrap),
                3 => string.Join('\n', lines.Where((_, k) => k != line)),
                4 => string.Join('\n', lines.Append(lines[line])),
                _ => text.Remove(word.Index, word.Length).Insert(word.Index, scrap),
            };
        }

        return text;
    }

    private static byte[] Encoded(string text, Random random)
    {
        var bytes = (random.Next(10) == 0 ? Encoding.Unicode : Encoding.UTF8).GetBytes(text);
        if (random.Next(10) == 0)
        {
            var packed = new MemoryStream();
            using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
                gzip.Write(bytes);
            bytes = packed.ToArray();
        }

        if (random.Next(6) == 0 && bytes.Length > 0)
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        return bytes;
    }

    [GeneratedRegex(@"^h:\d+: ")]
    private static partial Regex Located();

    [GeneratedRegex("\"(\\w+)\":")]
    private static partial Regex Name();

    [GeneratedRegex("""\{"process":(\d+),"type":"(\w+)","f":"(\w+)","key":\w+,"value":(.*),"mode":.*""")]
    private static partial Regex Fields();

    [GeneratedRegex("(?<=[: \t])(\"\\w*\"|\\w+)")]
    private static partial Regex Word();
}
