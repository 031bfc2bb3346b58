using Doorway.Checker;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Doorway.Dashboard;

/// <summary>
/// A trace file that a page has sent. It is data: its protocol is looked up by name among the dashboard's, and the file that it names
/// as its origin is never opened.
/// </summary>
internal static class TraceUpload
{
    public const int MostBytes = 32 << 20;
    public const string ContentType = "application/jsonl";

    public static async Task Save(
        HttpContext context,
        string path,
        string what = "a trace",
        string remedy = "shrink it, or use doorway replay --html"
    )
    {
        var tooLarge = new RefusalException(413, $"{what} can have at most {MostBytes >> 20} MiB here; {remedy}");
        if (context.Request.ContentLength > MostBytes)
            throw tooLarge;
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MostBytes;
        await using var file = File.Create(path);
        try
        {
            await context.Request.Body.CopyToAsync(file, context.RequestAborted);
        }
        catch (BadHttpRequestException thrown) when (thrown.StatusCode == 413)
        {
            throw tooLarge;
        }
    }

    public static (Declaration Declaration, Report Report) Replay(string path, IReadOnlyList<IProtocolDefinition> protocols)
    {
        try
        {
            var trace = Trace.Load(path);

            // A user's file may have the name of a built-in protocol, which must not stand in for it.
            var named = protocols.Where(protocol =>
                protocol.Name == trace.Protocol && (protocol.Origin is not null || trace.Header.Origin is null)
            );
            if (named.MaxBy(protocol => protocol.Origin is null == trace.Header.Origin is null) is not { } known)
                throw new BadInputException(
                    $"this dashboard does not have the trace's protocol; give it the file with --protocols. It is '{trace.Protocol}'{(trace.Header.Origin is { } file ? $", from {Path.GetFileName(file)}" : "")}"
                );

            // All of it is read first: a replay stops at a violation, and takes longer to get to damage.
            _ = trace.Steps.Count();
            return (trace.Restore(known).Declaration, ErrorReports.Catch(() => Replayer.Replay(known, trace)));
        }
        catch (BadInputException thrown)
        {
            throw new BadInputException(thrown.Message.Replace(path, "the file"), thrown);
        }
    }
}
