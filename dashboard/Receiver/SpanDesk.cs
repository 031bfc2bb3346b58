using System.Threading.RateLimiting;
using Microsoft.Extensions.Logging;
using static Doorway.Grains.Instruments;

namespace Doorway.Dashboard;

/// <summary>What became of an export. If it <paramref name="IsTooFast"/>, none of it was taken, and it may be sent again.</summary>
internal readonly record struct Receipt(bool IsTooFast, int Refused = 0, string? Why = null);

/// <summary>Stands between the receiver's requests and its one judge: it limits their rate, judges in rounds, and exports the metrics.</summary>
internal sealed partial class SpanDesk : IDisposable
{
    public const int UsualMostRate = 200_000;

    /// <summary>A violation shows within about this long after its spans have come.</summary>
    private static readonly TimeSpan RoundPeriod = TimeSpan.FromMilliseconds(200);

    private readonly Lock gate = new();
    private readonly SpanJudge judge;
    private readonly ILogger log;
    private readonly TokenBucketRateLimiter rate;
    private readonly int burst;
    private readonly KeyValuePair<string, object?> tag;
    private readonly Dictionary<string, long> conflictsCounted = [];
    private long holdsCounted;
    private long tooFast;

    public SpanDesk(SpanTerms terms, int mostRate, ILogger log)
    {
        const int RefillsPerSecond = 10;
        (judge, this.log, tag, burst) = (new(terms, TimeProvider.System), log, ProtocolTag(terms.Names.Held), 2 * mostRate);
        var refills = Math.Min(RefillsPerSecond, mostRate);
        rate = new(
            new()
            {
                TokenLimit = burst,
                TokensPerPeriod = mostRate / refills,
                ReplenishmentPeriod = TimeSpan.FromSeconds(1.0 / refills),
            }
        );
    }

    public SpanNames Names => judge.Terms.Names;

    public Receipt Take(List<ReceivedSpan> spans)
    {
        using var lease = rate.AttemptAcquire(Math.Min(spans.Count, burst));
        if (!lease.IsAcquired)
        {
            Interlocked.Increment(ref tooFast);
            return new(IsTooFast: true, Why: "spans are coming faster than --max-rate allows; send them again in a second");
        }

        var (refused, first) = (0, (string?)null);
        lock (gate)
        {
            foreach (var span in spans)
                if (judge.Add(span) is { } why)
                    (refused, first) = (refused + 1, first ?? why);
        }

        return new(IsTooFast: false, refused, first is null ? null : $"a span cannot be judged, because {first}");
    }

    /// <summary>Judges round after round until it is stopped, and tells of each property's first violation.</summary>
    public async Task Run(Action<Violation> onViolation, Action<SpanTally> onRound, CancellationToken stop)
    {
        // A count that starts at 0 shows its first rise.
        foreach (var property in judge.Terms.Properties)
            CountViolations(0, Names.Held, property);
        while (!stop.IsCancellationRequested)
        {
            await Task.Delay(RoundPeriod, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Round().ForEach(onViolation);
            onRound(judge.Tally);
        }
    }

    /// <summary>The report so far, and the spans to draw with it.</summary>
    public SpanScene Snapshot()
    {
        lock (gate)
        {
            var scene = judge.Scene();
            var turnedAway =
                tooFast == 0
                    ? null
                    : $"{Model.Names.Count(tooFast, "export")} came faster than --max-rate allows, and had to be sent again";
            return scene with { Report = scene.Report.Noting(turnedAway) };
        }
    }

    /// <summary>Judges the last spans, once no more can come.</summary>
    public SpanScene Close()
    {
        Round();
        var last = Snapshot();
        Verdicts.Add(1, tag, new("doorway.engine", RealVerdicts.Engine), new("doorway.verdict", last.Report.Verdict.Name()));
        return last;
    }

    public void Dispose() => rate.Dispose();

    private List<Violation> Round()
    {
        lock (gate)
        {
            var found = judge.Judge();
            Instruments.Operations.Add(judge.Tally.Holds - holdsCounted, tag);
            holdsCounted = judge.Tally.Holds;
            foreach (var (property, count) in judge.Tally.Conflicts)
            {
                CountViolations(count - conflictsCounted.GetValueOrDefault(property), Names.Held, property);
                conflictsCounted[property] = count;
            }

            found.ForEach(violation => LogViolation(Names.Held, violation.Property, PlainText.Of(violation.Message)));
            return found;
        }
    }

    [LoggerMessage(LogLevel.Error, "The spans of {Protocol} violate {Property}: {Finding}")]
    private partial void LogViolation(string protocol, string property, string finding);
}
