using System.Runtime.InteropServices;

namespace Doorway.Grains;

/// <summary>The points of a page's charts. When there are too many, neighbours are joined, so they always cover the whole run.</summary>
internal sealed class Trends(bool hasOvertakes)
{
    private const int MostPoints = 120;

    private List<Interval> intervals = [];
    private double seconds = 0.25;

    /// <summary>Counts an operation, or a step where there are no operations to wait for.</summary>
    public void Count(double time, double? waitedMs, long overtakes = 0) =>
        At(time) += new Interval(1, waitedMs is null ? 0 : 1, waitedMs ?? 0, overtakes, 0);

    public void Lagged(double time, TimeSpan lag) => At(time) += new Interval(0, 0, 0, 0, lag.TotalMilliseconds);

    /// <summary>A point for each interval that has ended. The last one of a run that <paramref name="isOver"/> takes in the rest.</summary>
    public LivePoint[] UpTo(double time, bool isOver)
    {
        _ = At(time);
        var whole = (int)(time / seconds);
        if (!isOver || time <= 0)
            return [.. intervals.Take(whole).Select((interval, k) => PointOf(interval, k * seconds, (k + 1) * seconds))];
        var last = Math.Max(0, whole - 1);
        return [.. UpTo(time, isOver: false).Take(last), PointOf(intervals.Skip(last).Aggregate((a, b) => a + b), last * seconds, time)];
    }

    private LivePoint PointOf(Interval interval, double from, double to) =>
        new(
            to,
            interval.Operations / (to - from),
            interval.Waits == 0 ? null : interval.WaitedMs / interval.Waits,
            hasOvertakes ? interval.Overtakes / (to - from) : null,
            interval.LagMs
        );

    private ref Interval At(double time)
    {
        while (time >= MostPoints * seconds)
            (intervals, seconds) = ([.. intervals.Chunk(2).Select(pair => pair.Aggregate((a, b) => a + b))], 2 * seconds);
        var index = (int)(time / seconds);
        while (intervals.Count <= index)
            intervals.Add(default);
        return ref CollectionsMarshal.AsSpan(intervals)[index];
    }

    private readonly record struct Interval(long Operations, long Waits, double WaitedMs, long Overtakes, double LagMs)
    {
        public static Interval operator +(Interval a, Interval b) =>
            new(
                a.Operations + b.Operations,
                a.Waits + b.Waits,
                a.WaitedMs + b.WaitedMs,
                a.Overtakes + b.Overtakes,
                Math.Max(a.LagMs, b.LagMs)
            );
    }
}
