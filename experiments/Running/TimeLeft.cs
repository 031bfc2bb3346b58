namespace Doorway.Experiments;

/// <summary>How far an experiment has come. A run takes its duration and what others took beyond theirs; a search, what others of its engine took.</summary>
internal sealed class TimeLeft(int all, string what, IEnumerable<PlannedCell> toDo, TimeProvider time)
{
    private readonly Dictionary<PlannedCell, Entry> left = toDo.ToDictionary(
        cell => cell,
        cell => new Entry(cell.Cell.Engine, Planned(cell.Cell)),
        (IEqualityComparer<PlannedCell>)ReferenceEqualityComparer.Instance
    );
    private readonly Dictionary<Engine, (TimeSpan Sum, int Count)> beyondPlan = [];

    /// <summary>How many cells run at once.</summary>
    public int Workers { get; set; } = 1;

    public void Begin(PlannedCell cell)
    {
        lock (left)
            left[cell] = left[cell] with { Began = time.GetTimestamp() };
    }

    public void End(PlannedCell cell)
    {
        lock (left)
        {
            left.Remove(cell, out var entry);
            var (sum, count) = beyondPlan.GetValueOrDefault(entry.Engine);
            beyondPlan[entry.Engine] = (sum + time.GetElapsedTime(entry.Began!.Value) - entry.Planned, count + 1);
        }
    }

    /// <summary>Such as "3 of 12 cells done, about 2 min left".</summary>
    public override string ToString()
    {
        lock (left)
        {
            var seconds = left.Values.Sum(entry => Math.Max(0, Remaining(entry).TotalSeconds)) / Workers;
            var isKnown = left.Values.All(entry => beyondPlan.ContainsKey(entry.Engine));
            var estimate =
                seconds < 1
                    ? ""
                    : $", {(isKnown ? "about" : "at least")} {(seconds < 90 ? $"{seconds:0} s" : seconds < 5400 ? $"{seconds / 60:0} min" : $"{seconds / 3600:0.0} h")} left";
            return $"{all - left.Count:N0} of {Names.Count(all, what)} done{estimate}";
        }
    }

    private static TimeSpan Planned(ExperimentCell cell) =>
        cell.ToRunOptions() is { } run ? run.Duration + (cell.Repeat == 0 ? cell.WarmUp : default) : default;

    private TimeSpan Remaining(Entry entry) =>
        entry.Planned
        + (beyondPlan.TryGetValue(entry.Engine, out var seen) ? seen.Sum / seen.Count : default)
        - (entry.Began is { } began ? time.GetElapsedTime(began) : default);

    private readonly record struct Entry(Engine Engine, TimeSpan Planned, long? Began = null);
}
