using System.Runtime.InteropServices;

namespace Doorway.Model;

/// <summary>
/// What a story is told from: the last few thousand steps and, from before those, what each process did last. A process may stand
/// still for long, and yet be half of a violation.
/// </summary>
internal sealed class RecentSteps(int processes, bool keepsAll = false)
{
    private const int Generation = 8192;

    /// <summary>By process, its last steps from before <see cref="older"/>, latest first.</summary>
    private List<(long Number, Event[] Step)>[] earlier = [.. Enumerable.Range(0, processes).Select(_ => new List<(long, Event[])>())];
    private List<Event> older = [];
    private List<Event> newer = [];
    private long beforeOlder;
    private long beforeNewer;
    private long steps;

    public void Add(ReadOnlySpan<Event> step)
    {
        if (newer.Count >= Generation && !keepsAll)
        {
            KeepLastOfOlder();
            (older, newer) = (newer, older);
            beforeOlder = beforeNewer;
            beforeNewer = steps;
            newer.Clear();
        }

        newer.AddRange(step);
        steps++;
    }

    public List<TraceStep> Read(Declaration declaration) =>
        [
            .. earlier
                .SelectMany(own => own)
                .OrderBy(each => each.Number)
                .Select(each => TraceSteps.Of(declaration, each.Number, each.Step)),
            .. TraceSteps.AllOf(declaration, beforeOlder + 1, [.. older, .. newer]),
        ];

    private void KeepLastOfOlder()
    {
        var kept = Array.ConvertAll(earlier, _ => new List<(long, Event[])>());
        var noted = new int[processes];
        var unsated = processes;
        bool Wants(ReadOnlySpan<Event> step)
        {
            int p = step[0].Process;
            if (noted[p] == TraceExcerpt.EachKeeps || step.Length == 1 && kept[p].Count >= TraceExcerpt.EachKeeps)
                return false;
            if (step.Length > 1)
                noted[p]++;
            if (noted[p] == TraceExcerpt.EachKeeps)
                unsated--;
            return true;
        }

        var events = CollectionsMarshal.AsSpan(older);
        for (var (end, number) = (events.Length, beforeNewer); end > 0 && unsated > 0; number--)
        {
            var start = end - 1;
            while (start > 0 && !events[start - 1].Has(EventTraits.EndsStep))
                start--;
            if (Wants(events[start..end]))
                kept[events[start].Process].Add((number, events[start..end].ToArray()));
            end = start;
        }

        for (var p = 0; p < processes; p++)
            kept[p].AddRange(earlier[p].Where(each => Wants(each.Step)));
        earlier = kept;
    }
}
