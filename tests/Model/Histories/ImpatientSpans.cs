namespace Doorway.Model.Tests;

/// <summary>
/// The spans of a fair mutex, readers-writer lock or semaphore whose callers are threads of two processes, and sometimes give up. The spans have no
/// parents, so nothing ties a wait to its hold.
/// </summary>
internal static class ImpatientSpans
{
    private const ulong Epoch = 1_700_000_000_000_000_000;
    private const double PatienceMs = 8;

    /// <summary>With <paramref name="barges"/>, the lock is a mutex whose last caller goes first, and nobody gives up.</summary>
    public static Report Judge(int seed, double drops, bool marksErrors, bool barges = false)
    {
        var random = new Random(seed);
        var (hasReaders, isSemaphore) = (!barges && seed % 3 == 1, !barges && seed % 3 == 2);
        double Lapse(double mean) => -mean * Math.Log(1 - random.NextDouble());
        List<ReceivedSpan> spans = [];
        void Add(SpanRole role, int process, bool isShared, double start, double end, bool isError = false) =>
            spans.Add(
                new(new($"p{process}", "host", "", null), role, (ulong)spans.Count + 1, (ulong)spans.Count + 1, 0, At(start), At(end))
                {
                    Key = "k",
                    Mode = isShared ? "shared" : "exclusive",
                    Queued = role == SpanRole.Waiting ? At(start + 0.005) : null,
                    IsError = isError,
                }
            );
        List<(double Granted, double Released, bool IsShared)> earlier = [];
        var calls = Enumerable
            .Range(0, 25)
            .Select(_ => Lapse(6) + 0.01)
            .Aggregate(new List<double>(), (times, gap) => [.. times, times.LastOrDefault() + gap]);
        foreach (var called in barges ? Enumerable.Reverse(calls) : calls)
        {
            var (process, isShared) = (random.Next(2), isSemaphore || hasReaders && random.NextDouble() < 0.6);
            var blocking = earlier
                .Where(hold => isSemaphore || !(isShared && hold.IsShared))
                .Select(hold => hold.Released)
                .OrderDescending();
            var granted = blocking.Skip(isSemaphore ? 1 : 0).Concat(earlier.Select(hold => hold.Granted)).Append(called + 0.005).Max();
            if (!barges && granted - called > PatienceMs && random.NextDouble() < 0.4)
            {
                Add(SpanRole.Waiting, process, isShared, called, called + PatienceMs, marksErrors);
                continue;
            }

            var woke = granted + 0.001 + Lapse(2);
            var entered = woke + 0.3 * random.NextDouble();
            var left = entered + Lapse(4);
            earlier.Add((granted, left + 0.01, isShared));
            Add(SpanRole.Waiting, process, isShared, called, woke);
            Add(SpanRole.Held, process, isShared, entered, left);
        }

        var judge = new SpanJudge(
            new(DrawnSpans.Names with { Token = null }, new() { MostInside = isSemaphore ? 2 : null }),
            TimeProvider.System
        );
        foreach (var span in spans.Where(_ => random.NextDouble() >= drops).OrderBy(span => span.End).ToList())
        {
            judge.Add(span);
            if (random.Next(10) == 0)
                judge.Judge();
        }

        judge.Judge();
        return judge.Report();
    }

    private static ulong At(double ms) => Epoch + (ulong)(ms * 1e6);
}
