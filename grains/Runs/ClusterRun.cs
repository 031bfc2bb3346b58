namespace Doorway.Grains;

/// <summary>A run as its client sees it: start it, follow it to its report, and free it.</summary>
internal sealed class ClusterRun(IGrainFactory grains, Instance instance, RunOptions options)
{
    private const int CuesPerCall = 2000;
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(25);

    /// <summary>Where the whole trace goes. It is written here, so no silo touches a file.</summary>
    public Stream? Trace { get; init; }

    public Action<Progress>? OnProgress { get; init; }

    /// <summary>How the run begins, if that is not for the seed to say.</summary>
    public Start? Start { get; init; }

    /// <summary>The steps of a scripted run.</summary>
    public IEnumerable<Choice> Script { get; init; } = [];

    /// <summary><paramref name="interrupt"/> ends the run early, with the report so far.</summary>
    public async Task<Report> Run(CancellationToken interrupt = default)
    {
        var plan = RunPlan.Of(instance, options with { Follow = options.Follow || Trace is not null }, Start);
        using var trace = Trace is null ? null : new TraceWriter(Trace, TraceHeader.Of(instance, "run", plan.Start) with { Seed = options.Seed });
        var run = grains.GetGrain<IRunGrain>(plan.Id);
        try
        {
            var report = await Follow(run, plan, trace, interrupt);
            trace?.End(report.Verdict, report.Reason);
            return report;
        }
        finally
        {
            await run.Free().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<Report> Follow(IRunGrain run, RunPlan plan, TraceWriter? trace, CancellationToken interrupt)
    {
        Progress? progress = null;
        using var script = Script.Select(Cue.Of).Chunk(CuesPerCall).GetEnumerator();
        for (var steps = 0L; ;)
        {
            try
            {
                if (progress is null) await run.Start(plan);
                if (options.IsScripted) await run.Direct(!interrupt.IsCancellationRequested && script.MoveNext() ? script.Current : []);
                else if (interrupt.IsCancellationRequested) await run.Interrupt();
                progress = await run.Poll();
            }
            catch (Exception thrown) when (thrown is not BadInputException)
            {
                var doubt = $"the cluster failed: {thrown.Message.ReplaceLineEndings(" ")}";
                return Sample.Conclude(instance, "run", new(instance.Processes), [], doubt, progress?.Elapsed.TotalSeconds ?? 0) with { Seed = options.Seed };
            }

            if (trace is not null)
            {
                var next = TraceStep.AllOf(instance, steps + 1, progress.Steps);
                trace.Write(next);
                steps += next.Count;
            }

            OnProgress?.Invoke(progress);
            if (progress.BadInput is { } message) throw new ProtocolException(message);
            if (progress.Report is { } report) return report;
            await Task.Delay(PollPeriod, CancellationToken.None);
        }
    }
}
