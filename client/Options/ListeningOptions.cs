using Doorway.Dashboard;
using Doorway.Silo;

namespace Doorway.Client;

/// <summary>Where <c>judge</c> listens for spans, within which limits, and for how long.</summary>
internal sealed class ListeningOptions(Verb verb)
{
    private readonly Option<string?> listen = verb.Text(
        "--listen",
        "HOST:PORT",
        "Receive spans by OTLP, over gRPC and HTTP, and judge them as they come."
    );
    private readonly Option<string?> secret = verb.Text(
        "--access-token",
        "SECRET",
        "What exporters and visitors must know; needed beyond loopback. [default: DOORWAY_TOKEN]"
    );
    private readonly Option<string?> window = verb.Text("--window", "TIME", "How long a span is kept after its end. [default: 30s]");
    private readonly Option<string?> maxKeys = verb.Text(
        "--max-keys",
        "N",
        "How many keys may have spans within the window. [default: 100000]"
    );
    private readonly Option<string?> maxRate = verb.Text("--max-rate", "N", "How many spans are taken in a second. [default: 200000]");
    private readonly Option<string?> duration = verb.Text("--duration", "TIME", "Stop listening after this long. [default: at Ctrl+C]");
    private readonly Option<bool> first = verb.Flag("--first", "Stop listening at the first violation.");
    private readonly Option<string?> telemetry = verb.Text(
        "--telemetry",
        "none|console|otlp",
        "Where its own metrics and logs go, besides /metrics."
    );

    /// <exception cref="BadInputException">It is not, and yet one of its options is given.</exception>
    public bool IsAsked(ParseResult args)
    {
        Option[] own = [secret, window, maxKeys, maxRate, duration, first, telemetry];
        return args.GetValue(listen) is not null
            || (
                Array.Find(own, option => args.GetResult(option) is { Implicit: false }) is { } stray
                    ? throw new BadInputException($"{stray.Name} is for --listen")
                    : false
            );
    }

    /// <summary>Receives and judges spans until the time is over, or it is interrupted.</summary>
    public async Task<Report> Listen(
        ParseResult args,
        SpanTerms terms,
        Terminal terminal,
        JudgeText text,
        OutputFile? page,
        CancellationToken interrupt
    )
    {
        terms = terms with
        {
            Window = args.GetValue(window) is { } length ? Durations.ParsePositive(length, window.Name) : SpanTerms.UsualWindow,
            MostKeys = Count(args, maxKeys, SpanTerms.UsualMostKeys),
        };
        var lasts = args.GetValue(duration) is { } time ? Durations.ParsePositive(time, duration.Name) : Timeout.InfiniteTimeSpan;
        var access = Access(args);
        var choice = args.GetValue(telemetry) is { } name ? Names.Parse<Telemetry>(name, "value of --telemetry") : (Telemetry?)null;
        if (choice == Telemetry.Console && text.IsJson)
            throw new BadInputException("--telemetry console would mix with the output of --json; choose one");
        await using var export = TelemetryExport.Start(choice, terminal.Warn);
        using var desk = new SpanDesk(
            terms,
            Count(args, maxRate, SpanDesk.UsualMostRate),
            export.Logs.CreateLogger(Grains.RunTelemetry.Source)
        );
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        await using (var receiver = await SpanReceiver.Start(access, desk, export))
        {
            terminal.Error.WriteLine($"Listening for spans at {receiver.Url}, by gRPC and HTTP. The dashboard is at the same address.");
            stop.CancelAfter(lasts);
            void OnViolation(Violation violation)
            {
                text.Show(violation);
                if (args.GetValue(first))
                    stop.Cancel();
            }

            await desk.Run(OnViolation, tally => ShowProgress(terminal, tally), stop.Token);
        }

        var scene = desk.Close();
        page?.Write(Pages.Viewer(HistoryView.Of(scene, terms.Names)));
        return scene.Report;
    }

    private static int Count(ParseResult args, Option<string?> option, int usual) =>
        args.GetValue(option) is { } text ? (int)Numbers.Parse(text, option.Name, 1, 100_000_000) : usual;

    // A receiver runs for days, and a line a second would flood a log.
    private static void ShowProgress(Terminal terminal, SpanTally tally)
    {
        if (terminal.IsLive)
            terminal.Progress(() =>
                $"{Names.Count(tally.Spans, "span")}, {Names.Count(tally.Holds, "hold")}, {Names.Count(tally.Conflicts.Count, "property", "properties")} violated"
            );
    }

    private AccessControl Access(ParseResult args)
    {
        var address = args.GetValue(listen)!;
        var url =
            address.Contains("://", StringComparison.Ordinal) ? address
            : address.TrimStart(':').All(char.IsAsciiDigit) ? $"http://127.0.0.1:{address.TrimStart(':')}"
            : $"http://{address}";
        return new(url, args.GetValue(secret) ?? Environment.GetEnvironmentVariable("DOORWAY_TOKEN"), "the receiver", secret.Name)
        {
            OtherContentTypes = [TraceEndpoints.Protobuf, "application/grpc"],
        };
    }
}
