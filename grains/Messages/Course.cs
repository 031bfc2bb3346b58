namespace Doorway.Grains;

/// <summary>
/// How a run has gone over time, in a bounded size. All times are seconds from its start. The slices give rates, and the longest pauses are
/// kept apart from them, so that an outage is exact however coarse the slices have become.
/// </summary>
/// <param name="Seconds">How long the run took.</param>
/// <param name="Interval">The length of a slice: the shortest one, doubled some number of times.</param>
/// <param name="Slices">From the start to the end.</param>
/// <param name="Pauses">All that are longer than <paramref name="ShortestPause"/>.</param>
/// <param name="ShortestPause">Shorter ones were not kept.</param>
/// <param name="UnendedWaits">How many waits a crash or the end has cut short.</param>
[GenerateSerializer, Immutable]
internal sealed record Course(double Seconds, double Interval, Slice[] Slices, Pause[] Pauses, double ShortestPause, long UnendedWaits)
{
    /// <summary>The course of several instances together.</summary>
    public static Course Sum(IReadOnlyList<Course> each)
    {
        var interval = each.Max(course => course.Interval);
        var alike = each.Select(course => course.InSlicesOf(interval).Slices).ToList();
        var slices = new Slice[alike.Max(own => own.Length)];
        foreach (var (k, slice) in alike.SelectMany(own => own.Index()))
            slices[k] += slice;
        return new(
            each.Max(course => course.Seconds),
            interval,
            slices,
            [.. each.SelectMany(course => course.Pauses)],
            each.Max(course => course.ShortestPause),
            each.Sum(course => course.UnendedWaits)
        );
    }

    /// <summary>The same with slices that are at least so long.</summary>
    public Course InSlicesOf(double interval) =>
        Interval >= interval ? this : (this with { Interval = 2 * Interval, Slices = [.. Slice.InPairs(Slices)] }).InSlicesOf(interval);
}

/// <summary>What happened in one interval. <paramref name="Down"/> has a bit for each process that was down for some of it.</summary>
[GenerateSerializer]
internal record struct Slice(long Operations, long EndedWaits, double Waited, double LongestWait, long Messages, long Crossings, ulong Down)
{
    public static Slice operator +(Slice one, Slice other) =>
        new(
            one.Operations + other.Operations,
            one.EndedWaits + other.EndedWaits,
            one.Waited + other.Waited,
            Math.Max(one.LongestWait, other.LongestWait),
            one.Messages + other.Messages,
            one.Crossings + other.Crossings,
            one.Down | other.Down
        );

    public static IEnumerable<Slice> InPairs(IEnumerable<Slice> slices) => slices.Chunk(2).Select(pair => pair.Aggregate((a, b) => a + b));
}

/// <summary>A time without any operation. One that <paramref name="IsOpen"/> lasted until the run ended.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct Pause(double From, double To, bool IsOpen = false)
{
    public double Length => To - From;
}
