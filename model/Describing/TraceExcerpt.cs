namespace Doorway.Model;

/// <summary>Picks the steps that explain a finding from those that came before it.</summary>
internal static class TraceExcerpt
{
    /// <summary>How many of its last steps, and of its last steps with a note, each process involved keeps however long ago they were.</summary>
    public const int EachKeeps = 6;

    /// <summary>A story this short is told whole.</summary>
    private const int ShortStory = 40;
    private const int LongestEnding = 60;

    /// <summary>More processes than this do not fit side by side, so bystanders are left out.</summary>
    private const int MostColumns = 4;

    /// <summary>Tells a finding with the steps that led to it. The <paramref name="recent"/> steps may have gaps.</summary>
    public static Violation Tell(
        Declaration declaration,
        Start start,
        Finding finding,
        IReadOnlyList<TraceStep> recent,
        TraceLoop? loop = null
    )
    {
        var involved = new ProcessSet(finding.Processes.Bits & ProcessSet.All(declaration.Processes).Bits);
        var steps = recent.Count == 0 ? 0 : recent[^1].Number;
        var lines = StepFolding.Reads(recent.Take(EndOf(recent, finding)), loop);
        if (declaration.Processes > MostColumns && lines.Count > ShortStory)
            lines.RemoveAll(line => !involved.Contains(line.Step.Process) && line.Step.Action != EventKind.Tick.Name());
        if (lines.Count > ShortStory)
            lines = StepFolding.Stretches(lines, loop);
        if (lines.Count > ShortStory && loop is null)
            lines = Ending(lines, involved);
        var leftOut = steps - lines.Sum(line => line.Times + (line.Repeat?.Steps ?? 0));
        lines = lines.ConvertAll(line => line with { Step = line.Step.ForReader(declaration) });
        return new(finding.Property, finding.Message, involved.ToArray(), lines, leftOut, loop)
        {
            Beginning = leftOut == 0 ? start.Describe(declaration) : null,
        };
    }

    private static int EndOf(IReadOnlyList<TraceStep> steps, Finding finding)
    {
        if (finding.ReturnsSince is not { } later)
            return steps.Count;
        var end = steps.Count;
        for (; end > 1 && steps[end - 1].Returns <= later; end--)
            later -= steps[end - 1].Returns;
        return end;
    }

    // The last lines that matter and, of what lies before those, what each process involved did last.
    private static List<StoryLine> Ending(List<StoryLine> lines, ProcessSet involved)
    {
        var firsts = involved.ToArray().Select(process => (Process: process, First: FirstThatMatters(lines, process))).ToList();
        var ending = Math.Max(firsts.Select(each => each.First).DefaultIfEmpty(0).Min(), lines.Count - LongestEnding);
        var kept = Enumerable.Range(ending, lines.Count - ending).ToHashSet();
        var most = involved.Count > MostColumns ? 1 : EachKeeps;
        foreach (var (process, first) in firsts)
        {
            var own = Enumerable.Range(first, lines.Count - first).Where(k => lines[k].Step.Process == process).ToList();
            kept.UnionWith(own.TakeLast(most));
            kept.UnionWith(own.Where(k => lines[k].Step is not { Before: null, After: null }).TakeLast(most));
        }

        // A remark that some lines repeat needs those lines.
        foreach (var k in kept.ToList())
            if (lines[k].Repeat is { Lines: var count })
                kept.UnionWith(Enumerable.Range(k - count + 1, count));
        return [.. kept.Order().Select(k => k > 0 && !kept.Contains(k - 1) ? lines[k] with { FollowsGap = true } : lines[k])];
    }

    // For a lock this is where the culprit's last doorway began. For an object it is two calls back, as an earlier call often set the
    // trap.
    private static int FirstThatMatters(List<StoryLine> lines, int culprit)
    {
        var begins = lines
            .Index()
            .Where(line =>
                line.Item.Step.Process == culprit
                && (line.Item.Step.Before ?? []).Concat(line.Item.Step.After ?? []).Any(TraceStep.BeginsOperation)
            )
            .ToList();
        var back = begins.Count > 0 && begins[^1].Item.Step.Before?.Contains(EventKind.BeginDoorway.Name()) == true ? 1 : 2;
        return begins.Count >= back ? begins[^back].Index : 0;
    }
}
