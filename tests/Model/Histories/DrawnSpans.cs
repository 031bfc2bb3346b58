namespace Doorway.Model.Tests;

/// <summary>
/// The spans of a correct, fair readers-writer lock with tokens, from several hosts whose clocks differ within the skew. Holders open
/// further spans of their lock, below others. On their way the spans are dropped, doubled and delayed.
/// </summary>
internal sealed class DrawnSpans
{
    public static readonly SpanNames Names = new()
    {
        Held = "held",
        Waiting = "wait",
        Key = "key",
        Token = "token",
        Mode = "mode",
    };

    private const ulong Tick = 1_000_000;
    private const ulong Epoch = 1_700_000_000_000_000_000;

    private readonly Random random;
    private readonly List<ReceivedSpan> spans = [];
    private readonly (SpanOrigin Origin, ulong Offset)[] hosts;
    private readonly int skew;
    private ulong ids;

    public DrawnSpans(int seed)
    {
        random = new(seed);
        skew = random.Next(3) * 4;
        hosts =
        [
            .. Enumerable
                .Range(0, random.Next(1, 4))
                .Select(k => (new SpanOrigin($"p{k}", $"host{k}", "", null), (ulong)random.Next(skew + 1))),
        ];
        for (var key = random.Next(1, 3); key > 0; key--)
            AddKey($"k{key}");
    }

    /// <summary>Judges them as they arrive. With <paramref name="intruder"/>, a stranger enters during one hold, and both spans arrive.</summary>
    public Report Judge(bool intruder)
    {
        var (drops, doubles, delay) = (random.Next(3) * 0.2, random.Next(3) * 0.2, random.Next(3) * 200);
        var arrivals = spans
            .Where(_ => random.NextDouble() >= drops)
            .SelectMany(span => Enumerable.Repeat(span, random.NextDouble() < doubles ? 2 : 1))
            .ToList();
        if (intruder)
        {
            var victim = spans.Where(span => span.Role == SpanRole.Held).MaxBy(span => span.End - span.Start);
            arrivals.AddRange(victim, victim with { TraceId = ++ids, SpanId = ++ids, ParentId = 0, Mode = "exclusive", Token = null });
        }

        var window = TimeSpan.FromMilliseconds(intruder || random.Next(2) == 0 ? 100_000 : 50);
        var judge = new SpanJudge(new(Names, new() { Skew = TimeSpan.FromMilliseconds(skew) }) { Window = window }, TimeProvider.System);
        foreach (var span in arrivals.OrderBy(span => span.End + (ulong)random.Next(delay + 1) * Tick).ToList())
        {
            if (judge.Add(span) is { } why)
                throw new InvalidOperationException(why);
            if (random.Next(4) == 0)
                judge.Judge();
        }

        judge.Judge();
        return judge.Report();
    }

    // Each is granted the lock in the order of the queue, once all ahead of it that it conflicts with have left.
    private void AddKey(string key)
    {
        var (queued, lastGrant, writerLeft, allLeft) = (100, 0, 0, 0);
        for (var token = 1; token <= 25; token++)
        {
            queued += random.Next(1, 25);
            var isShared = random.Next(3) == 0;
            lastGrant = new[] { queued, lastGrant, isShared ? writerLeft : allLeft }.Max() + 1;

            // A process learns of its grant a little later, so those in shared mode may seem to enter in any order.
            var entered = lastGrant + random.Next(6);
            var left = entered + random.Next(4, 20);
            (writerLeft, allLeft) = (isShared ? writerLeft : left, Math.Max(allLeft, left));
            AddCaller(key, isShared, token, (queued - random.Next(10), queued, entered, left));
        }
    }

    private void AddCaller(string key, bool isShared, int token, (int Called, int Queued, int Entered, int Left) at)
    {
        var ((origin, offset), trace) = (hosts[random.Next(hosts.Length)], ++ids);
        ulong Time(int moment) => Epoch + ((ulong)moment + offset) * Tick;
        ulong Add(SpanRole role, ulong parent, int start, int end, int? queued = null)
        {
            spans.Add(
                new(origin, role, trace, ++ids, parent, Time(start), Time(end))
                {
                    Key = key,
                    Token = role == SpanRole.Held ? $"{token}" : null,
                    Mode = isShared ? "shared" : "exclusive",
                    Queued = queued is { } moment ? Time(moment) : null,
                }
            );
            return ids;
        }

        var request = Add(SpanRole.Other, 0, at.Called, at.Left + 1);
        Add(SpanRole.Waiting, request, at.Called, at.Entered, at.Queued);
        var hold = Add(SpanRole.Held, request, at.Entered, at.Left);
        for (var inner = random.Next(3); inner > 0; inner--)
        {
            var parent = random.Next(2) == 0 ? hold : Add(SpanRole.Other, hold, at.Entered, at.Left);
            var start = at.Entered + 2 * (inner - 1);
            Add(SpanRole.Waiting, parent, start, start + 1, start + 1);
            Add(SpanRole.Held, parent, start + 1, start + 2);
        }
    }
}
