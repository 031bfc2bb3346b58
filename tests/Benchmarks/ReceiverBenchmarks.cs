using System.Diagnostics;
using Doorway.Dashboard.Otlp;
using Google.Protobuf;
using Process = System.Diagnostics.Process;

namespace Doorway.Benchmarks;

/// <summary><c>judge --listen</c> under a steady stream of spans, all of which are holds with tokens.</summary>
internal static class ReceiverBenchmarks
{
    private const int Rate = 50_000;
    private const int InBatch = 500;
    private const int Keys = 100;
    private const int Minutes = 10;

    public static async Task Stream(Scoreboard board)
    {
        using var listener = await Listener.Start("--json");
        var (watch, epoch) = (Stopwatch.StartNew(), (ulong)DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() * 1_000_000);
        var (worstLag, megabytes) = (0.0, new List<double>());
        for (var sent = 0L; sent < Rate * 60L * Minutes; sent += InBatch)
        {
            var lag = watch.Elapsed.TotalSeconds - (double)(sent + InBatch) / Rate;
            worstLag = Math.Max(worstLag, lag);
            if (lag < 0)
                await Task.Delay(TimeSpan.FromSeconds(-lag));
            using var body = new ByteArrayContent(Batch(sent, epoch)) { Headers = { ContentType = new("application/x-protobuf") } };
            (await listener.Http.PostAsync("/v1/traces", body)).EnsureSuccessStatusCode();
            if (sent % Rate == 0)
                megabytes.Add(Process.GetProcessById(listener.Tool.Id).WorkingSet64 / 1e6);
        }

        var cores = listener.Tool.ProcessorTime / watch.Elapsed;
        var ended = await listener.Stop();
        var (judged, late) = ((long)ended.Json["stats"]!["operations"]!, (long)ended.Json["stats"]!["lateSpans"]!);
        board.Score(
            ended.Status == 0 && judged == Rate * 60L * Minutes && late == 0 && worstLag <= 2,
            $"{Rate:N0} spans a second for {Minutes} minutes: {judged:N0} judged, {late} late, at worst {worstLag:F2} s behind (target 2), on {cores:F2} cores"
        );

        // The window is full after the first minute.
        var (early, last) = (megabytes[60..180].Max(), megabytes[^120..].Max());
        board.Score(
            last <= 1.1 * early,
            $"its memory: {early:F0} MB in minutes 2 and 3, and {last:F0} MB in the last two (target within 10%)"
        );
    }

    private static byte[] Batch(long first, ulong epoch)
    {
        const ulong Interval = 1_000_000_000 / Rate;
        var scope = new ScopeSpans();
        for (var number = first + 1; number <= first + InBatch; number++)
        {
            var id = BitConverter.GetBytes(number);
            scope.Spans.Add(
                new SpanData
                {
                    TraceId = ByteString.CopyFrom([.. id, .. new byte[8]]),
                    SpanId = ByteString.CopyFrom(id),
                    Name = "lock.held",
                    StartTimeUnixNano = epoch + (ulong)number * Interval - Keys / 2 * Interval,
                    EndTimeUnixNano = epoch + (ulong)number * Interval,
                    Attributes =
                    {
                        new KeyValue
                        {
                            Key = "lock.name",
                            Value = new() { StringValue = $"lock-{number % Keys}" },
                        },
                        new KeyValue
                        {
                            Key = "lock.fence",
                            Value = new() { IntValue = number },
                        },
                    },
                }
            );
        }

        return new ExportRequest { ResourceSpans = { new ResourceSpans { ScopeSpans = { scope } } } }.ToByteArray();
    }
}
