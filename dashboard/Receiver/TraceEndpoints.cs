using System.IO.Compression;
using System.Net;
using Doorway.Dashboard.Otlp;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace Doorway.Dashboard;

/// <summary>The two ways in which OTLP brings spans: a call by gRPC, and a post of protobuf or JSON.</summary>
internal sealed class TraceEndpoints(SpanDesk desk) : TraceService.TraceServiceBase
{
    /// <summary>Of one export, unpacked.</summary>
    public const int MostBytes = 16 << 20;
    public const string Path = "/v1/traces";
    public const string Protobuf = "application/x-protobuf";

    public override Task<ExportResponse> Export(ExportRequest request, ServerCallContext context)
    {
        var receipt = desk.Take(OtlpProtobuf.SpansOf(request, desk.Names, PeerOf(context.GetHttpContext())));

        // Exporters try again after this status.
        return receipt.IsTooFast ? throw new RpcException(new(StatusCode.Unavailable, receipt.Why!)) : Task.FromResult(ResponseTo(receipt));
    }

    public async Task Post(HttpContext context)
    {
        var isJson = context.Request.HasJsonContentType();
        IMessage answer;
        try
        {
            var receipt = desk.Take(SpansIn(await BodyOf(context.Request), isJson, PeerOf(context)));
            answer = receipt.IsTooFast ? throw new RefusalException(429, receipt.Why!) : ResponseTo(receipt);
        }
        catch (RefusalException refusal)
        {
            (context.Response.StatusCode, answer) = (refusal.Status, new Refusal { Message = refusal.Message });
            if (refusal.Status == 429)
                context.Response.Headers.RetryAfter = "1";
        }

        var result = isJson
            ? Results.Text(JsonFormatter.Default.Format(answer), "application/json")
            : Results.Bytes(answer.ToByteArray(), Protobuf);
        await result.ExecuteAsync(context);
    }

    private static ExportResponse ResponseTo(Receipt receipt) =>
        new() { PartialSuccess = receipt.Refused == 0 ? null : new() { RejectedSpans = receipt.Refused, ErrorMessage = receipt.Why } };

    private static string PeerOf(HttpContext context) =>
        context.Connection.RemoteIpAddress is { } address && !IPAddress.IsLoopback(address) ? $"{address}" : "loopback";

    private static async Task<ReadOnlyMemory<byte>> BodyOf(HttpRequest request)
    {
        var tooLarge = new RefusalException(413, $"an export can have at most {MostBytes >> 20} MiB; send smaller batches");
        await using var body = request.Headers.ContentEncoding.ToString().ToLowerInvariant() switch
        {
            "" or "identity" => request.Body,
            "gzip" => new GZipStream(request.Body, CompressionMode.Decompress),
            _ => throw new RefusalException(415, "an export may be compressed with gzip, and nothing else"),
        };
        var (whole, part) = (new MemoryStream(), new byte[1 << 16]);
        try
        {
            for (var count = await body.ReadAsync(part); count > 0; count = await body.ReadAsync(part))
                whole.Write(whole.Length + count <= MostBytes ? part : throw tooLarge, 0, count);
        }
        catch (BadHttpRequestException thrown) when (thrown.StatusCode == 413)
        {
            throw tooLarge;
        }
        catch (InvalidDataException)
        {
            throw new RefusalException(400, "the export says that it is compressed with gzip, and is damaged");
        }

        return whole.GetBuffer().AsMemory(0, (int)whole.Length);
    }

    private List<ReceivedSpan> SpansIn(ReadOnlyMemory<byte> body, bool isJson, string peer)
    {
        if (isJson)
        {
            List<ReceivedSpan> spans = [];
            return OtlpJson.TryParse(body, desk.Names, peer, file: null, spans) is { } flaw ? throw new RefusalException(400, flaw) : spans;
        }

        try
        {
            return OtlpProtobuf.SpansOf(ExportRequest.Parser.WithDiscardUnknownFields(true).ParseFrom(body.Span), desk.Names, peer);
        }
        catch (InvalidProtocolBufferException)
        {
            throw new RefusalException(400, "this is not an export of spans in the protobuf of OTLP");
        }
    }
}
