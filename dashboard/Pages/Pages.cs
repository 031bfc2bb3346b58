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
    private static readonly string[] ViewerModules =
    [
        "dom.js",
        "buffers.js",
        "flights.js",
        "trace.js",
        "diagram.js",
        "viewer.js",
        "standalone.js",
    ];

    private static readonly string[] HistoryModules =
    [
        "dom.js",
        "verdicts.js",
        "holders.js",
        "bars.js",
        "chart.js",
        "call-browser.js",
        "history.js",
        "history-page.js",
    ];

    private static readonly string[] ReportModules =
    [
        "uPlot.iife.min.js",
        "dom.js",
        "plotting.js",
        "figure-charts.js",
        "time-charts.js",
        "report.js",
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

    /// <summary>An experiment's report: its markup, and what its charts are to show.</summary>
    public static string Report<TCharts>(string title, string markup, TCharts charts) =>
        Whole(title, markup, charts, ReportModules, ["uPlot.min.css", "style.css", "report.css"]);

    private static string Viewer<TView>(string title, TView view, string[] modules) =>
        Whole(title, """<main id="viewer" class="card"></main>""", view, modules, ["style.css"]);

    /// <summary>A page that needs nothing else, and may fetch nothing.</summary>
    private static string Whole<TData>(string title, string markup, TData data, string[] modules, string[] styles)
    {
        var script = string.Join(
            '\n',
            modules.SelectMany(module => Read(module)!.Split('\n')).Where(line => !line.StartsWith("import ", StringComparison.Ordinal))
        );
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        return $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{hash}'">
            <title>{HtmlEncoder.Default.Encode(title)} · Doorway</title><style>{string.Concat(styles.Select(Read))}</style></head>
            <body class="standalone">{markup}
            <script id="trace" type="application/json">{JsonSerializer.Serialize(data, Json)}</script>
            <script type="module">{script}</script></body></html>
            """;
    }

    private static string? Read(string name) => TextFile.Embedded(typeof(Pages).Assembly, name);
}
