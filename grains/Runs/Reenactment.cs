namespace Doorway.Grains;

/// <summary>Has real grains take a trace's steps, one after another, under the cluster's own monitor.</summary>
internal static class Reenactment
{
    /// <summary><paramref name="replayed"/> is the report of a replay, which has shown that the trace fits the code.</summary>
    public static async Task<Report> Run(
        IGrainFactory grains,
        IProtocolDefinition protocol,
        Report replayed,
        Action<long>? onProgress = null,
        CancellationToken interrupt = default
    )
    {
        var trace = replayed.Trace!;
        var (declaration, start) = trace.Restore(protocol);
        if (trace.Steps.FirstOrDefault(step => step.AsPlatforms(declaration) is not null) is { } crash)
            throw new BadInputException(
                $"step {crash.Number} is a {crash.Action} on the original cluster, which cannot be re-enacted; "
                    + "replay the trace without --on-cluster"
            );
        var total = replayed.Stats.Steps!.Value;
        var matched = 0L;
        var judged = 0L;
        using var expected = trace.Steps.GetEnumerator();
        var run = new ClusterRun(grains, declaration, new RunOptions { Follow = true }.Scripted())
        {
            Start = start,
            Script = trace.Steps.TakeWhile(step => step.Number <= total).Select(step => step.ToChoice()),
            OnProgress = progress =>
            {
                foreach (var step in TraceSteps.AllOf(declaration, judged + 1, progress.Steps))
                {
                    if (judged == matched && expected.MoveNext() && step.Matches(expected.Current))
                        matched++;
                    judged++;
                }

                onProgress?.Invoke(judged);
            },
        };
        var live = await run.Run(interrupt);
        var stats = live.Stats with { WaitingMs = null, MonitorLagMs = null };
        if (matched < judged || matched < total && live is { Verdict: not Verdict.Violated, Error: null })
        {
            var reason = $"the cluster did not repeat step {matched + 1} of the trace{(live.Reason is null ? "" : $": {live.Reason}")}";
            return SampleVerdicts.Conclude(declaration, "replay", new(declaration.Processes), [], reason, stats.Seconds) with
            {
                Stats = stats,
            };
        }

        // A live monitor cannot know that a loop repeats for ever, or how the recorded run ended. The replay can.
        var source = live.Verdict == Verdict.Violated && trace.Header.Loop is null ? live : replayed;
        return (source with { Engine = "replay", Seed = null, Stats = stats, Trace = trace, Notes = replayed.Notes }).Noting(
            $"{Names.Count(matched, "step")} re-enacted on the cluster, each as in the trace"
        );
    }
}
