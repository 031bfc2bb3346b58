namespace Doorway.Model;

/// <summary>How a run went over time. A longer run has longer intervals, and not more of them.</summary>
/// <param name="IntervalSeconds">The length of each interval. The last ends with the run.</param>
/// <param name="Points">One for each interval.</param>
public sealed record TimeSeries(double IntervalSeconds, IReadOnlyList<SeriesPoint> Points);

/// <summary>One interval of a run.</summary>
/// <param name="Seconds">When it began, from the start of the run.</param>
/// <param name="Operations">The entries or calls that were completed in it.</param>
/// <param name="Alive">How many processes were up throughout it.</param>
public sealed record SeriesPoint(double Seconds, long Operations, int Alive)
{
    /// <summary>The mean of the waits that ended in it, if any did.</summary>
    public double? MeanWaitMs { get; init; }

    /// <summary>The longest that a process had been waiting at any moment in it, whether or not that wait ended.</summary>
    public double LongestWaitMs { get; init; }

    /// <summary>The requests that were sent to registers. Those of real code are not known.</summary>
    public long? Messages { get; init; }

    /// <summary>Those of them that went to another silo.</summary>
    public long? CrossSiloMessages { get; init; }

    /// <summary>The processes that were down for some of it, if any were.</summary>
    public IReadOnlyList<int>? Down { get; init; }
}
