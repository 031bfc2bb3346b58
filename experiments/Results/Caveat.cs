namespace Doorway.Experiments;

/// <summary>A reason not to trust the figures of a cell. Its verdict stands all the same.</summary>
internal sealed record Caveat(string Kind, string Message)
{
    /// <summary>With fewer, the 99th percentile is just the longest wait.</summary>
    private const int LeastOperations = 100;

    private const double LeastSeconds = 1;
    private const double MostForeignLoad = 0.25;
    private const double MostOwnLoad = 0.9;

    public static IEnumerable<Caveat> About(IReadOnlyList<RepeatResult> runs)
    {
        var whole = runs.Where(run => run.Report.Violation is null).Select(run => run.Report.Stats).ToList();
        if (whole.Count < runs.Count)
            yield return new(
                "cut short",
                runs.Count == 1 ? "a violation ended the run" : $"a violation ended {runs.Count - whole.Count} of {runs.Count} runs"
            );
        if (
            whole.Where(stats => stats.Operations < LeastOperations || stats.Seconds < LeastSeconds).MinBy(stats => stats.Operations) is
            { } least
        )
            yield return new(
                "too short",
                $"a run had {Names.Count(least.Operations ?? 0, "operation")} in {least.Seconds:0.0#} s, where figures need {LeastOperations} and {LeastSeconds} s"
            );
        if (runs.Max(run => run.Load?.Others) is > MostForeignLoad and var others)
            yield return new("busy machine", $"other programs took up to {others:0%} of the processors' time");
        if (runs.Max(run => run.Load?.Own) is > MostOwnLoad and var own)
            yield return new("saturated", $"the run itself took {own:0%} of the processors' time, so the figures show the machine's limit");
    }
}
