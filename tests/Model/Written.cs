using System.Text.Json.Nodes;

namespace Doorway.Model.Tests;

/// <summary>Histories in short, as in <c>0 invoke write 3 @5; 0 ok</c>: a process, a type, an operation, a value, and a time in milliseconds.</summary>
internal static class Written
{
    public static string AsJson(string brief) =>
        string.Concat(brief.Split(';', StringSplitOptions.TrimEntries).SelectMany(Expanded).Select(Line));

    /// <summary>Judges files that are in short, and apart by a bar, with options as in <c>as=lock skew=5ms</c>.</summary>
    public static Report Judge(string options, string brief) => JudgeText(options, [.. brief.Split('|').Select(AsJson)]);

    public static Report JudgeText(string options, params string[] files) =>
        HistoryJudge.Judge([.. files.Select(DrawnHistory.SourceOf)], Options(options), keepsOrders: true, default).Report;

    public static HistoryOptions Options(string text) =>
        text.Split(' ').Select(each => each.Split('=')).Aggregate(new HistoryOptions(), (options, each) => options.With(each[0], each[1]));

    /// <summary>The type <c>does</c> stands for a call that is ok before the next line.</summary>
    private static string[] Expanded(string line) =>
        line.Contains(" does ") ? [line.Replace(" does ", " invoke "), line.Replace(" does ", " ok ")] : [line];

    private static string Line(string line)
    {
        var words = line.Split(' ');
        var plain = Array.FindAll(words, word => word[0] is not ('@' or '+' or '/'));
        var json = new JsonObject
        {
            ["process"] = int.Parse(plain[0]),
            ["type"] = plain[1],
            ["f"] = plain.ElementAtOrDefault(2),
        };

        // An acquire's token is on its second line alone.
        json["value"] = plain is [_, "invoke", "acquire", ..] ? null : JsonNode.Parse(plain.ElementAtOrDefault(3) ?? "null");
        json["time"] = Array.Find(words, word => word[0] == '@') is { } time ? long.Parse(time[1..]) * 1_000_000 : null;
        json["mode"] = Array.Find(words, word => word[0] == '+')?[1..];
        json["key"] = Array.Find(words, word => word[0] == '/')?[1..];
        return json.ToJsonString() + "\n";
    }
}
