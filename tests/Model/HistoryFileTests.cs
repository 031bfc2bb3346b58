using System.IO.Compression;
using System.Text;

namespace Doorway.Model.Tests;

/// <summary>Histories as people have them. The soak series <c>readers</c> damages more.</summary>
public class HistoryFileTests
{
    private static readonly string Stale = Written.AsJson("0 does write 1; 0 does write 2; 1 does read 1");

    private static readonly Dictionary<string, Func<string, byte[]>> Variants = new()
    {
        ["crlf"] = text => Bytes(text.Replace("\n", "\r\n")),
        ["cr"] = text => Bytes(text.Replace('\n', '\r')),
        ["byte-order mark"] = text => Bytes($"\uFEFF{text}"),
        ["utf-16"] = text => Encoding.Unicode.GetBytes($"\uFEFF{text}"),
        ["gzip"] = text => Packed(Bytes(text)),
        ["no last line end"] = text => Bytes(text.TrimEnd()),
        ["extra fields"] = text => Bytes(text.Replace("{\"process", "{\"index\":3,\"node\":{\"type\":[\"}\"]},\"process")),
        ["comments at the ends"] = text => Bytes(text.Replace("}\n", "} // a remark\n")),
        ["a list"] = text => Bytes($"[{text.Replace("}\n{", "},\n{")}]"),
        ["named processes"] = text => Bytes(text.Replace("\"process\":0", "\"process\":\"alice\"")),
        ["edn"] = text => Bytes(ReaderFuzzer.AsEdn(text)),
        ["edn in a vector"] = text => Bytes($"[{ReaderFuzzer.AsEdn(text)}]"),
        ["edn with tags"] = text => Bytes(ReaderFuzzer.AsEdn(text).Replace("{", "#jepsen.history.Op{").Replace("\"invoke\"", ":invoke")),
        ["a text log"] = text =>
            Bytes(
                string.Concat(
                    text.Split('\n')[..^1]
                        .Select(line => System.Text.Json.Nodes.JsonNode.Parse(line)!)
                        .Select(line => $"INFO  jepsen.util - {line["process"]}\t:{line["type"]}\t:{line["f"]}\t{line["value"] ?? "nil"}\n")
                )
            ),
    };

    public static TheoryData<string> Spellings => [.. Variants.Keys];

    [Theory]
    [MemberData(nameof(Spellings))]
    public void Every_spelling_has_the_same_verdict_on_the_same_lines(string name)
    {
        var report = HistoryJudge
            .Judge([new("h", () => new MemoryStream(Variants[name](Stale)))], Written.Options("as=register"), false, default)
            .Report;
        Assert.Equal([1, 3, 5], report.Violation!.Calls!.Select(call => call.Line));
        Assert.Empty(report.Notes);
    }

    [Fact]
    public void Comments_and_blank_lines_count_as_lines_and_the_nemesis_is_only_shown()
    {
        var report = Written.JudgeText(
            "as=register",
            $"# a run\n\n; of a test\n{{\"process\":\"nemesis\",\"type\":\"info\",\"f\":\"partition\"}}\n{Stale}"
        );
        Assert.Equal([5, 7, 9], report.Violation!.Calls!.Select(call => call.Line));
        Assert.Equal("partition (h0:4)", Assert.Single(report.Incidents!).Message);
    }

    [Fact]
    public void A_last_line_that_is_cut_anywhere_is_left_out_with_a_note()
    {
        var last = Stale.TrimEnd().LastIndexOf('\n') + 1;
        Assert.All(Enumerable.Range(last + 1, Stale.Length - last - 2), length =>
        {
            var report = Written.JudgeText("as=register", Stale[..length]);
            Assert.Equal((Verdict.Inconclusive, 1), (report.Verdict, report.Stats.UnknownOutcomes));
            Assert.Contains("cut short in line 6", Assert.Single(report.Notes));
        });
    }

    [Theory]
    [InlineData("1798156393352519700")]
    [InlineData("\"1798156393352519700\"")]
    [InlineData("1798156393.3525197")]
    [InlineData("1.7981563933525197e18")]
    [InlineData("\"2026-12-24T23:53:13.352519700Z\"")]
    [InlineData("\"2026-12-24 23:53:13,3525197\"")]
    [InlineData("\"2026-12-25T01:53:13.3525197+02:00\"")]
    public void A_time_keeps_its_nanoseconds(string json) => Assert.Equal(1798156393352519700, TimeText.Parse(Bytes(json)));

    [Theory]
    [InlineData("as=register", "0 does write 1; 0 ok write 1", "h0:3: this line of type ok has no call")]
    [InlineData("as=register", "0 invoke write 1; 0 invoke read", "h0:2: process 0 calls again")]
    [InlineData("as=register", "0 invoke write 1; 0 ok read 1", "h0:2: this has the f \"read\"")]
    [InlineData("as=register", "0 invoke write 1 /a; 0 ok write 1 /b", "h0:2: this has the key \"b\"")]
    [InlineData("as=register", "0 invoke write 1; 0 ok write 2", "h0:2: write was called with 1, and returns 2")]
    [InlineData("as=register", "0 invoke write 1; 0 done", "h0:2: the type \"done\" is none")]
    [InlineData("as=register", "0 does cas [1,2]", "h0:1: --as register has no operation 'cas'")]
    [InlineData("as=register", "0 does write 1 @500; 1 does read 1 @399", "h0:3: this line's time is 101 ms before that of line 1")]
    [InlineData("as=register skew=1ms", "0 does write 1", "h0:1: this has no 'time'")]
    [InlineData("as=cas-register", "0 does cas 1", "h0:1: cas needs the value [old, new]")]
    [InlineData("as=counter", "0 does add \"x\"", "h0:1: add needs a whole number")]
    [InlineData("as=lock", "0 does acquire +sideways", "h0:1: the mode \"sideways\" is neither")]
    [InlineData("as=lock", "0 invoke acquire; 0 ok acquire false", "h0:2: this acquire is ok, but returns false")]
    [InlineData("as=register", "0 does write 1 @0 | 0 does read 1 @1700000000000", "h1:1: this time is more than ten years")]
    [InlineData("as=register skew=5ms", "0 does write 1 @1700000; 1 does read @1700001", "h0:1: these times look like milliseconds")]
    [InlineData(
        "as=lock reentrant=true",
        "0 does acquire; 0 does acquire +shared; 0 does release +exclusive",
        "h0:5: this ends an exclusive hold"
    )]
    public void What_is_ambiguous_is_refused_with_its_line(string options, string history, string message) =>
        Assert.StartsWith(message, Assert.Throws<BadInputException>(() => Written.Judge(options, history)).Message);

    [Fact]
    public void A_line_that_is_cut_short_before_others_is_refused() =>
        Assert.StartsWith(
            "h0:1:",
            Assert.Throws<BadInputException>(() => Written.JudgeText("as=register", $"{Stale[..30]}\n{Stale}")).Message
        );

    [Theory]
    [InlineData("#_{:process 0 :type :invoke :f :write :value 9}")]
    [InlineData("[{:process 0 :type :invoke :f :read :error \"oops} {:process 0 :type :ok :f :read :value 9}]")]
    public void No_record_is_misread_or_swallowed_unseen(string text) =>
        Assert.StartsWith("h0:1:", Assert.Throws<BadInputException>(() => Written.JudgeText("as=register", text)).Message);

    [Theory]
    [InlineData("INFO [2026-03-01 12:00:00,123] jepsen worker 0 - jepsen.util ")]
    [InlineData("2026-03-01 12:00:00,123{GMT}\tINFO\t[jepsen worker 0] jepsen.util: ")]
    public void Later_logs_of_Jepsen_are_read_too(string start) =>
        Assert.Equal(
            Verdict.Violated,
            Written.JudgeText("as=register", $"{start}0\t:invoke\t:read\tnil\n{start}0\t:ok\t:read\t3\n").Verdict
        );

    [Fact]
    public void A_damaged_file_gets_a_verdict_or_an_error_with_its_line()
    {
        var outcomes = Enumerable.Range(0, 400).Select(ReaderFuzzer.Try).ToList();
        Assert.DoesNotContain(outcomes, outcome => outcome.Fault is not null);
        Assert.Equal([false, true], outcomes.Select(outcome => outcome.IsRefused).Distinct().Order());
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Packed(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
