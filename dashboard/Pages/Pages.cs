using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;

namespace Doorway.Dashboard;

/// <summary>The files of the page, which travel in this assembly, and the stand-alone pages made from them.</summary>
internal static class Pages
{
    /// <summary>Its encoder escapes every "&lt;", so that no name can end a script element.</summary>
    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new KebabCase<Verdict>(), new KebabCase<Basis>() },
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>The viewer's modules, each after those that it imports.</summary>
    private static readonly string[] ViewerModules = ["dom.js", "buffers.js", "trace.js", "diagram.js", "viewer.js", "standalone.js"];

    private static readonly string[] HistoryModules =
    [
        "dom.js",
        "verdicts.js",
        "bars.js",
        "chart.js",
        "call-browser.js",
        "history.js",
        "history-page.js",
    ];

    public static IResult File(string name)
    {
        var type = Path.GetExtension(name) switch
        {
            ".js" => "text/javascript",
            ".css" => "text/css",
            ".html" => "text/html",
            _ => null,
        };
        return type is not null && Read(name) is { } text ? Results.Text(text, type, Encoding.UTF8) : Results.NotFound();
    }

    public static string Viewer(TraceView view) => Viewer($"{view.Protocol}: {view.Verdict}", view, ViewerModules);

    public static string Viewer(HistoryView view) => Viewer($"{view.Report.Protocol}: {view.Report.Verdict.Name()}", view, HistoryModules);

    /// <summary>A page that needs nothing else, and may fetch nothing.</summary>
    public static string Whole(string title, string body, string scripts = "") =>
        $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; {scripts}">
            <title>{HtmlEncoder.Default.Encode(title)} · Doorway</title><style>{Read("style.css")}</style></head>
            <body class="standalone">{body}</body></html>
            """;

    private static string Viewer<TView>(string title, TView view, string[] modules)
    {
        var script = string.Join(
            '\n',
            modules.SelectMany(module => Read(module)!.Split('\n')).Where(line => !line.StartsWith("import ", StringComparison.Ordinal))
        );
        var body = $"""
            <main id="viewer" class="card"></main>
            <script id="trace" type="application/json">{JsonSerializer.Serialize(view, Json)}</script>
            <script type="module">{script}</script>
            """;
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        return Whole(title, body, $"script-src 'sha256-{hash}'");
    }

    private static string? Read(string name) => TextFile.Embedded(typeof(Pages).Assembly, name);
}
