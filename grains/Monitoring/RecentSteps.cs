namespace Doorway.Grains;

/// <summary>The last few thousand steps, from which a violation is told.</summary>
internal sealed class RecentSteps
{
    private const int Generation = 8192;

    private List<Event> older = [];
    private List<Event> newer = [];
    private long beforeOlder;
    private long beforeNewer;
    private long steps;

    public void Add(ReadOnlySpan<Event> step)
    {
        if (newer.Count >= Generation)
        {
            (older, newer, beforeOlder, beforeNewer) = (newer, older, beforeNewer, steps);
            newer.Clear();
        }

        newer.AddRange(step);
        steps++;
    }

    public List<TraceStep> Read(Instance instance) => TraceStep.AllOf(instance, beforeOlder + 1, [.. older, .. newer]);
}
